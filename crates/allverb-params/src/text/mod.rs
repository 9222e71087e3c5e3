//! Values as people read and type them.

mod decay;
mod format;
mod names;
mod number;
mod parse;

pub use names::UnknownParam;
pub use parse::ParseError;

/// Undoes what keyboards and word processors do to text: capitals, typographic dashes, odd spaces,
/// invisible marks and full-width forms.
fn plain(text: &str) -> String {
    let plain: String = text
        .chars()
        .filter_map(|c| match c {
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
            '\u{2010}'..='\u{2015}' | '−' => Some('-'),
            '’' => Some('\''),
            'º' | '˚' => Some('°'),
            '！'..='～' => char::from_u32(c as u32 - '！' as u32 + '!' as u32),
            c if c.is_whitespace() => Some(' '),
            c => Some(c),
        })
        .collect();
    plain.trim().to_lowercase()
}

/// A name without its capitals and word breaks, so that "Pre-Delay" equals "pre_delay".
fn squeezed(name: &str) -> String {
    plain(name).replace([' ', '_', '-'], "")
}

/// Typed text as a message quotes it: on one line, and short.
fn quoted(text: &str) -> String {
    let mut characters = text.trim().chars();
    let start: String = characters.by_ref().take(40).collect();
    let more = characters.next().map_or("", |_| "…");
    format!("\"{}{more}\"", start.replace(char::is_control, " "))
}
