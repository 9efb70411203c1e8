//! Keeps a user's text from acting in a spreadsheet or a terminal.

use std::borrow::Cow;

/// A cell that a spreadsheet shows as text: one that could be a formula gets an apostrophe in
/// front, which reading takes off again. It still has to be quoted as any CSV field.
///
/// ```
/// assert_eq!(hyperdense_io::internal::csv_safe("=1+1"), "'=1+1");
/// assert_eq!(hyperdense_io::internal::csv_safe("-2.5"), "-2.5");
/// ```
pub fn csv_safe(text: &str) -> Cow<'_, str> {
    let is_negative_number = text.strip_prefix('-').is_some_and(|digits| {
        digits
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
    });
    if could_be_formula(text) && !is_negative_number {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// The inverse of [`csv_safe`].
#[inline]
pub(crate) fn without_guard(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| could_be_formula(rest))
        .unwrap_or(text)
}

/// Apostrophes are looked past, so that a name that has one of its own keeps it.
fn could_be_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n'])
        || text
            .trim_start()
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Whether a terminal would obey a character, or reorder a line for it.
pub fn acts_on_terminal(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text that a terminal only prints: control characters, and those that reorder a line, are spelt out.
///
/// ```
/// assert_eq!(hyperdense_io::internal::terminal_safe("\x1b[2Jcafé\n"), r"\u{1b}[2Jcafé\n");
/// ```
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    if !text.contains(acts_on_terminal) {
        return text.into();
    }
    let mut safe = String::new();
    for letter in text.chars() {
        if acts_on_terminal(letter) {
            safe.extend(letter.escape_default())
        } else {
            safe.push(letter)
        }
    }
    safe.into()
}

/// A cell as a field of a CSV file: guarded by [`csv_safe`], and quoted where a reader might otherwise cut or skip it.
///
/// ```
/// assert_eq!(hyperdense_io::internal::csv_field("gin; rum"), "gin; rum");
/// assert_eq!(hyperdense_io::internal::csv_field("gin;=1+1"), "\"gin;=1+1\"");
/// ```
pub fn csv_field(text: &str) -> Cow<'_, str> {
    let text = csv_safe(text);
    let looks_like_comment = text.starts_with(['#', '%']);
    if text.contains([',', '"', '\n', '\r']) || looks_like_comment || hides_formula(&text) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}

/// Whether a spreadsheet that parts cells by another separator than the comma would find a formula in this text.
pub(crate) fn hides_formula(text: &str) -> bool {
    text.split([';', '\t', '|', ' '])
        .skip(1)
        .any(could_be_formula)
}
