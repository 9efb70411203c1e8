//! When two names are the same, and which is nearest to a misspelt one.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::message::{quoted, quoted_list};

/// The name of a file or a folder without escapes such as `%20`.
pub(crate) fn percent_decoded(name: &str) -> String {
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

/// A name as it is kept: trimmed, and on one line.
#[inline]
pub(crate) fn clean(name: &str) -> Cow<'_, str> {
    // Most names pass this test of their bytes, which is several times faster than decoding them.
    let bytes = name.as_bytes();
    let has_plain_ends = [bytes.first(), bytes.last()]
        .iter()
        .all(|end| end.is_some_and(u8::is_ascii_graphic));
    if has_plain_ends && bytes.iter().all(|&byte| byte >= b' ') {
        name.into()
    } else {
        trimmed_on_one_line(name)
    }
}

fn trimmed_on_one_line(name: &str) -> Cow<'_, str> {
    let name = name.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\0' | '\u{feff}' | '\u{200b}')
    });
    if name.contains(['\r', '\n']) {
        name.replace("\r\n", " ").replace(['\r', '\n'], " ").into()
    } else {
        name.into()
    }
}

/// A clean name as it is compared: in Unicode normal form C, and with plain spaces for no-break ones.
#[inline]
pub(crate) fn normal_form(name: &str) -> Cow<'_, str> {
    let is_fixed_space = |letter: char| matches!(letter, '\u{a0}' | '\u{202f}' | '\u{2007}');
    if name.is_ascii()
        || is_nfc_quick(name.chars()) == IsNormalized::Yes && !name.contains(is_fixed_space)
    {
        return name.into();
    }
    name.nfc()
        .map(|letter| if is_fixed_space(letter) { ' ' } else { letter })
        .collect()
}

/// The normal form without its case. The way through upper case joins `ß` with `SS`, and both sigmas.
pub(crate) fn fold_case(name: &str) -> Cow<'_, str> {
    if !name.is_ascii() {
        normal_form(name)
            .to_uppercase()
            .chars()
            .flat_map(char::to_lowercase)
            .nfc()
            .collect()
    } else if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_ascii_lowercase().into()
    } else {
        name.into()
    }
}

/// A name from anywhere, as it is compared.
pub(crate) fn comparable(name: &str, ignore_case: bool) -> String {
    let name = clean(name);
    if ignore_case {
        fold_case(&name)
    } else {
        normal_form(&name)
    }
    .into_owned()
}

/// Which spellings are the name of one vertex.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Likeness {
    pub(crate) ignore_case: bool,
    /// Whether a curly apostrophe is a straight one, as it is in the words of running text.
    pub(crate) any_apostrophe: bool,
}

impl Likeness {
    /// What the alike spellings of a name have in common.
    pub(crate) fn key(self, name: &str) -> String {
        let key = comparable(name, self.ignore_case);
        if self.any_apostrophe && !key.is_ascii() {
            return key.replace(['\u{2018}', '\u{2019}', '\u{ff07}'], "'");
        }
        key
    }
}

/// The candidate that `name` is most likely a misspelling of, if any is near.
fn nearest(name: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    // The edit distance is quadratic in the length, and nobody types a longer name.
    const LONGEST: usize = 200;
    let name = fold_case(&clean(name)).into_owned();
    let allowed = name.chars().count().div_ceil(3);
    let distance = |candidate: &str| {
        let candidate = fold_case(candidate);
        let is_comparable =
            name.len() <= LONGEST && name.len().abs_diff(candidate.len()) <= 2 * allowed;
        let edits = is_comparable
            .then(|| strsim::osa_distance(&name, &candidate))
            .filter(|&edits| edits <= allowed);
        edits.or_else(|| {
            (name.len() >= 3 && candidate.contains(&name)).then_some(allowed + candidate.len())
        })
    };
    let scored = candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(candidate.as_ref())?, candidate)));
    scored
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate.as_ref().to_owned())
}

/// The end of a message about an unknown name, which is empty if no candidate is near.
pub(crate) fn suggestion(
    name: &str,
    candidates: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    nearest(name, candidates)
        .map(|near| format!("; did you mean {}?", quoted(&near)))
        .unwrap_or_default()
}

/// A message about a name that is not among a few known ones.
pub(crate) fn unknown_name(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = impl AsRef<str>> + Clone,
) -> String {
    let hint = suggestion(name, known.clone());
    let joint = if hint.is_empty() { "; the" } else { " The" };
    format!(
        "there is no {kind} {}{hint}{joint} {kind}s are {}",
        quoted(name),
        quoted_list(known, 20)
    )
}
