//! Cells that hold several items with a mark between them.

use foldhash::{HashMap, HashSet};

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

/// Takes the parts between the marks. A mark within brackets, as in `Clamps (bar, spring)`, belongs to its name.
pub(crate) fn split_outside_brackets<'a>(text: &'a str, mark: char, mut take: impl FnMut(&'a str)) {
    if !text.contains(OPENING) || !has_paired_brackets(text) {
        for part in text.split(mark) {
            take(part);
        }
        return;
    }
    let mut depth = 0;
    let mut start = 0;
    for (position, letter) in text.char_indices() {
        if letter == mark && depth == 0 {
            take(&text[start..position]);
            start = position + mark.len_utf8();
        } else {
            depth += nesting(letter);
        }
    }
    take(&text[start..]);
}

/// Whether each bracket that opens also closes.
pub(crate) fn has_paired_brackets(text: &str) -> bool {
    let mut depth = 0;
    for letter in text.chars() {
        depth += nesting(letter);
        if depth < 0 {
            return false;
        }
    }
    depth == 0
}

fn nesting(letter: char) -> i32 {
    i32::from(OPENING.contains(&letter)) - i32::from(CLOSING.contains(&letter))
}

/// The mark after the label of a text such as `Crepes: flour`, and the item after that.
pub(crate) fn split_label(text: &str) -> Option<(&'static str, &str)> {
    let parts = |mark: &'static str| {
        let (label, item) = text.split_once(mark)?;
        (!label.is_empty()).then(|| (mark.trim(), item.trim()))
    };
    [":", "=>", "->", "=", " - "].into_iter().find_map(parts)
}

/// The mark at which some cells are lists, if they are.
///
/// The items of lists recur, alone or at other places in other cells. The parts of names such as `Mug, blue` recur too,
/// but each keeps its distance from one end. Where several marks make lists, the one that is rarest within names counts.
pub(crate) fn list_mark(cells: &[&str]) -> Option<char> {
    [';', '|', ',', '+', ' ']
        .into_iter()
        .find(|&mark| are_lists(cells, mark))
}

fn are_lists(cells: &[&str], mark: char) -> bool {
    let distinct: HashSet<&str> = cells.iter().copied().collect();
    if 4 * distinct.iter().filter(|cell| cell.contains(mark)).count() < distinct.len() {
        return false;
    }
    // For each item, the places at which it stands, counted from the start and from the end.
    let mut places: HashMap<&str, Vec<[usize; 2]>> = HashMap::default();
    for cell in distinct {
        let mut items = Vec::new();
        split_outside_brackets(cell, mark, |item| items.push(item.trim()));
        items.retain(|item| !item.is_empty());
        for (place, item) in items.iter().enumerate() {
            places
                .entry(item)
                .or_default()
                .push([place, items.len() - place]);
        }
    }
    // Words move about in titles too, so a space parts only codes.
    let is_code =
        |item: &&str| item.len() > 2 && item.contains(|letter: char| letter.is_ascii_digit());
    if mark == ' ' && !places.keys().all(is_code) {
        return false;
    }
    let moves = |own: &&Vec<[usize; 2]>| {
        let stands_alone = own.len() > 1 && own.contains(&[0, 1]);
        stands_alone
            || [0, 1]
                .iter()
                .all(|&side| own.iter().any(|place| place[side] != own[0][side]))
    };
    let moving: usize = places.values().filter(moves).map(Vec::len).sum();
    let all: usize = places.values().map(Vec::len).sum();
    moving > 0 && 2 * moving >= all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_within_brackets_parts_nothing() {
        let parts = |text| {
            let mut parts = Vec::new();
            split_outside_brackets(text, ',', |part| parts.push(part));
            parts
        };
        assert_eq!(parts("a,b (c, [d,e]),f"), ["a", "b (c, [d,e])", "f"]);
        assert_eq!(parts("a :(,b"), ["a :(", "b"]);
    }

    #[test]
    fn lists_are_told_from_names_that_have_parts() {
        assert_eq!(list_mark(&["x,a;x,b", "x,b", "x,a;x,c;x,b"]), Some(';'));
        assert_eq!(
            list_mark(&["701 702", "701", "703 702 701", "702"]),
            Some(' ')
        );
        assert_eq!(list_mark(&["Mug, blue", "Mug, red", "Cap, red"]), None);
        assert_eq!(list_mark(&["red mug", "mug", "big red mug"]), None);
    }
}
