//! Bytes to text, in whichever encoding an editor saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The text with plain line ends, or nothing if the bytes are not text.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    let text = match marked_encoding(bytes) {
        Some(encoding) => encoding.decode(bytes).0.into_owned(),
        None => decode_by_line(bytes),
    };
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    let text = text.trim_start_matches('\u{feff}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding that the first bytes give away, if they do.
fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        // A preset starts with an ASCII character, and half of that is zero in UTF-16.
        [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(bytes).map(|(encoding, _)| encoding),
    }
}

/// Reads lines as UTF-8 where they are that, and the rest in the likeliest code page, because a
/// file that has been through two editors can hold both.
fn decode_by_line(bytes: &[u8]) -> String {
    let lines = || bytes.split_inclusive(|byte| *byte == b'\n');
    // Keys and digits are the same in every code page, so a wrong guess can misspell the name or
    // get a value refused, but never change the sound.
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in lines().filter(|line| str::from_utf8(line).is_err()) {
        detector.feed(line, false);
    }
    let code_page = detector.guess(None, Utf8Detection::Deny);
    lines()
        .map(|line| match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) => code_page.decode_without_bom_handling(line).0,
        })
        .collect()
}
