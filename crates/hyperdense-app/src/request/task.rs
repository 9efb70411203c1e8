//! What can be asked for.

use hyperdense::Question;

/// What is asked for. Each has a [`Subcommand`](super::Subcommand) of its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "`about` describes each")]
pub enum Task {
    Densest,
    MinUnion,
    MinExpansion,
    Frontier,
    Order,
    Evaluate,
    Verify,
    #[default]
    Info,
    Convert,
}

use Task::*;

/// The name of the question that [`Task::MinExpansion`] asks with the option of the same name.
pub(crate) const LAYERS: &str = "layers";

impl Task {
    /// Every task, in the order of the help.
    pub const ALL: &[Self] = &[
        Densest,
        MinUnion,
        MinExpansion,
        Frontier,
        Order,
        Evaluate,
        Verify,
        Info,
        Convert,
    ];

    /// Its name, such as `min-union`.
    pub fn name(self) -> &'static str {
        let (name, _) = self.name_and_about();
        name
    }

    /// What it does, in one line.
    pub fn about(self) -> &'static str {
        let (_, about) = self.name_and_about();
        about
    }

    /// The task of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|task| task.name() == name)
    }

    /// Whether it is answered by a search, which has limits and can be interrupted.
    pub fn searches(self) -> bool {
        !matches!(self, Evaluate | Verify | Info | Convert)
    }

    fn name_and_about(self) -> (&'static str, &'static str) {
        match self {
            Densest => ("densest", "The most sets that a budget of items completes"),
            MinUnion => (
                "min-union",
                "The fewest items that complete a number or share of the sets",
            ),
            MinExpansion => ("min-expansion", "The densest group: the most sets per item"),
            Frontier => (
                "frontier",
                "The best answer at every budget, to see where more items stop paying",
            ),
            Order => ("order", "One sequence of items that is good at every step"),
            Evaluate => ("evaluate", "Count what a selection of your own completes"),
            Verify => (
                "verify",
                "Check a result or a certificate against its input",
            ),
            Info => ("info", "Show how a file is read"),
            Convert => (
                "convert",
                "Write a file in another format, or as an integer program",
            ),
        }
    }
}

impl From<Question> for Task {
    fn from(question: Question) -> Self {
        match question {
            Question::Densest { .. } => Densest,
            Question::MinUnion { .. } => MinUnion,
            Question::MinExpansion | Question::Layers => MinExpansion,
            Question::Frontier { .. } => Frontier,
            _ => Order,
        }
    }
}

pub(crate) fn question_name(question: Question) -> &'static str {
    match question {
        Question::Layers => LAYERS,
        _ => Task::from(question).name(),
    }
}
