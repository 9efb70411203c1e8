//! How a test such as `quantity>0` is written.

/// Each comparison, with whether it holds of a cell that is below, equal to and above the value. Longer ones come first.
const COMPARISONS: [(&str, [bool; 3]); 8] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", [true, false, true]),
    ("<>", [true, false, true]),
    ("==", [false, true, false]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

pub(crate) const QUOTES: [char; 2] = ['"', '\''];

/// The column that a test names, its comparison, and its value.
pub(crate) fn split_test(test: &str) -> Option<(&str, [bool; 3], &str)> {
    let comparison = |at: usize| {
        COMPARISONS
            .iter()
            .find(|(sign, _)| test[at..].starts_with(sign))
    };
    // A sign within a quoted column is part of its name.
    let quoted_length = QUOTES.iter().find_map(|&quote| {
        let (name, rest) = test.strip_prefix(quote)?.split_once(quote)?;
        let is_closed = COMPARISONS
            .iter()
            .any(|(sign, _)| rest.trim_start().starts_with(sign));
        is_closed.then_some(name.len() + 2)
    });
    let (at, (sign, holds)) = test
        .char_indices()
        .skip_while(|&(at, _)| at < quoted_length.unwrap_or(1))
        .find_map(|(at, _)| Some((at, comparison(at)?)))?;
    let bare = |text| {
        QUOTES
            .iter()
            .find_map(|&quote| str::strip_prefix(text, quote)?.strip_suffix(quote))
            .unwrap_or(text)
    };
    Some((
        bare(test[..at].trim()),
        *holds,
        bare(test[at + sign.len()..].trim()),
    ))
}
