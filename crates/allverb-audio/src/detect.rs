//! Tells a file's format from its first bytes.

use crate::source::Source;
use crate::timeline::Opened;
use crate::{Error, chunked, flac, mp4, mpeg, ogg, tags};

/// Formats that are not read, each with a mark and the offset of it.
const OTHERS: [(usize, &[u8], &str); 33] = [
    (0, b"\x1a\x45\xdf\xa3", "Matroska or WebM"),
    (0, b"\x30\x26\xb2\x75", "Windows Media (WMA)"),
    (0, b"wvpk", "WavPack"),
    (0, b"MAC ", "Monkey's Audio (APE)"),
    (0, b"TTA1", "True Audio (TTA)"),
    (0, b"tBaK", "TAK"),
    (0, b"MPCK", "Musepack"),
    (0, b"MP+", "Musepack"),
    (0, b"ajkg", "Shorten"),
    (0, b".snd", "Sun audio (AU)"),
    (0, b"dns.", "Sun audio (AU)"),
    (0, b"#!AMR", "AMR"),
    (0, b"DSD ", "DSD (DSF)"),
    (0, b"FRM8", "DSD (DSDIFF)"),
    (0, b"\x0b\x77", "Dolby Digital (AC-3)"),
    (0, b"\x7f\xfe\x80\x01", "DTS"),
    (0, b"\xff\xf0", "raw AAC (ADTS)"),
    (0, b"\xff\xf1", "raw AAC (ADTS)"),
    (0, b"\xff\xf9", "raw AAC (ADTS)"),
    (0, b".RMF", "RealMedia"),
    (0, b"FLV\x01", "Flash video"),
    (0, b"\0\0\x01\xba", "MPEG video"),
    (0, b"\x06\x0e\x2b\x34", "MXF"),
    (0, b"Creative Voice", "Creative Voice (VOC)"),
    (0, b"NIST_1A", "NIST SPHERE"),
    (0, b"\x64\xa3", "IRCAM sound"),
    (0, b".SoX", "in SoX's own format"),
    (0, b"CAT ", "a ReCycle loop (REX)"),
    (8, b"AVI ", "AVI video"),
    (8, b"XWMA", "Windows Media (xWMA)"),
    (8, b"QLCM", "QCELP"),
    (8, b"8SVX", "Amiga sound (8SVX)"),
    (8, b"16SV", "Amiga sound (16SV)"),
];

/// MPEG's transport stream has a one-byte mark at the start of each packet of this size.
const TRANSPORT_PACKET_BYTES: usize = 188;

pub fn open(mut source: Source) -> Result<Opened, Error> {
    tags::skip(&mut source)?;
    let is_tagged = source.position() > 0;
    let head = source.peek(5 * TRANSPORT_PACKET_BYTES)?;
    let has = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let has_any = |at, marks: &[&[u8; 4]]| marks.iter().any(|mark| has(at, *mark));

    if has_any(0, &[b"RIFF", b"RIFX", b"RF64", b"BW64"]) && has(8, b"WAVE")
        || has(0, b"riff") && has(24, b"wave")
    {
        chunked::wave::open(source)
    } else if has(0, b"FORM") && has_any(8, &[b"AIFF", b"AIFC"]) {
        chunked::aiff::open(source)
    } else if has(0, b"caff") && has_any(28, &[b"alac", b"aac "]) {
        mp4::open_caf(source)
    } else if has(0, b"caff") {
        chunked::caf::open(source)
    } else if has(4, b"ftyp") {
        mp4::open(source)
    } else if has(0, b"fLaC") {
        flac::open(source)
    } else if has(0, b"OggS") {
        ogg::open(source)
    } else if let Some((.., name)) = OTHERS.iter().find(|(at, mark, _)| has(*at, mark)) {
        Err(Error::unsupported(name))
    } else if (0..5).all(|packet| has(packet * TRANSPORT_PACKET_BYTES, b"G")) && !head.is_ascii() {
        Err(Error::unsupported("an MPEG transport stream"))
    } else if head.is_empty() && is_tagged
        || head.len() < 40 && has_any(0, &[b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM"])
    {
        Err(Error::ends_early())
    } else if matches!(head, [0xff, 0xfa | 0xfb | 0xf2 | 0xf3, 0..0x10, ..]) {
        Err(Error::unsupported("MP3 at a free-format bit rate"))
    } else if flac::has_frames(&mut source)? {
        Err(Error::unsupported("FLAC without its header"))
    } else {
        // Last, because it has no mark of its own and has to be searched for.
        mpeg::open(source)
    }
}
