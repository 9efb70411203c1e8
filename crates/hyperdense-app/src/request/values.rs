//! The kinds of value that options take, each with its parser.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use hyperdense::{Algorithm, Decimal, Differ, Target, Tolerance};
use hyperdense_io::{Export, Format, Separator, Tokens, WeightBy};

use super::side::Side;

const MOST_THREADS: usize = 1024;
const MOST_SOLVES: u64 = 1000;

/// What a front end has for an option.
pub enum Value {
    /// On or off.
    Switch(bool),
    /// What a user typed. A number comes as its digits, so that it stays exact.
    Text(OsString),
    /// What is known to be a path.
    Path(PathBuf),
    /// Data in memory.
    Data(Side),
}

/// What an option takes, so that a front end can offer it in its own way.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// On or off.
    Switch,
    /// A number or a share.
    Number,
    /// Words.
    Text,
    /// Words, which may be left out for these.
    Optional(&'static str),
    /// One of these names.
    Choice(fn() -> Vec<&'static str>),
    /// A column of a table.
    Column,
    /// A file or a table to read.
    File,
    /// Vertices or hyperedges: a file, a result, or names.
    List,
    /// A file to write.
    Output,
    /// `NAME=VALUE`.
    Assignment,
}

type Parsed<Typed> = Result<Typed, String>;

pub(super) struct Parser<Typed> {
    pub(super) kind: Kind,
    pub(super) placeholder: &'static str,
    pub(super) parse: fn(Value) -> Parsed<Typed>,
}

const fn parser<Typed>(
    kind: Kind,
    placeholder: &'static str,
    parse: fn(Value) -> Parsed<Typed>,
) -> Parser<Typed> {
    Parser {
        kind,
        placeholder,
        parse,
    }
}

/// Whatever has `FromStr`.
const fn parsed<Typed: FromStr<Err: Display>>(
    kind: Kind,
    placeholder: &'static str,
) -> Parser<Typed> {
    parser(kind, placeholder, |value| {
        value
            .text()?
            .parse()
            .map_err(|error: Typed::Err| error.to_string())
    })
}

pub(super) const SWITCH: Parser<bool> = parser(Kind::Switch, "", |value| match value {
    Value::Switch(is_on) => Ok(is_on),
    _ => Err("it is either on or off".into()),
});
pub(super) const NAME: Parser<String> = parsed(Kind::Text, "NAME");
pub(super) const COLUMN: Parser<String> = parsed(Kind::Column, "COLUMN");
pub(super) const COLUMNS: Parser<Vec<String>> = parser(Kind::Column, "COLUMN", |value| {
    Ok(value.text()?.split(',').map(String::from).collect())
});
pub(super) const AMOUNT: Parser<Decimal> = parsed(Kind::Number, "K");
pub(super) const TARGET: Parser<Target> = parsed(Kind::Number, "P");
pub(super) const COUNT: Parser<usize> = parsed(Kind::Number, "COUNT");
pub(super) const SEED: Parser<u64> = parsed(Kind::Number, "NUMBER");
pub(super) const NUMBER: Parser<f64> = parsed(Kind::Number, "NUMBER");
pub(super) const CHARACTER: Parser<char> = parsed(Kind::Text, "CHARACTER");
pub(super) const SEPARATOR: Parser<Separator> = parsed(Kind::Text, "NAME");
pub(super) const STEPS: Parser<u64> = parser(Kind::Number, "STEPS", |value| whole(&value.text()?));
pub(super) const HOPS: Parser<u32> = parser(Kind::Number, "H", |value| whole(&value.text()?));
pub(super) const DIFFER: Parser<Differ> = parsed(Kind::Number, "M|all");
pub(super) const OUTPUT: Parser<PathBuf> = parser(Kind::Output, "FILE", Value::path);
pub(super) const FILE: Parser<Side> = parser(Kind::File, "FILE", Value::side);
pub(super) const FILES: Parser<Vec<Side>> =
    parser(Kind::File, "FILE", |value| Ok(vec![value.side()?]));
pub(super) const LIST: Parser<Side> = parser(Kind::List, "LIST", |value| match value {
    Value::Text(text) if !text.is_empty() => Ok(Side::file_or_names(text.into())),
    other => other.side(),
});
pub(super) const LISTS: Parser<Vec<Side>> =
    parser(Kind::List, "LIST", |value| Ok(vec![(LIST.parse)(value)?]));
pub(super) const ALGORITHM: Parser<Algorithm> = parsed(
    Kind::Choice(|| {
        Algorithm::ALL
            .iter()
            .map(|algorithm| algorithm.name())
            .collect()
    }),
    "NAME",
);
pub(super) const FORMAT: Parser<Format> = parsed(
    Kind::Choice(|| Format::ALL.iter().map(|format| format.name()).collect()),
    "NAME",
);

pub(super) const WEIGHT_BY: Parser<WeightBy> =
    parser(Kind::Choice(|| vec!["sum", "first"]), "HOW", |value| {
        Ok(if value.text()? == "sum" {
            WeightBy::Sum
        } else {
            WeightBy::First
        })
    });
pub(super) const TOKENS: Parser<Tokens> = parser(
    Kind::Choice(|| vec!["words", "characters"]),
    "KIND",
    |value| {
        Ok(if value.text()? == "words" {
            Tokens::Words
        } else {
            Tokens::Characters
        })
    },
);
pub(super) const TESTS: Parser<Vec<String>> =
    parser(Kind::Text, "TEST", |value| Ok(vec![value.text()?]));
pub(super) const CHOICE_SEPARATOR: Parser<String> =
    parser(Kind::Optional("|"), "SEPARATOR", |value| {
        let text = value.text()?;
        if text.is_empty() {
            return Err("it is empty".into());
        }
        Ok(text)
    });
pub(super) const MISSING: Parser<Tolerance> = parsed(Kind::Number, "N");
pub(super) const AT_LEAST: Parser<Tolerance> = parser(Kind::Number, "N", |value| {
    whole(&value.text()?).map(Tolerance::AtLeast)
});

/// A span of time: how long a hyperedge takes to lose half of its weight, or how much is held out.
#[derive(Clone, Copy, Debug)]
pub enum HalfLife {
    /// Days if the times are dates, and otherwise a difference of times or of positions.
    Number(f64),
    /// A span of dates.
    Days(f64),
    /// A share of all the time that the input spans.
    Share(f64),
}

pub(super) const HALF_LIFE: Parser<HalfLife> = parser(Kind::Number, "SPAN", |value| {
    let text = value.text()?;
    let digits = text.trim_end_matches(|last: char| !last.is_ascii_digit());
    let (amount, unit) = text.split_at(digits.len());
    let unit = unit.trim();
    let days_per_unit = [
        ("hours", 1.0 / 24.0),
        ("days", 1.0),
        ("weeks", 7.0),
        ("months", 365.25 / 12.0),
        ("years", 365.25),
    ];
    // A unit may be shortened, but a lone `m` is refused.
    let days = days_per_unit
        .iter()
        .find(|(name, _)| name.starts_with(unit) && unit != "m")
        .map(|(_, days)| days);
    let amount = amount
        .parse::<f64>()
        .ok()
        .filter(|&amount| amount > 0.0 && amount.is_finite());
    match (amount, unit, days) {
        (Some(amount), "", _) => Ok(HalfLife::Number(amount)),
        (Some(amount), "%", _) => Ok(HalfLife::Share(amount / 100.0)),
        (Some(amount), _, Some(days)) => Ok(HalfLife::Days(amount * days)),
        _ => Err("give a span above 0, such as 90d, 8w, 3months or 25%".into()),
    }
});

/// What `convert` writes.
#[derive(Clone, Copy, Debug)]
pub enum Destination {
    /// The input itself.
    Hypergraph(Export),
    /// The integer program of a question.
    IntegerProgram,
}

pub(super) const DESTINATION: Parser<Destination> = parser(
    Kind::Choice(|| {
        Export::ALL
            .iter()
            .map(|export| export.name())
            .chain(["lp"])
            .collect()
    }),
    "FORMAT",
    |value| match value.text()?.as_str() {
        "lp" => Ok(Destination::IntegerProgram),
        name => name
            .parse::<Export>()
            .map(Destination::Hypergraph)
            .map_err(|error| error.to_string()),
    },
);

pub(super) const THREADS: Parser<usize> = parser(Kind::Number, "COUNT", |value| {
    let threads = value
        .text()?
        .parse()
        .ok()
        .filter(|threads| (1..=MOST_THREADS).contains(threads));
    threads.ok_or_else(|| format!("give a number from 1 to {MOST_THREADS}"))
});

/// A time too long to hold is as good as none.
pub(super) const SECONDS: Parser<Duration> = parser(Kind::Number, "SECONDS", |value| {
    match value.text()?.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX))
        }
        _ => Err("give a number of seconds, such as 0.5, or inf for no limit".into()),
    }
});

