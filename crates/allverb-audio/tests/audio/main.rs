//! Tests of the reader on sound, damaged and foreign files.

mod damage;
mod formats;
mod refusals;
mod sizes;
mod wav;

use std::io::Cursor;

use allverb_audio::{Error, Reader, Warning};

#[derive(Debug, PartialEq)]
struct Audio {
    rate_hz: u32,
    channels: Vec<Vec<f32>>,
    warnings: Vec<Warning>,
}

/// Reads the bytes as a file and as a pipe, which have to agree.
fn try_read(bytes: &[u8]) -> Result<Audio, String> {
    let folder = tempfile::tempdir().unwrap();
    // The name misleads, and Windows would take it for a device.
    let path = allverb_audio::literal_path(&folder.path().join("aux.mp3"));
    std::fs::write(&path, bytes).unwrap();
    let from_file = drain(Reader::open(&folder.path().join("aux.mp3")));
    std::fs::remove_file(path).unwrap();
    let from_pipe = drain(Reader::from_stream(Cursor::new(bytes.to_vec())));
    match (&from_file, &from_pipe) {
        (Err(_), Err(_)) => {}
        _ => assert!(
            from_file == from_pipe,
            "a pipe gives {:?}",
            from_pipe.map(|audio| audio.warnings)
        ),
    }
    from_file
}

fn drain(reader: Result<Reader, Error>) -> Result<Audio, String> {
    let mut reader = reader.map_err(|error| error.to_string())?;
    let mut channels = vec![Vec::new(); reader.channels()];
    while let Some(block) = reader.read().map_err(|error| error.to_string())? {
        assert!(!block[0].is_empty() && block.len() == channels.len());
        for (channel, stretch) in channels.iter_mut().zip(block) {
            assert_eq!(stretch.len(), block[0].len());
            channel.extend(stretch);
        }
    }
    assert!(
        channels
            .iter()
            .flatten()
            .all(|sample: &f32| sample.is_finite())
    );
    Ok(Audio {
        rate_hz: reader.sample_rate_hz(),
        channels,
        warnings: reader.warnings().to_vec(),
    })
}

/// The channels of a file that gives no cause for a warning.
#[track_caller]
fn read(bytes: &[u8]) -> Vec<Vec<f32>> {
    let audio = try_read(bytes).unwrap();
    assert_eq!(audio.warnings, []);
    audio.channels
}

#[track_caller]
fn assert_refused(bytes: &[u8], expected: &str) {
    match try_read(bytes) {
        Ok(audio) => panic!(
            "read with {:?}, and not refused as {expected:?}",
            audio.warnings
        ),
        Err(message) => assert!(message.contains(expected), "{message:?} lacks {expected:?}"),
    }
}

/// The bytes with some written over.
fn patched(bytes: &[u8], at: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at..at + patch.len()].copy_from_slice(patch);
    bytes
}

/// Where a mark occurs.
fn positions(bytes: &[u8], mark: &[u8]) -> Vec<usize> {
    (0..bytes.len())
        .filter(|at| bytes[*at..].starts_with(mark))
        .collect()
}
