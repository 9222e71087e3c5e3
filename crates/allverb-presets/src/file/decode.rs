//! Bytes to text, in whichever encoding an editor saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The text with plain line ends, or nothing if the bytes are not text.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    // A byte-order mark overrules the guess.
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    let text = text.trim_start_matches('\u{feff}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        // A preset starts with an ASCII character, and half of that is zero in UTF-16.
        [1..=0x7f, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => {
            // Keys and digits are the same in every code page, so a wrong guess can misspell the
            // name or get a value refused, but never change the sound.
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Deny)
        }
    }
}