/// A share from 0 to 1, written as `0.2` or `20%`.
pub(super) const SHARE: Parser<Decimal> = parser(Kind::Number, "SHARE", |value| {
    let share = match value.text()?.parse() {
        Ok(Target::Percent(percent)) => Some(Decimal::new(percent.units(), percent.places() + 2)),
        Ok(Target::Weight(share)) => Some(share),
        _ => None,
    };
    share
        .filter(|&share| share <= Decimal::ONE)
        .ok_or_else(|| "give a share from 0 to 1, such as 0.2 or 20%".into())
});

/// [`Request::set`](super::Request::set) takes a span before this sees it.
pub(super) const HELD_SHARE: Parser<Decimal> = parser(Kind::Number, "SHARE|SPAN", |value| {
    (SHARE.parse)(value).map_err(|reason| format!("{reason}, or a span of time, such as 30d or 8w"))
});

/// The span that a value of `holdout` stands for. A number up to 1, or a percentage, is a share of the hyperedges.
pub(super) fn held_span(text: &str) -> Option<HalfLife> {
    match (HALF_LIFE.parse)(Value::Text(text.into())).ok()? {
        HalfLife::Number(number) if number <= 1.0 => None,
        HalfLife::Share(_) => None,
        span => Some(span),
    }
}

