//! Errors and notes. They name options as data, so that each front end spells them its own way.

use std::{fmt, io};

use hyperdense::Error;
use hyperdense_io::internal::{lead_to_remedy, shell_word, terminal_safe};
use hyperdense_io::{Note, ReadError, Setting};

/// An option that a message speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// Its name in [`OPTIONS`](crate::OPTIONS).
    pub option: String,
    /// The value to give it.
    pub value: Option<String>,
}

impl Mention {
    /// From `name` or `name=value`.
    pub(crate) fn new(text: &str) -> Self {
        let (option, value) = text
            .split_once('=')
            .map_or((text, None), |(option, value)| (option, Some(value)));
        Self {
            option: option.into(),
            value: value.map(Into::into),
        }
    }
}

/// How a front end writes options that are given together, such as `--skip-unknown` or `skip_unknown=True`.
pub type Spelling = fn(&[Mention]) -> String;

/// Options as they can be pasted into a shell. The notes of a JSON result are spelled so too.
pub fn as_flags(mentions: &[Mention]) -> String {
    let flag = |Mention { option, value }: &Mention| {
        let flag = match option.as_str() {
            "budget" => "-k".into(),
            "target" => "-p".into(),
            "file" | "selection" | "result" => option.to_uppercase(),
            _ => format!("--{}", option.replace('_', "-")),
        };
        let joint = if option == "any_of" { '=' } else { ' ' };
        value.as_ref().map_or(flag.clone(), |value| {
            format!("{flag}{joint}{}", shell_word(value))
        })
    };
    mentions.iter().map(flag).collect::<Vec<_>>().join(" ")
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(String),
    Option(Mention),
}

/// A place, a cause, and what can be done about it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    /// The file that it concerns.
    pub file: Option<String>,
    /// The line or row of that file, counted from 1.
    pub line: Option<u64>,
    cause: Vec<Piece>,
    /// The options of each remedy, and the case that they suit.
    pub remedies: Vec<(Vec<Mention>, String)>,
    /// A note keeps its remedies within its sentence, and an error lists them below.
    is_note: bool,
    reasons: Box<[String]>,
}

impl Message {
    /// Our own words, in which backticks mark an option: `` `time_limit` `` or `` `budget=10` ``.
    pub(crate) fn new(template: &str) -> Self {
        Self::default().and(template)
    }

    /// Words that are shown as they are, as all must be that quote a user.
    pub(crate) fn plain(text: impl ToString) -> Self {
        Self::default().and_plain(text)
    }

    pub(crate) fn and(mut self, template: &str) -> Self {
        self.cause
            .extend(
                template
                    .split('`')
                    .enumerate()
                    .map(|(position, part)| match position % 2 {
                        0 => Piece::Text(part.into()),
                        _ => Piece::Option(Mention::new(part)),
                    }),
            );
        self
    }

    pub(crate) fn and_plain(mut self, text: impl ToString) -> Self {
        self.cause.push(Piece::Text(text.to_string()));
        self
    }

    /// Adds a remedy, whose option is `name` or `name=value`.
    pub(crate) fn remedy(mut self, option: &str, effect: &str) -> Self {
        self.remedies
            .push((vec![Mention::new(option)], effect.into()));
        self
    }

    /// An empty name is no file.
    pub(crate) fn in_file(self, file: &str, line: Option<u64>) -> Self {
        Self {
            file: (!file.is_empty()).then(|| file.into()),
            line,
            ..self
        }
    }

    /// If it is a stop between several readings of the input, lines that show how each scored.
    pub fn reasons(&self) -> &[String] {
        &self.reasons
    }

