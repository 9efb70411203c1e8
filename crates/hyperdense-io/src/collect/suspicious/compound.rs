//! Names that hold more than one name: a list, a choice, a label, a count, a version or punctuation.

use foldhash::HashMap;

use super::{UsedNames, Word};
use crate::ReadOptions;
use crate::message::{Notes, Remark, quoted, set};
use crate::text::{has_paired_brackets, list_mark, split_label, without_count};

/// What holds of many names shows among so many.
const SAMPLE_WORDS: usize = 1000;

pub(super) fn note(names: &UsedNames<'_>, options: &ReadOptions, notes: &mut Notes) {
    let sample = &names.words[..names.words.len().min(SAMPLE_WORDS)];
    let remarks = [
        running_text(sample, names),
        lists(sample, names),
        choices(sample, names),
        labels(sample, names),
        broken_brackets(sample),
        counts(sample, options),
        versions(sample),
    ];
    for (word, remark) in remarks.into_iter().flatten() {
        notes.once(word.line, remark);
    }
}

/// A name that shows a pattern, and what to say of it.
type Suspect<'a> = Option<(Word<'a>, Remark)>;

/// Whole sentences of a script without spaces, or words with their punctuation.
fn running_text<'a>(sample: &[Word<'a>], names: &UsedNames<'_>) -> Suspect<'a> {
    for (marks, tokens) in [
        (&['。', '！', '？', '，'][..], "characters"),
        (&['.', '!', '?'], "words"),
    ] {
        let is_prose = |word: &&Word<'_>| {
            word.text
                .strip_suffix(marks)
                .is_some_and(|rest| rest.len() > 2 && rest.ends_with(char::is_alphabetic))
        };
        let mut prose = sample.iter().filter(is_prose);
        if let Some(&word) = prose.next()
            && 8 * prose.count() >= names.count().min(SAMPLE_WORDS)
        {
            let remark = Remark::from(format!(
                "read {} as one vertex, with its punctuation",
                quoted(word.text)
            ));
            return Some((
                word,
                remark.remedy([set("tokens", tokens)], "this is running text"),
            ));
        }
    }
    None
}

/// Cells with several items, where no hyperedge has more than one cell.
fn lists<'a>(sample: &[Word<'a>], names: &UsedNames<'_>) -> Suspect<'a> {
    const MARKS: [char; 3] = [';', '|', ','];
    if names.sets.members.len() > names.sets.len() {
        return None;
    }
    let numbers: Vec<String> = names
        .numbers
        .iter()
        .take(SAMPLE_WORDS)
        .map(ToString::to_string)
        .collect();
    let cells: Vec<&str> = sample
        .iter()
        .map(|word| word.text)
        .chain(numbers.iter().map(String::as_str))
        .collect();
    let marked = cells.iter().filter(|cell| cell.contains(MARKS));
    let mark = match list_mark(&cells) {
        Some(mark) => mark,
        None if 4 * marked.count() > cells.len() => MARKS
            .into_iter()
            .find(|&mark| cells.iter().any(|cell| cell.contains(mark)))?,
        None => return run_together(sample, names),
    };
    let word = *sample.iter().find(|word| word.text.contains(mark))?;
    let remark = Remark::from(format!("read {} as one vertex", quoted(word.text)));
    Some((word, remark.remedy([set("split", mark)], "it is several")))
}

/// Names such as `Mug Wool sock`, which start or end with other names. A line break within a cell is read as a space.
fn run_together<'a>(sample: &[Word<'a>], names: &UsedNames<'_>) -> Suspect<'a> {
    let is_joined = |word: &&Word<'_>| {
        let mut spaces = word.text.match_indices(' ').take(10);
        spaces
            .any(|(place, _)| names.has(&word.text[..place]) || names.has(&word.text[place + 1..]))
    };
    let mut joined = sample.iter().filter(is_joined);
    let word = *joined.next()?;
    let cause = format!(
        "read {} as one vertex, but it looks like several; if line breaks part them, put semicolons in their place",
        quoted(word.text)
    );
    let remark = Remark::from(cause).remedy([set("split", ';')], "you have done that");
    (4 * joined.count() >= sample.len()).then_some((word, remark))
}

/// Names such as `lemon or lime`, of whose parts one is a vertex too.
fn choices<'a>(sample: &[Word<'a>], names: &UsedNames<'_>) -> Suspect<'a> {
    for joint in [" or ", " OR ", " oder ", " ou ", " | ", "|"] {
        let is_vertex = |part: &str| names.has(part.trim_matches([' ', '(', ')']));
        let is_choice =
            |word: &&Word<'_>| word.text.contains(joint) && word.text.split(joint).any(is_vertex);
        // Where each hyperedge has one cell, a bar rather parts a list.
        let may_be_list = joint.contains('|') && names.sets.members.len() <= names.sets.len();
        if let Some(&word) = sample.iter().find(is_choice)
            && !may_be_list
        {
            let remark = Remark::from(format!("read {} as one vertex", quoted(word.text)));
            return Some((
                word,
                remark.remedy([set("any_of", joint)], "it is a choice"),
            ));
        }
    }
    None
}

