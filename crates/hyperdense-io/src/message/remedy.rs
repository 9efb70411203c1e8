//! The options that would settle a doubt, as data that each front end spells in its own way.

/// One option, with its value unless it is a switch.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// Its name in snake case, such as `skip_rows` or `no_header`.
    pub keyword: &'static str,
    /// The value as it is typed, without quotes. Several columns have commas between them.
    pub value: Option<String>,
}

/// Options to pass together, and the case that they suit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy {
    /// The options.
    pub settings: Vec<Setting>,
    /// A clause that says what they take the input to mean, such as "each row is an interval".
    pub effect: String,
}

/// How a front end writes options that are passed together.
pub type Spelling<'a> = &'a dyn Fn(&[Setting]) -> String;

pub(crate) fn set(keyword: &'static str, value: impl ToString) -> Setting {
    Setting {
        keyword,
        value: Some(value.to_string()),
    }
}

pub(crate) fn switch(keyword: &'static str) -> Setting {
    Setting {
        keyword,
        value: None,
    }
}

/// Options as they can be pasted into a shell.
pub(super) fn as_flags(settings: &[Setting]) -> String {
    let flag = |Setting { keyword, value }: &Setting| {
        let value = value
            .as_deref()
            .map(|value| format!(" {}", shell_word(value)))
            .unwrap_or_default();
        format!("--{}{value}", keyword.replace('_', "-"))
    };
    settings.iter().map(flag).collect::<Vec<_>>().join(" ")
}

/// A value as one word of a shell's command line.
pub fn shell_word(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|letter| letter.is_alphanumeric() || "_-.,/".contains(letter));
    if is_plain && !text.is_empty() {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// The words that lead from a cause to its first remedy. After a question they start a new sentence.
pub fn lead_to_remedy(cause: &str) -> &'static str {
    if cause.ends_with('?') {
        " Pass"
    } else {
        "; pass"
    }
}