/// A count of things that each take a solve, such as periods or alternatives.
pub(super) const SOLVES: Parser<u64> = parser(Kind::Number, "N", |value| {
    let count = whole(&value.text()?)
        .ok()
        .filter(|count| (1..=MOST_SOLVES).contains(count));
    count.ok_or_else(|| format!("give a number from 1 to {MOST_SOLVES}"))
});

pub(super) const NOUNS: Parser<(String, String)> = parser(Kind::Text, "ITEMS,SETS", |value| {
    match value.text()?.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if !first.is_empty() && !second.is_empty() => {
            Ok((first.into(), second.into()))
        }
        _ => Err("give two plural nouns, such as products,orders".into()),
    }
});

pub(super) const ASSIGNMENTS: Parser<Vec<(String, String)>> =
    parser(Kind::Assignment, "NAME=VALUE", |value| {
        let text = value.text()?;
        let (name, value) = text
            .split_once('=')
            .ok_or("give a name and a value, with = between them")?;
        Ok(vec![(name.trim().into(), value.trim().into())])
    });

/// The name of a group may itself hold `=`.
pub(super) const BUDGETS: Parser<Vec<(String, Decimal)>> =
    parser(Kind::Assignment, "NAME=AMOUNT", |value| {
        let text = value.text()?;
        let (name, amount) = text
            .rsplit_once('=')
            .ok_or("give a group and an amount, with = between them")?;
        let amount = amount
            .trim()
            .parse::<Decimal>()
            .map_err(|error| error.to_string())?;
        Ok(vec![(name.trim().into(), amount)])
    });

/// Parses a whole number, which may be written as `2e9`.
///
/// # Errors
/// With what is wrong with it.
pub fn whole<Number: TryFrom<u128>>(text: &str) -> Result<Number, String> {
    match text.parse::<Decimal>() {
        Ok(number) if number.places() == 0 => number
            .units()
            .try_into()
            .map_err(|_| "it is too large".into()),
        Ok(_) => Err("it is not a whole number".into()),
        Err(error) => Err(error.to_string()),
    }
}

impl Value {
    /// How a list of settings shows it. A file is named without its folders, which that list's readers need not see.
    pub(super) fn in_words(&self, kind: Kind) -> String {
        let file_name = |path: &Path| {
            path.file_name()
                .unwrap_or(path.as_os_str())
                .to_string_lossy()
                .into_owned()
        };
        match self {
            Self::Switch(is_on) => if *is_on { "yes" } else { "no" }.into(),
            Self::Text(text)
                if matches!(kind, Kind::File | Kind::Output)
                    || (matches!(kind, Kind::List) && Path::new(text).exists()) =>
            {
                file_name(Path::new(text))
            }
            Self::Text(text) => text.to_string_lossy().into_owned(),
            Self::Path(path) => file_name(path),
            Self::Data(side) => side.source.name().into(),
        }
    }

    fn text(self) -> Parsed<String> {
        match self {
            Self::Text(text) => text
                .into_string()
                .map_err(|_| "it is not valid Unicode".into()),
            _ => Err("it has to be text or a number".into()),
        }
    }

    fn path(self) -> Parsed<PathBuf> {
        match self {
            Self::Text(text) if text.is_empty() => Err("it is empty".into()),
            Self::Text(text) => Ok(text.into()),
            Self::Path(path) => Ok(path),
            _ => Err("it has to be a path".into()),
        }
    }

    fn side(self) -> Parsed<Side> {
        if let Self::Data(side) = self {
            Ok(side)
        } else {
            self.path().map(Side::from)
        }
    }
}
