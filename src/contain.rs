//! Keeps a panic in our code from crossing into the host, which it would abort.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `work`, and gives `None` if it panics. The framework's hook has logged the panic by then.
///
/// Whatever `work` was changing may be left half done, so the caller must reset or discard it.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