    /// The cause, and a line for each remedy.
    pub fn without_place(&self, spelling: Spelling) -> String {
        let pieces = self.cause.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Option(mention) => spelling(std::slice::from_ref(mention)),
        });
        let mut text: String = pieces
            .map(|piece| terminal_safe(&piece).into_owned())
            .collect();
        let spell = |(options, effect): &(Vec<_>, String)| {
            [&spelling(options), effect].map(|own| terminal_safe(own).into_owned())
        };
        let remedies: Vec<[String; 2]> = self.remedies.iter().map(spell).collect();
        let width = remedies
            .iter()
            .map(|[options, _]| options.chars().count())
            .max()
            .unwrap_or(0)
            .min(60);
        let lead = lead_to_remedy(&text);
        for (position, [options, effect]) in remedies.iter().enumerate() {
            text += &match (self.is_note, position) {
                (true, 0) => format!("{lead} {options} if {effect}"),
                (true, _) => format!(", or {options} if {effect}"),
                (false, 0) if remedies.len() == 1 => format!("{lead}\n  {options}  {effect}"),
                (false, 0) => format!("{lead} one of\n  {options:width$}  {effect}"),
                (false, _) => format!("\n  {options:width$}  {effect}"),
            };
        }
        text
    }

    /// The whole message, which starts with `file:line:` if it has a place.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place = self
            .file
            .as_ref()
            .map(|file| format!("{}{line}: ", terminal_safe(file)))
            .unwrap_or_default();
        place + &self.without_place(spelling)
    }

    fn with_remedies(self, remedies: &[hyperdense_io::Remedy]) -> Self {
        let mention = |own: &Setting| Mention {
            option: own.keyword.into(),
            value: own.value.clone(),
        };
        let remedies = remedies.iter().map(|own| {
            (
                own.settings.iter().map(mention).collect(),
                own.effect.clone(),
            )
        });
        Self {
            remedies: remedies.collect(),
            ..self
        }
    }

    /// The same without the folders of its file, which the readers of a page need not see.
    pub(crate) fn in_brief(&self) -> Self {
        let name = |file: &String| {
            std::path::Path::new(file)
                .file_name()
                .map_or(file.clone(), |name| name.to_string_lossy().into())
        };
        Self {
            file: self.file.as_ref().map(name),
            ..self.clone()
        }
    }

    pub(crate) fn into_note(self) -> Self {
        Self {
            is_note: true,
            ..self
        }
    }
}

impl From<&Note> for Message {
    fn from(note: &Note) -> Self {
        Self::plain(&note.cause)
            .in_file(&note.file, note.line)
            .with_remedies(&note.remedies)
            .into_note()
    }
}

/// Why there is no result. A question without an answer is no failure: its result says so.
#[derive(Debug)]
pub struct Failure {
    /// Whose fault it is.
    pub kind: FailureKind,
    /// What to tell the user.
    pub message: Message,
}

/// What a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// The options make no sense, alone, together or for this input.
    Usage,
    /// An input is malformed, or can be read in several ways.
    Input,
    /// An input does not exist.
    MissingFile,
    /// An output could not be written.
    Write(io::ErrorKind),
    /// A result failed its own check, which is a bug.
    Internal,
}

impl Failure {
    /// Options that make no sense. Backticks in `template` mark the names of options.
    pub fn usage(template: &str) -> Self {
        Message::new(template).into()
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Self {
            kind: FailureKind::Usage,
            message,
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let kind = if error.is_missing_file() {
            FailureKind::MissingFile
        } else {
            FailureKind::Input
        };
        let subject = Message::new(
            &error
                .option()
                .map(|option| format!("`{option}` "))
                .unwrap_or_default(),
        );
        let message = subject
            .and_plain(error.cause())
            .in_file(error.file(), error.line());
        Self {
            kind,
            message: Message {
                reasons: error.reasons().into(),
                ..message.with_remedies(error.remedies())
            },
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        use hyperdense::Remedy::{Replace, Set};
        match error {
            Error::Refused {
                cause,
                remedy: Some(Set { option, value }),
                ..
            } => Message::plain(cause)
                .and(&format!("; use `{option}={value}`"))
                .into(),
            Error::Refused {
                cause,
                remedy: Some(Replace { option, by }),
                ..
            } => Message::plain(cause)
                .and(&format!("; use `{by}` instead of `{option}`"))
                .into(),
            Error::Internal(_) => Self {
                kind: FailureKind::Internal,
                message: Message::plain(error),
            },
            _ => Message::plain(error).into(),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self {
            kind: FailureKind::Write(error.kind()),
            message: Message::plain(error),
        }
    }
}

/// Options are spelled as the fields of a [`Request`](crate::Request).
impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message.spelled(|mentions| {
            let spell = |Mention { option, value }: &Mention| match value {
                Some(value) => format!("{option} = {value}"),
                None => option.clone(),
            };
            mentions.iter().map(spell).collect::<Vec<_>>().join(", ")
        }))
    }
}

impl std::error::Error for Failure {}
