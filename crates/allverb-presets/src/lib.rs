//! Allverb's presets: the file format, the factory list and the user's own [`Library`].
//!
//! Nearly everything here allocates, and much of it touches files. None of it is for the audio
//! thread.
//!
//! ```
//! use allverb_params::Param;
//! use allverb_presets::Preset;
//!
//! let preset = Preset::parse(b"name = 'Slap'\npre_delay = '0.08 s'")?;
//! assert_eq!(preset.values().get(Param::PRE_DELAY), 80.0);
//! assert!(preset.to_toml().contains("pre_delay = \"80 ms\""));
//! # Ok::<(), allverb_presets::ReadError>(())
//! ```

mod factory;
mod file;
mod library;
mod preset;

pub use factory::factory;
pub use file::{FORMAT, ReadError};
pub use library::{
    Favourites, Library, LibraryError, Listing, Origin, Overwrite, UserPreset, factory_folder,
};
pub use preset::Preset;
