//! Lists as programs and shops print them within one cell.

/// How Python, NumPy, R and PostgreSQL open and close a list. Longer ones come first.
const BRACKETS: [(&str, &str); 7] = [
    ("frozenset({", "})"),
    ("list(", ")"),
    ("c(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("(", ")"),
    ("set(", ")"),
];

/// The items of `['a', 'b']`, `['a' 'b']`, `c("a", "b")` or `{a,b}`, or `None` if the cell is no such list.
pub(crate) fn literal_items(cell: &str) -> Option<Vec<String>> {
    let inside = BRACKETS
        .iter()
        .find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    let inside = inside.or((cell == "character(0)").then_some(""))?;
    // NumPy has only spaces between its items.
    let is_spaced = !inside.contains(',')
        && inside
            .chars()
            .all(|own| own.is_ascii_digit() || " .-".contains(own));
    let mut items = Vec::new();
    let mut rest = inside.trim_start();
    while let Some(first) = rest.chars().next() {
        let mut item = String::new();
        if first == '\'' || first == '"' {
            let mut letters = rest[1..].chars();
            loop {
                match letters.next()? {
                    '\\' => item.push(letters.next()?),
                    letter if letter == first => break,
                    letter => item.push(letter),
                }
            }
            rest = letters.as_str();
        } else {
            let end = rest
                .find(if is_spaced { ' ' } else { ',' })
                .unwrap_or(rest.len());
            item = rest[..end].trim().into();
            rest = &rest[end..];
        }
        // A colon or a bracket here belongs to a dictionary or to a list of lists.
        if rest.trim_start().starts_with(':') || "[{(".contains(first) {
            return None;
        }
        items.push(item);
        rest = rest
            .trim_start()
            .strip_prefix(',')
            .unwrap_or(rest)
            .trim_start();
    }
    Some(items)
}

/// An item without the count that a shop writes before or after it: `2 × Mug`, `2x Mug`, `Mug × 2` or `Mug (x2)`.
pub(crate) fn without_count(item: &str) -> &str {
    let name = after_count(item).or_else(|| before_count(item));
    name.map(str::trim)
        .filter(|name| !name.is_empty())
        .unwrap_or(item)
}

/// The name in `2 × Mug` or `2x Mug`.
fn after_count(item: &str) -> Option<&str> {
    let after = item.trim_start_matches(|letter: char| letter.is_ascii_digit());
    if after == item {
        return None;
    }
    ["×", "x ", "X "]
        .iter()
        .find_map(|sign| after.trim_start().strip_prefix(sign))
}

/// The name in `Mug × 2` or `Mug (x2)`.
fn before_count(item: &str) -> Option<&str> {
    let unbracketed = item.strip_suffix(')').unwrap_or(item);
    let signs = if unbracketed == item {
        ["×", " x"]
    } else {
        ["(×", "(x"]
    };
    let before = unbracketed.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if before == unbracketed {
        return None;
    }
    signs
        .iter()
        .find_map(|sign| before.trim_end().strip_suffix(sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_their_programs_print_them() {
        for cell in [
            "['a, b', 'c']",
            "['a, b' 'c']",
            r#"c("a, b", "c")"#,
            r#"{"a, b",c}"#,
            "frozenset({'a, b', 'c'})",
        ] {
            assert_eq!(literal_items(cell).unwrap(), ["a, b", "c"], "{cell}");
        }
        assert_eq!(literal_items("[1 22]").unwrap(), ["1", "22"]);
        assert_eq!(
            ["{'a': 1}", "[[1], [2]]", "['a", "mug (blue)"].map(literal_items),
            [const { None }; 4]
        );
    }

    #[test]
    fn a_count_is_taken_off_but_a_size_is_not() {
        let items = [
            "2 × Mug",
            "2x Mug",
            "Mug × 2",
            "Mug (x2)",
            "Mug x2",
            "4x4 Truck",
            "Box 2",
        ];
        assert_eq!(
            items.map(without_count),
            ["Mug", "Mug", "Mug", "Mug", "Mug", "4x4 Truck", "Box 2"]
        );
    }

    proptest::proptest! {
        #[test]
        fn any_cell_yields_at_most_its_own_text_without_a_panic(cell in r#"[\[\]{}()c'",\\ ×xé1:]{0,12}"#) {
            proptest::prop_assert!(literal_items(&cell).is_none_or(|items| items.len() <= cell.len()));
            proptest::prop_assert!(cell.contains(without_count(&cell)));
        }
    }
}
