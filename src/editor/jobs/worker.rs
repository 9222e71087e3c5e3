//! A thread for one piece of slow work.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use allverb_fit::Progress;

const FAULT: &str = "The work stopped because of a fault in Allverb. Nothing has changed.";

/// Work that gives a `T` or a message. Dropping it cancels the work and waits for the thread, since
/// the host may unload the thread's code next.
pub struct Worker<T> {
    progress: Arc<Progress>,
    /// `None` if the system gave no thread, and once it has been joined.
    thread: Option<JoinHandle<Result<T, String>>>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start(work: impl FnOnce(&Progress) -> Result<T, String> + Send + 'static) -> Self {
        let progress = Arc::<Progress>::default();
        let shared = Arc::clone(&progress);
        let builder = thread::Builder::new().name("allverb-worker".into());
        let thread = builder.spawn(move || work(&shared)).ok();
        Self { progress, thread }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn is_finished(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Waits for the result. A panic ends at the edge of its thread, and becomes a message.
    pub fn finish(mut self) -> Result<T, String> {
        let joined = self.thread.take().and_then(|thread| thread.join().ok());
        joined.unwrap_or_else(|| Err(FAULT.into()))
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.progress.cancel();
        if let Some(thread) = self.thread.take() {
            drop(thread.join());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_message() {
        let worker = Worker::<()>::start(|_| panic!("provoked"));
        assert_eq!(worker.finish(), Err(FAULT.into()));
    }

    #[test]
    fn dropping_it_ends_the_thread() {
        let held = Arc::new(());
        let by_thread = Arc::clone(&held);
        drop(Worker::start(move |progress| {
            while !progress.is_cancelled() {
                thread::yield_now();
            }
            drop(by_thread);
            Ok(())
        }));
        assert_eq!(Arc::strong_count(&held), 1);
    }
}
