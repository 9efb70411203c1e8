//! Names that another program spoilt before they reached us, and names that are one thing in two spellings.

use std::ops::Range;

use foldhash::HashMap;

use super::{UsedNames, Word, all_words};
use crate::message::{Notes, Remark, quoted, switch};
use crate::text::{Moment, fold_case, is_month};

/// What programs and people write for a missing value.
const PLACEHOLDERS: [&str; 22] = [
    "na",
    "n/a",
    "<na>",
    "#n/a",
    "nan",
    "none",
    "null",
    "\\n",
    "nil",
    "undefined",
    "unknown",
    "(blank)",
    "-",
    "?",
    "#ref!",
    "#value!",
    "#name?",
    "#div/0!",
    "#num!",
    "#null!",
    "#spill!",
    "#calc!",
];

/// What programs write for a value that they cannot print: PowerShell, JavaScript, Power Query and Java.
const UNPRINTED: [&str; 9] = [
    "System.Object[]",
    "System.String[]",
    "System.Collections.",
    "Microsoft.ActiveDirectory.Management.",
    "[object Object]",
    "[List]",
    "[Record]",
    "[Table]",
    "[Ljava.lang.",
];
/// A code of so many digits is long. Beside such codes, a zero or a shorter twin is no code of its own.
const LONG_CODE_DIGITS: usize = 5;

/// Whether a cell is empty, or stands for a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    cell.is_empty() || is_placeholder(cell)
}

fn is_placeholder(word: &str) -> bool {
    word.len() <= 9
        && PLACEHOLDERS
            .iter()
            .any(|placeholder| placeholder.eq_ignore_ascii_case(word))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn note(names: &UsedNames<'_>, notes: &mut Notes) {
    for &word in &names.words {
        note_spoilt(word, "a vertex", notes);
    }
    for word in all_words(&names.sets.key_words) {
        note_spoilt(word, "a hyperedge", notes);
    }
    note_words_among_numbers(names, notes);
    note_dates_among_words(names, notes);
    note_days_among_words(names, notes);
    note_zero_among_codes(names, notes);
    note_twins(names, notes);
}

/// Notes a name that shows its damage by itself. `role` says what it names.
fn note_spoilt(Word { text, line }: Word<'_>, role: &'static str, notes: &mut Notes) {
    let name = || quoted(text);
    if is_placeholder(text) {
        notes.add(role, line, || {
            format!(
                "read {} as the name of {role}, but it looks like a missing value",
                name()
            )
        });
    } else if text.as_bytes().get(1) == Some(&b'.')
        && text.contains("E+")
        && text.parse::<f64>().is_ok()
    {
        notes.add("rounded", line, || {
            let name = name();
            format!("{name} looks like a long id that a spreadsheet rounded, so different ids may have become one")
        });
    } else if text.starts_with(['S', 'M', '['])
        && UNPRINTED.iter().any(|start| text.starts_with(start))
    {
        notes.add("unprinted", line, || {
            let name = name();
            format!("{name} is what a program writes in place of a list, so the names in that list are lost")
        });
    } else if !text.is_ascii() && is_garbled(text) {
        notes.add("garbled", line, || {
            let name = name();
            format!("{name} looks like text that was saved in the wrong encoding, so one name may have become two")
        });
    }
}

/// Whether text has the mark of a lost letter, or the two letters that Windows-1252 makes of one in UTF-8.
fn is_garbled(text: &str) -> bool {
    let is_split_letter =
        |(first, second): (char, char)| first == 'Ã' && ('\u{a1}'..='\u{bf}').contains(&second);
    text.contains('\u{fffd}')
        || text.contains("â€")
        || text.chars().zip(text.chars().skip(1)).any(is_split_letter)
}

fn note_words_among_numbers(names: &UsedNames<'_>, notes: &mut Notes) {
    let odd: Vec<&Word<'_>> = names
        .words
        .iter()
        .filter(|word| !is_digits(word.text))
        .take(21)
        .collect();
    if odd.len() > 20 || 5 * odd.len() > names.count() {
        return;
    }
    for word in odd.iter().filter(|word| !is_placeholder(word.text)) {
        notes.add("word among numbers", word.line, || {
            format!("read {} as a vertex, among numeric ids", quoted(word.text))
        });
    }
}

/// A spreadsheet turns names such as `SEPT2` into dates.
fn note_dates_among_words(names: &UsedNames<'_>, notes: &mut Notes) {
    let is_short_number = |text: &str| matches!(text.len(), 1 | 2) && is_digits(text);
    let is_date = |word: &&Word<'_>| match word.text.split_once(['-', '/']) {
        _ if !(5..=19).contains(&word.text.len()) => false,
        Some((day, month)) if is_short_number(day) && month.len() == 3 => is_month(month),
        Some((month, day)) if is_short_number(day) && month.len() == 3 => is_month(month),
        // Codes such as 10-11-12 would pass for dates too, so a whole date needs its century.
        Some((first, rest))
            if is_digits(first)
                && (first.starts_with("20") && first.len() == 4 || rest.contains("/20")) =>
        {
            Moment::parse(word.text).is_some()
        }
        _ => false,
    };
    let dates: Vec<&Word<'_>> = names.words.iter().filter(is_date).collect();
    if 2 * dates.len() >= names.count() {
        return;
    }
    for word in dates {
        notes.add("date", word.line, || {
            format!(
                "{} looks like a name that a spreadsheet turned into a date",
                quoted(word.text)
            )
        });
    }
}

