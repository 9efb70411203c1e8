//! What the name of a column says about its contents.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::text::fold_case;

/// What a column holds, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The key of a hyperedge, such as an order number.
    Edge,
    Vertex,
    /// One end of an edge of a graph.
    Endpoint,
    Start,
    End,
    /// The line that an interval lies on.
    Track,
    Quantity,
    Cost,
    Weight,
    /// A fact about a row, such as its date.
    Detail,
    /// Something that identifies, without saying what.
    Name,
}

/// Where a name has words of several roles the earliest counts: `order date` is a detail, `order item` a vertex.
const WORDS: [(Role, &str); 11] = [
    (Role::Start, "start begin pickup checkin arrival started"),
    (
        Role::End,
        "end stop finish dropoff checkout departure ended",
    ),
    (
        Role::Quantity,
        "quantity qty units menge anzahl cantidad quantité",
    ),
    (Role::Cost, "cost price preis prix precio"),
    (
        Role::Weight,
        "weight profit revenue value count frequency amount total score margin",
    ),
    (
        Role::Detail,
        "date time timestamp day month year status type category unit note comment country city store size measure \
         direction line position rating url datum fecha",
    ),
    (
        Role::Endpoint,
        "source target src dst from to u v head tail",
    ),
    (Role::Track, "track chrom chr chromosome contig seqname"),
    (
        Role::Vertex,
        "vertex vertices node item product sku article ingredient stock part component element member word tag skill \
         material gene feature dependency description artikel produkt produit producto",
    ),
    (
        Role::Edge,
        "edge hyperedge order invoice transaction tid basket cart receipt ticket bill recipe session set group \
         bestellung auftrag rechnung commande pedido",
    ),
    (
        Role::Name,
        "id name key title label code number no index alias canonical customer user client",
    ),
];

impl Role {
    pub(crate) fn of(name: &str) -> Option<Self> {
        // In a path such as `lines.sku` or `Order Lines/Product`, the last part says what the column holds.
        let last = name
            .rsplit_once(['.', '/'])
            .and_then(|(_, last)| Self::of(last));
        if last.is_some_and(|role| role != Self::Name) {
            return last;
        }
        let words = words(name);
        // A long name is a sentence or an item, in which a known word is chance.
        if words.len() > 3 {
            return None;
        }
        let earliest = words.iter().filter_map(|word| rank(word)).min()?;
        let (role, _) = WORDS[earliest];
        Some(role)
    }
}

/// The earliest row of [`WORDS`] that has a word, as it is or before an ending such as `id`.
fn rank(word: &str) -> Option<usize> {
    static RANKS: LazyLock<HashMap<&str, usize>> = LazyLock::new(|| {
        let rows = WORDS.iter().enumerate();
        rows.flat_map(|(rank, (_, known))| known.split(' ').map(move |word| (word, rank)))
            .collect()
    });
    let stems = ["s", "id", "no", "nr", "name"]
        .into_iter()
        .filter_map(|ending| word.strip_suffix(ending));
    let known = stems.filter(|stem| stem.len() > 2).chain([word]);
    known.filter_map(|word| RANKS.get(word).copied()).min()
}

/// The words of `InvoiceNo`, `invoice_no` or `Invoice no.`, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for letter in name.chars().take(64) {
        if letter.is_alphabetic() {
            match words.last_mut() {
                Some(word)
                    if previous.is_alphabetic()
                        && !(previous.is_lowercase() && letter.is_uppercase()) =>
                {
                    word.extend(letter.to_lowercase());
                }
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    words
}

/// A name without case, spaces or punctuation, so that `order_id` finds `Order ID`.
pub(crate) fn loose(name: &str) -> String {
    fold_case(name)
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect()
}

/// A name without its digits, which the columns of a series such as `item1`, `item2` share.
pub(super) fn stem(name: &str) -> String {
    name.chars()
        .filter(|letter| !letter.is_ascii_digit())
        .collect()
}

/// The candidate, if there is exactly one.
pub(crate) fn only<T>(candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let mut candidates = candidates.into_iter();
    let first = candidates.next()?;
    candidates.next().is_none().then_some(first)
}
