//! Why input could not be read.

use std::fmt;

use super::quote::located;
use super::remedy::{Remedy, Setting, Spelling, as_flags, switch};
use crate::safe::terminal_safe;

/// Why input could not be read: the place, the cause, and the options that would help.
///
/// It displays with options spelt as flags, and that text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<ErrorDetails>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct ErrorDetails {
    /// Empty until the error leaves the code that reads one file.
    file: String,
    line: Option<u64>,
    option: Option<&'static str>,
    cause: String,
    remedies: Vec<Remedy>,
    /// The remedies as flags.
    choices: Vec<(String, String)>,
    is_missing_file: bool,
    /// Whether the remedies are readings of the file, which are to be tried before they are offered.
    is_doubt: bool,
    reasons: Vec<String>,
}

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line or row, counted from 1, if the cause lies in one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The keyword of the option that is at fault, if one is. It is the subject of [`Self::cause`].
    pub fn option(&self) -> Option<&'static str> {
        self.0.option
    }

    /// What is wrong. It names no option, and may hold any text of the input.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The options for each way to go on, the likeliest first.
    pub fn remedies(&self) -> &[Remedy] {
        &self.0.remedies
    }

    /// The [remedies](Self::remedies) as command-line options, and what they mean.
    pub fn choices(&self) -> &[(String, String)] {
        &self.0.choices
    }

    /// The scores of the readings among which it could not choose, as lines that are safe for a terminal.
    pub fn reasons(&self) -> &[String] {
        &self.0.reasons
    }

    /// Whether the cause is that the file does not exist.
    pub fn is_missing_file(&self) -> bool {
        self.0.is_missing_file
    }

    /// The whole message, with options as a front end spells them. It is safe for a terminal.
    pub fn spelt(&self, spell: Spelling<'_>) -> String {
        let ErrorDetails {
            file,
            line,
            option,
            cause,
            remedies,
            ..
        } = &*self.0;
        let subject = option
            .map(|keyword| spell(&[switch(keyword)]) + " ")
            .unwrap_or_default();
        let lead = match remedies.len() {
            0 => String::new(),
            1 => super::lead_to_remedy(cause).into(),
            _ => format!("{} one of", super::lead_to_remedy(cause)),
        };
        let mut text = located(file, *line, &format!("{subject}{cause}{lead}"));
        let options: Vec<String> = remedies
            .iter()
            .map(|remedy| spell(&remedy.settings))
            .collect();
        let width = options
            .iter()
            .map(|options| options.chars().count())
            .max()
            .unwrap_or(0)
            .min(60);
        for (options, remedy) in options.iter().zip(remedies) {
            text += &format!(
                "\n  {:width$}  {}",
                terminal_safe(options),
                terminal_safe(&remedy.effect)
            );
        }
        text
    }

    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self::on(None, cause)
    }

    pub(crate) fn at(line: u64, cause: impl fmt::Display) -> Self {
        Self::on(Some(line), cause)
    }

    pub(crate) fn on(line: Option<u64>, cause: impl fmt::Display) -> Self {
        Self(Box::new(ErrorDetails {
            line,
            cause: cause.to_string(),
            ..ErrorDetails::default()
        }))
    }

    /// A stop between several readings, which its remedies name.
    pub(crate) fn doubt(line: Option<u64>, cause: impl fmt::Display) -> Self {
        let mut error = Self::on(line, cause);
        error.0.is_doubt = true;
        error
    }

    pub(crate) fn is_doubt(&self) -> bool {
        self.0.is_doubt
    }

    pub(crate) fn with_reasons(mut self, reasons: Vec<String>) -> Self {
        self.0.reasons = reasons;
        self
    }

    /// This error with other remedies in place of its own.
    pub(crate) fn with_remedies(mut self, remedies: Vec<Remedy>) -> Self {
        self.0.remedies.clear();
        self.0.choices.clear();
        for remedy in remedies {
            self = self.remedy(remedy.settings, remedy.effect);
        }
        self
    }

    /// An error whose cause goes on from the name of an option.
    pub(crate) fn of_option(keyword: &'static str, cause: impl fmt::Display) -> Self {
        let mut error = Self::new(cause);
        error.0.option = Some(keyword);
        error
    }

    /// Says why the cause matters, where that is not plain.
    pub(crate) fn because(mut self, reason: &str) -> Self {
        self.0.cause = format!("{}, and {reason}", self.0.cause);
        self
    }

    pub(crate) fn on_line(mut self, line: Option<u64>) -> Self {
        self.0.line = line;
        self
    }

    pub(crate) fn missing_file(hint: &str) -> Self {
        let mut error = Self::new(format!("no such file{hint}"));
        error.0.is_missing_file = true;
        error
    }

    pub(crate) fn remedy(
        mut self,
        settings: impl Into<Vec<Setting>>,
        effect: impl Into<String>,
    ) -> Self {
        let remedy = Remedy {
            settings: settings.into(),
            effect: effect.into(),
        };
        self.0
            .choices
            .push((as_flags(&remedy.settings), remedy.effect.clone()));
        self.0.remedies.push(remedy);
        self
    }

    /// Names the file, unless the error came from another one that is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        if self.0.file.is_empty() {
            file.clone_into(&mut self.0.file);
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
        formatter.write_str(&self.spelt(&as_flags))
    }
}

impl std::error::Error for ReadError {}
