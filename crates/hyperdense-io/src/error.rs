//! Why input could not be read.

use std::fmt;

use crate::write::terminal_safe;

/// Why input could not be read: the file, the line and the cause. Its text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    /// Empty until the error leaves the code that reads one file.
    file: String,
    line: Option<u64>,
    cause: String,
    /// The options for each plausible reading, and what they would mean.
    choices: Vec<(String, String)>,
    is_missing_file: bool,
}

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line or row, counted from 1, if the cause lies in one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// For input that can be read in several ways, the command-line options for each, and what they mean.
    pub fn choices(&self) -> &[(String, String)] {
        &self.choices
    }

    /// Whether the cause is that the file does not exist.
    pub fn is_missing_file(&self) -> bool {
        self.is_missing_file
    }

    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: String::new(), line: None, cause: cause.to_string(), choices: Vec::new(), is_missing_file: false }
    }

    pub(crate) fn missing_file(hint: &str) -> Self {
        Self { is_missing_file: true, ..Self::new(format!("no such file{hint}")) }
    }

    pub(crate) fn at(line: u64, cause: impl fmt::Display) -> Self {
        Self::on(Some(line), cause)
    }

    pub(crate) fn on(line: Option<u64>, cause: impl fmt::Display) -> Self {
        Self { line, ..Self::new(cause) }
    }

    pub(crate) fn choice(mut self, options: impl Into<String>, meaning: impl Into<String>) -> Self {
        self.choices.push((options.into(), meaning.into()));
        self
    }

    /// Names the file, unless the error came from another one that is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        if self.file.is_empty() {
            file.clone_into(&mut self.file);
        }
        self
    }
}

impl From<hyperdense::Error> for ReadError {
    fn from(error: hyperdense::Error) -> Self {
        Self::new(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_located(formatter, &self.file, self.line, &self.cause)?;
        let width = self.choices.iter().map(|(options, _)| options.chars().count()).max().unwrap_or(0).min(60);
        for (options, meaning) in &self.choices {
            write!(formatter, "\n  {:width$}  {}", terminal_safe(options), terminal_safe(meaning))?;
        }
        Ok(())
    }
}

impl std::error::Error for ReadError {}

pub(crate) fn write_located(out: &mut fmt::Formatter<'_>, file: &str, line: Option<u64>, text: &str) -> fmt::Result {
    let line = line.map(|line| format!(":{line}")).unwrap_or_default();
    write!(out, "{}{line}: {}", terminal_safe(file), terminal_safe(text))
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
    let shown: Vec<_> = texts.by_ref().take(most).map(|text| quoted(text.as_ref())).collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Text as one word of a shell command.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "_-.,/".contains(letter));
    if is_plain && !text.is_empty() { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
