//! How a limit is written: `AMOUNT<=N`, `>=N` or `=N`, and then any of `where TEST` and `per COLUMN`.

use hyperdense::Decimal;

use crate::message::quoted;
use crate::text::{QUOTES, TestParts, split_test};

const EXAMPLES: &str =
    "write it as 'volume<=5000', 'count>=200 where department=produce' or 'count<=25 per category'";

#[derive(Debug, PartialEq)]
pub(super) struct LimitText<'a> {
    pub(super) amount: Summand<'a>,
    pub(super) least: Option<Decimal>,
    pub(super) most: Option<Decimal>,
    /// A vertex counts only if it passes them all.
    pub(super) tests: Vec<&'a str>,
    pub(super) per: Option<&'a str>,
}

/// What each chosen vertex adds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Summand<'a> {
    Count,
    Cost,
    Column(&'a str),
}

impl<'a> LimitText<'a> {
    /// Fails with what is wrong with the text.
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let (comparison, clauses) = clauses(text.trim());
        let TestParts {
            column: amount,
            comparison: holds,
            value: number,
        } = split_test(comparison).ok_or_else(|| match clauses.first() {
            Some((keyword, _)) => format!(
                "it has no <=, >= or = before {keyword}; put a column with that word in quotes"
            ),
            None => format!("it has no <=, >= or =; {EXAMPLES}"),
        })?;
        if !holds.equal {
            return Err("it compares by <=, >= or =, and in no other way".into());
        }
        let number: Decimal = number
            .parse()
            .map_err(|error| format!("{error}; {EXAMPLES}"))?;
        let amount = match amount {
            // Quotes name a column, even one that is called count or cost.
            _ if comparison.starts_with(QUOTES) => Summand::Column(amount),
            _ if amount.eq_ignore_ascii_case("count") => Summand::Count,
            _ if amount.eq_ignore_ascii_case("cost") => Summand::Cost,
            _ => Summand::Column(amount),
        };
        let mut limit = Self {
            amount,
            least: (!holds.below).then_some(number),
            most: (!holds.above).then_some(number),
            tests: Vec::new(),
            per: None,
        };
        for (keyword, rest) in clauses {
            match keyword {
                "where" if is_compound(rest) => {
                    return Err(format!(
                        "{} looks like several tests; begin each with where, or put the value in quotes",
                        quoted(rest)
                    ));
                }
                "where" if split_test(rest).is_some() => limit.tests.push(rest),
                "where" => {
                    return Err(format!(
                        "{} is no test, such as department=produce",
                        quoted(rest)
                    ));
                }
                _ if limit.per.is_some() => return Err("it has per twice".into()),
                _ => limit.per = Some(rest.trim_matches(QUOTES)),
            }
        }
        Ok(limit)
    }

    /// Whether it needs a column of a catalogue.
    pub(super) fn has_columns(&self) -> bool {
        matches!(self.amount, Summand::Column(_)) || !self.tests.is_empty() || self.per.is_some()
    }

    /// What results call its sum, which for a limit per column is the sum for one `value`.
    pub(super) fn name(&self, value: &str) -> String {
        let mut name = match self.amount {
            Summand::Count => "count",
            Summand::Cost => "cost",
            Summand::Column(column) => column,
        }
        .to_owned();
        let value = if value.is_empty() { "\"\"" } else { value };
        let of_value = self.per.map(|column| format!("{column}={value}"));
        for test in self.tests.iter().copied().chain(of_value.as_deref()) {
            name += &format!(" where {test}");
        }
        name
    }
}

/// Whether the value of a test is not quoted, and goes on with a further test, as in `a!=b and c=d`.
fn is_compound(test: &str) -> bool {
    let Some(parts) = split_test(test) else {
        return false;
    };
    if test.ends_with(QUOTES) {
        return false;
    }
    let value = parts.value.to_lowercase();
    [" and ", " or ", " where "]
        .iter()
        .filter_map(|word| value.split_once(word))
        .any(|(_, rest)| split_test(rest).is_some())
}

/// `where` or `per`, as it stands in a text.
struct ClauseKeyword {
    word: &'static str,
    /// The byte of the space before the word.
    start: usize,
    /// The byte after the word.
    end: usize,
}

/// The text before the first keyword, and each keyword with the text after it. A keyword within quotes is none.
fn clauses(text: &str) -> (&str, Vec<(&'static str, &str)>) {
    let mut found = Vec::new();
    let mut quoted_until = 0;
    for (position, letter) in text.char_indices() {
        if position < quoted_until {
            continue;
        }
        let rest = &text[position + letter.len_utf8()..];
        // The apostrophe within a word opens nothing.
        let is_at_start = !text[..position].ends_with(char::is_alphanumeric);
        if QUOTES.contains(&letter)
            && is_at_start
            && let Some(length) = rest.find(letter)
        {
            quoted_until = position + length + 2;
        } else if letter.is_whitespace() {
            let is_next = |keyword: &&str| {
                rest.strip_prefix(keyword)
                    .is_some_and(|after| after.starts_with(char::is_whitespace))
            };
            if let Some(word) = ["where", "per"].into_iter().find(is_next) {
                found.push(ClauseKeyword {
                    word,
                    start: position,
                    end: text.len() - rest.len() + word.len(),
                });
            }
        }
    }
    let end_of = |next: usize| found.get(next).map_or(text.len(), |keyword| keyword.start);
    let mut clauses = Vec::new();
    for (number, keyword) in found.iter().enumerate() {
        clauses.push((keyword.word, text[keyword.end..end_of(number + 1)].trim()));
    }
    (&text[..end_of(0)], clauses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clauses_come_in_any_order_and_quotes_hide_keywords() {
        let limit = LimitText::parse(
            "shelf space = 2.5 per aisle where name='price per kg' where line=MEN'S WEAR",
        )
        .unwrap();
        let both = "2.5".parse().ok();
        let tests = vec!["name='price per kg'", "line=MEN'S WEAR"];
        assert_eq!(
            limit,
            LimitText {
                amount: Summand::Column("shelf space"),
                least: both,
                most: both,
                tests,
                per: Some("aisle")
            }
        );
        assert_eq!(LimitText::parse("Count>=1").unwrap().amount, Summand::Count);
        assert_eq!(
            LimitText::parse("\"cost\"<=1").unwrap().amount,
            Summand::Column("cost")
        );
    }

    #[test]
    fn what_is_no_limit_is_refused_with_its_cause() {
        for (text, cause) in [
            ("count", "no <=, >= or ="),
            ("count<5", "in no other way"),
            ("count!=5", "in no other way"),
            ("count<=-1", "negative"),
            ("count<=5 for a=b", "5 for a=b"),
            ("count<=5 where", "5 where"),
            ("count<=5 where a", "is no test"),
            ("count<=5 where per a", "is no test"),
            ("count<=5 per a per b", "per twice"),
            ("units per case<=5", "in quotes"),
            ("count<=5 where a!=b AND c=d", "several tests"),
        ] {
            let error = LimitText::parse(text).unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