/// Databases write 0 for a code that they do not know.
fn note_zero_among_codes(names: &UsedNames<'_>, notes: &mut Notes) {
    let is_zeros = |word: &&Word<'_>| {
        word.text.len() >= LONG_CODE_DIGITS && word.text.bytes().all(|byte| byte == b'0')
    };
    let zero = match names.words.iter().find(is_zeros) {
        Some(&word) => word,
        None if names.numbers.first() == Some(&0) => Word {
            text: "0",
            line: None,
        },
        None => return,
    };
    // Codes that are padded to one width may simply count from 0.
    let is_long = |code: &str| {
        code.trim_start_matches('0').len() >= LONG_CODE_DIGITS && code.contains(char::is_numeric)
    };
    let has_long_numbers = names
        .numbers
        .iter()
        .find(|&&number| number > 0)
        .is_none_or(|next| is_long(&next.to_string()));
    let has_long_words = names
        .words
        .iter()
        .all(|word| is_zeros(&word) || is_long(word.text));
    if names.count() > 2 && has_long_numbers && has_long_words {
        notes.once(
            zero.line,
            format!(
                "read \"{}\" as a vertex, but among long codes it looks like a missing value",
                zero.text
            ),
        );
    }
}

/// Where a spreadsheet has turned a name into a date, it may show that as its number of days since 1900.
fn note_days_among_words(names: &UsedNames<'_>, notes: &mut Notes) {
    const YEARS_2000_TO_2039: Range<u32> = 36_526..51_136;
    let are_days = names
        .numbers
        .iter()
        .all(|number| YEARS_2000_TO_2039.contains(number));
    let are_symbols = names
        .words
        .iter()
        .all(|word| word.text.starts_with(char::is_alphabetic));
    if let [first, ..] = names.numbers
        && are_days
        && are_symbols
        && names.numbers.len() < names.words.len()
    {
        let cause = format!(
            "\"{first}\" among words looks like a name that a spreadsheet turned into a date, and that into its number"
        );
        notes.once(None, cause);
    }
}

/// Notes two vertices that may be one.
fn note_twins(names: &UsedNames<'_>, notes: &mut Notes) {
    if let Some((token, line)) = names.sets.words.respelt {
        let name = quoted(&names.sets.words.name(token));
        let cause = format!(
            "{name} is spelt with other Unicode characters here than before, and was read as one name"
        );
        notes.once(line, Remark::aside(cause));
    }
    let mut spellings: HashMap<_, &str> = HashMap::default();
    for &Word { text, line } in &names.words {
        if is_digits(text) {
            let short = text.trim_start_matches('0');
            if short != text && text.len() >= LONG_CODE_DIGITS && names.has(short) {
                notes.add("lost zeros", line, || {
                    let long = quoted(text);
                    format!("{long} and \"{short}\" are two vertices, but a spreadsheet may have dropped the zeros of one")
                });
            }
            continue;
        }
        let first = *spellings.entry(fold_case(text)).or_insert(text);
        if first != text {
            notes.add("case", line, || {
                let cause = format!(
                    "{} and {} differ only by case, and are two vertices",
                    quoted(text),
                    quoted(first)
                );
                Remark::from(cause).remedy([switch("ignore_case")], "they are one")
            });
        }
        if let Some(whole) = text.strip_suffix(".0")
            && is_digits(whole)
            && names.has(whole)
        {
            notes.add("point zero", line, || {
                format!(
                    "{} and \"{whole}\" are two vertices, as names are text",
                    quoted(text)
                )
            });
        }
    }
}
