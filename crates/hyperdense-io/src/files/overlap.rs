//! Notes keys that several files have: exports whose periods overlap, or stores that each number their own orders.

use std::path::Path;

use foldhash::HashMap;

use super::join::Joined;
use crate::Source;
use crate::collect::{Sets, Token};
use crate::formats::Body;
use crate::message::{Notes, Remark, quoted, set};

/// Of more hyperedges or parts than this, only those with some of the keys are compared.
const MOST_COMPARED: usize = 1 << 18;

/// A key in a later file that an earlier one has too.
struct SharedKey {
    key: Token,
    earlier_file: usize,
    later_file: usize,
    has_same_items: bool,
}

pub(super) fn note_shared_keys(joined: &Joined, notes: &mut Notes) {
    if joined.ends.len() < 2 {
        return;
    }
    let Some(whole) = &joined.whole else {
        return;
    };
    let Some(sets) = whole.body.sets().filter(|sets| !sets.keys.is_empty()) else {
        return;
    };
    let (shared, later_keys) = shared_keys(sets, joined);
    let same: Vec<&SharedKey> = shared.iter().filter(|own| own.has_same_items).collect();
    let Some(example) = same.first().copied().or(shared.first()) else {
        return;
    };
    let (earlier, _) = &joined.ends[example.earlier_file];
    let (later, _) = &joined.ends[example.later_file];
    let place = format!(
        "{} is in both {} and {}",
        quoted(&sets.key_words.name(example.key)),
        quoted(earlier.name()),
        quoted(later.name())
    );
    let are_parts = matches!(whole.body, Body::Parts(..));
    let folder_column = differing_folder_column(earlier, later);

    if 2 * same.len() >= shared.len() && folder_column.is_none() {
        // The parts of one hyperedge are joined, so there a repeat matters only for what is added up.
        if !are_parts || !sets.weights.is_empty() || !sets.details.needs.is_empty() {
            let cause = format!(
                "{place} with the same items, as where exports overlap, so rows of these files may count twice"
            );
            notes.once(None, cause);
        }
    } else if are_parts
        && 2 * shared.len() >= later_keys
        && (folder_column.is_some() || !is_part_of_a_job(later))
    {
        let mut remark = Remark::from(format!(
            "{place}, as many keys are, and its rows in all files were read as one hyperedge"
        ));
        if let (Some(column), Some(key)) = (folder_column, &whole.edge_column) {
            remark = remark.remedy(
                [set("edge", format!("{column},{key}"))],
                "each folder numbers its own",
            );
        }
        notes.once(None, remark);
    }
}

/// The shared keys among those that were compared, and how many of those the files after the first have.
fn shared_keys(sets: &Sets, joined: &Joined) -> (Vec<SharedKey>, usize) {
    let stride = sets.len().div_ceil(MOST_COMPARED).next_power_of_two() as u64;
    let mut firsts: HashMap<Token, (usize, u64)> = HashMap::default();
    let mut shared = Vec::new();
    let mut later_keys = 0;
    let mut start = 0;
    for (file, &(_, end)) in joined.ends.iter().enumerate() {
        // The sum of the scrambled items stands for a hyperedge, in whatever order its rows come.
        let mut sums: HashMap<Token, u64> = HashMap::default();
        for part in (start..end)
            .filter(|&part| scrambled(sets.keys[part]) & (stride - 1) == 0 && sets.is_named(part))
        {
            let sum = sums.entry(sets.keys[part]).or_default();
            for &item in &sets.members[sets.span(part)] {
                *sum = sum.wrapping_add(scrambled(item));
            }
        }
        if file > 0 {
            later_keys += sums.len();
        }
        for (key, sum) in sums {
            let (earlier_file, earlier_sum) = *firsts.entry(key).or_insert((file, sum));
            if earlier_file != file {
                shared.push(SharedKey {
                    key,
                    earlier_file,
                    later_file: file,
                    has_same_items: earlier_sum == sum,
                });
            }
        }
        start = end;
    }
    shared.sort_unstable_by_key(|own| (own.later_file, own.key));
    (shared, later_keys)
}

/// A fixed hash, so that every run compares the same keys. It is the finalizer of SplitMix64, shortened.
fn scrambled(token: Token) -> u64 {
    let product = (u64::from(token) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let product = (product ^ product >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    product ^ product >> 31
}

/// The name of a column that the folders of two files give different values.
fn differing_folder_column(earlier: &Source, later: &Source) -> Option<String> {
    let own = earlier.folder_columns();
    let (name, _) = later
        .folder_columns()
        .into_iter()
        .find(|column| !own.contains(column))?;
    Some(name)
}

/// Whether Spark or its like wrote a file. Those deal the lines of an order out among their files.
fn is_part_of_a_job(file: &Source) -> bool {
    let name = Path::new(file.name())
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    ["part-", "part.", "data_"]
        .iter()
        .any(|start| name.starts_with(start))
}
