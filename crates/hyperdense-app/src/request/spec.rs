//! What a row of the option table holds, and the macro that reads the table.

use std::any::Any;

use super::task::Task;
use super::values::{Kind, Parser};

/// The rules and limits, which a density has no meaning under.
const NOT_FOR_EXPANSION: &[&str] = &[
    "any_of",
    "substitutes",
    "missing",
    "at_least",
    "copies_column",
    "prerequisites",
    "group_budget",
    "include",
    "limit",
    "max_changes",
];

/// What front ends need to know of an option.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// Its keyword. Its flag has `-` for `_`.
    pub name: &'static str,
    /// What it does, in one line.
    pub help: &'static str,
    /// The group that the help shows it in.
    pub heading: &'static str,
    /// What it takes.
    pub kind: Kind,
    /// What the help calls its value.
    pub placeholder: &'static str,
    /// The tasks that take it.
    pub tasks: &'static [Task],
    /// The tasks that cannot do without it.
    pub needed_by: &'static [Task],
    /// The options that it cannot be used with.
    pub conflicts: &'static [&'static str],
    /// Its one-letter flag.
    pub short: Option<char>,
    /// Whether it may be given several times.
    pub is_repeated: bool,
    /// Whether it is known by its position, and not by its name.
    pub is_positional: bool,
    /// Whether it acts while the input is read, and so not on a [`Dataset`](crate::Dataset).
    pub is_for_reading: bool,
    /// Whether it says what to print, which a library has no use for.
    pub is_for_command: bool,
}

impl Spec {
    /// Whether the task knows the option only in order to refuse it by name, so that its help should leave it out.
    pub fn is_refused_by(&self, task: Task) -> bool {
        task == Task::MinExpansion && NOT_FOR_EXPANSION.contains(&self.name)
    }

    pub(super) const fn new<Typed>(
        [name, help, heading]: [&'static str; 3],
        parser: Parser<Typed>,
        tasks: &'static [Task],
    ) -> Self {
        // A name that Rust keeps for itself is written with `r#`.
        let name = if let [b'r', b'#', ..] = name.as_bytes() {
            name.split_at(2).1
        } else {
            name
        };
        Self {
            name,
            help: help.trim_ascii(),
            heading,
            kind: parser.kind,
            placeholder: parser.placeholder,
            tasks,
            needed_by: &[],
            conflicts: &[],
            short: None,
            is_repeated: false,
            is_positional: false,
            is_for_reading: false,
            is_for_command: false,
        }
    }

    pub(super) const fn short(self, letter: char) -> Self {
        Self {
            short: Some(letter),
            ..self
        }
    }

    pub(super) const fn placeholder(self, placeholder: &'static str) -> Self {
        Self {
            placeholder,
            ..self
        }
    }

    pub(super) const fn needed_by(self, needed_by: &'static [Task]) -> Self {
        Self { needed_by, ..self }
    }

    pub(super) const fn conflicts(self, conflicts: &'static [&'static str]) -> Self {
        Self { conflicts, ..self }
    }

    pub(super) const fn repeated(self) -> Self {
        Self {
            is_repeated: true,
            ..self
        }
    }

    pub(super) const fn positional(self) -> Self {
        Self {
            is_positional: true,
            needed_by: self.tasks,
            ..self
        }
    }

    pub(super) const fn reading(self) -> Self {
        Self {
            is_for_reading: true,
            ..self
        }
    }

    pub(super) const fn command_only(self) -> Self {
        Self {
            is_for_command: true,
            ..self
        }
    }
}

/// A field of a request.
pub(super) trait Slot: Any {
    fn is_given(&self) -> bool;
}

/// A field that takes what a [`Parser`] of this type makes.
pub(super) trait Fill<Typed> {
    fn fill(&mut self, value: Typed);
}

impl Slot for bool {
    fn is_given(&self) -> bool {
        *self
    }
}

impl<Typed: 'static> Slot for Option<Typed> {
    fn is_given(&self) -> bool {
        self.is_some()
    }
}

impl<Typed: 'static> Slot for Vec<Typed> {
    fn is_given(&self) -> bool {
        !self.is_empty()
    }
}

impl Fill<bool> for bool {
    fn fill(&mut self, value: bool) {
        *self = value;
    }
}

impl<Typed> Fill<Typed> for Option<Typed> {
    fn fill(&mut self, value: Typed) {
        *self = Some(value);
    }
}

impl<Typed> Fill<Vec<Typed>> for Vec<Typed> {
    fn fill(&mut self, values: Vec<Typed>) {
        self.extend(values);
    }
}

/// Makes `Request` and `OPTIONS` from the table in `options.rs`, which says how a row is written.
macro_rules! options {
    ($($heading:literal {$(
        #[doc = $help:literal]
        $name:ident $(: $type:ty)? $(=> $within:ident)? = $parser:expr, $tasks:expr $(, $more:ident $with:tt)*;
    )+})+) => {
        /// A task with all its options. Each has the default that its comment gives until it is set.
        #[derive(Clone, Debug, Default)]
        pub struct Request {
            /// What is asked for.
            pub task: Task,
            /// The options that the readers take as they are.
            pub reading: hyperdense_io::ReadOptions,
            /// What `holdout` was set to, if that is a span of time and no share.
            pub holdout_span: Option<HalfLife>,
            /// The one value of the column `by` that is asked about, if not all are.
            pub part: Option<String>,
            /// Each option that was [set](Self::set), with its value in words. A workbook lists them.
            pub given: Vec<(&'static str, String)>,
            $($($(#[doc = $help] pub $name: $type,)?)+)+
        }

        /// Every option, in the order of the help.
        pub static OPTIONS: &[Spec] =
            &[$($(Spec::new([stringify!($name), $help, $heading], $parser, $tasks)$(.$more $with)*,)+)+];

        impl Request {
            /// Parses a value into the field of the option that has this name.
            pub(super) fn parse_into(&mut self, name: &str, value: Value) -> Result<(), String> {
                match name {
                    $($(_ if name == stringify!($name).trim_start_matches("r#") => Fill::fill(&mut self$(.$within)?.$name, ($parser.parse)(value)?),)+)+
                    _ => return Err("there is no such option".into()),
                }
                Ok(())
            }

            /// Each option with its field.
            pub(super) fn slots(&self) -> impl Iterator<Item = (&'static Spec, &dyn Slot)> {
                OPTIONS.iter().zip([$($(&self$(.$within)?.$name as &dyn Slot,)+)+])
            }
        }
    };
}
pub(super) use options;