/// Names such as `Crepes: flour`, with which each hyperedge starts, and whose end is a vertex too.
fn labels<'a>(sample: &[Word<'a>], names: &UsedNames<'_>) -> Suspect<'a> {
    let sets = names.sets;
    let is_labelled_item = |word: &&Word<'_>| {
        split_label(word.text).is_some_and(|(_, item)| item.is_empty() || names.has(item))
    };
    let word = *sample.iter().find(is_labelled_item)?;
    let starts_with_label = |members: &&[u32]| {
        let mut labelled = members
            .iter()
            .map(|&token| sets.words.word(token).and_then(split_label).is_some());
        labelled.next() == Some(true) && !labelled.any(|is_labelled| is_labelled)
    };
    let edges = sets.len().min(SAMPLE_WORDS);
    let labelled = sets.iter().take(edges).filter(starts_with_label).count();
    let (mark, _) = split_label(word.text)?;
    let cause = format!(
        "read {} as one vertex, but what stands before the \"{mark}\" looks like a label",
        quoted(word.text)
    );
    (labelled > 1 && 10 * labelled >= 9 * edges).then(|| (word, cause.into()))
}

/// Names such as `{2` and `7}`, which a separator within brackets has made.
fn broken_brackets<'a>(sample: &[Word<'a>]) -> Suspect<'a> {
    let broken = || {
        sample
            .iter()
            .filter(|word| word.text.len() > 1 && !has_paired_brackets(word.text))
    };
    // A name that was cut to a length opens a bracket too, but then no other closes one.
    let closes = |word: &&Word<'_>| {
        word.text.ends_with([')', ']', '}']) && !word.text.contains(['(', '[', '{'])
    };
    let opening = *broken().find(|word| word.text.contains(['(', '[', '{']))?;
    let closing = broken().find(closes)?;
    let cause = format!(
        "{} and {} are vertices, as if a separator within brackets had cut one name or one list apart",
        quoted(opening.text),
        quoted(closing.text)
    );
    Some((opening, cause.into()))
}

/// Names such as `4 Moss Toad` beside `3 Moss Toad`, in files that are lists. Elsewhere such a number is mostly a size.
fn counts<'a>(sample: &[Word<'a>], options: &ReadOptions) -> Suspect<'a> {
    let after_count = |text: &'a str| {
        let (count, name) = text.split_once(' ')?;
        count.trim_end_matches('x').parse::<u8>().ok().map(|_| name)
    };
    let name = |text: &'a str| {
        after_count(text).or(Some(without_count(text)).filter(|&name| name != text))
    };
    if !options.each_file
        || 2 * sample.iter().filter_map(|word| name(word.text)).count() <= sample.len()
    {
        return None;
    }
    let [first, second] = twins(sample, name)?;
    let mut remark = Remark::from(format!(
        "{} and {} are two vertices, but differ only in a count",
        quoted(first.text),
        quoted(second.text)
    ));
    if options.vertex.is_empty() && after_count(first.text).is_some() {
        let names = vec![set("separator", "first-space"), set("vertex", 2)];
        let copies = [&names[..], &[set("copies_column", 1)]].concat();
        remark = remark
            .remedy(names, "the counts do not matter")
            .remedy(copies, "they are copies");
    }
    Some((second, remark))
}

/// Names such as `elm==2.0` beside `elm>=1.4` or `elm`.
fn versions<'a>(sample: &[Word<'a>]) -> Suspect<'a> {
    let version_start = |text: &str| {
        let start = text.get(1..)?.find(['=', '<', '>', '~', '^', '@', '!'])? + 1;
        let version =
            text[start..].trim_start_matches(['=', '<', '>', '~', '^', '@', '!', ' ', 'v']);
        // `size=3` is an attribute with its value, and `ann@9.org` an address.
        let is_comparison = ["==", ">=", "<=", "~=", "!="]
            .iter()
            .any(|sign| text[start..].starts_with(sign));
        let is_dotted = version
            .split('.')
            .take(2)
            .filter(|part| part.starts_with(|digit: char| digit.is_ascii_digit()))
            .count()
            == 2;
        let is_version = version.starts_with(|digit: char| digit.is_ascii_digit())
            && (is_comparison || is_dotted && !text[start..].starts_with('='));
        is_version.then_some(start)
    };
    sample
        .iter()
        .find(|word| version_start(word.text).is_some())?;
    let [first, second] = twins(sample, |text| {
        Some(text[..version_start(text).unwrap_or(text.len())].trim_end_matches([' ', '(']))
    })?;
    let cause = format!(
        "{} and {} are two vertices, but differ only in a version",
        quoted(first.text),
        quoted(second.text)
    );
    Some((second, cause.into()))
}

/// The first two names that have the same stem.
fn twins<'a>(
    sample: &[Word<'a>],
    stem: impl Fn(&'a str) -> Option<&'a str>,
) -> Option<[Word<'a>; 2]> {
    let mut firsts = HashMap::default();
    for &word in sample {
        if let Some(stem) = stem(word.text)
            && let Some(first) = firsts.insert(stem, word)
        {
            return Some([first, word]);
        }
    }
    None
}
