//! Rows of a table that are no data.

use crate::text::is_number;

const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "total général",
    "totale",
    "totaal",
    "total general",
];

#[inline]
pub(crate) fn repeats_header(header: &[String], fields: &[impl AsRef<str>]) -> bool {
    fields.len() == header.len()
        && fields
            .iter()
            .zip(header)
            .all(|(field, name)| field.as_ref().eq_ignore_ascii_case(name))
}

#[inline]
pub(crate) fn is_total(label: &str) -> bool {
    TOTALS
        .iter()
        .any(|word| word.eq_ignore_ascii_case(label.trim_end_matches(':')))
}

/// Whether a row is the word for a total and then only numbers.
#[inline]
pub(crate) fn is_sum(fields: &[impl AsRef<str>]) -> bool {
    let mut filled = fields
        .iter()
        .map(AsRef::as_ref)
        .filter(|field| !field.is_empty());
    let is_label = |label: &str| is_total(label) || label.starts_with("Total for ");
    filled.next().is_some_and(is_label) && filled.all(is_number)
}
