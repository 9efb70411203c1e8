//! A user's text and figures within a message.

use crate::safe::terminal_safe;

/// A message after its file and line, safe for a terminal.
pub(super) fn located(file: &str, line: Option<u64>, text: &str) -> String {
    let line = line.map(|line| format!(":{line}")).unwrap_or_default();
    format!("{}{line}: {}", terminal_safe(file), terminal_safe(text))
}

/// A count with its noun, which has a regular plural.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text in quotes, shortened to fit in a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few of a user's texts, in quotes.
pub(crate) fn quoted_list(texts: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut texts = texts.into_iter();
    let shown: Vec<_> = texts
        .by_ref()
        .take(most)
        .map(|text| quoted(text.as_ref()))
        .collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
