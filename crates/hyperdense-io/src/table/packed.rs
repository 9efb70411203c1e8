//! An order line that a shop packs into one cell, as in `name:Mug|sku:M-1|quantity:2`.

use super::Role;

/// The item of such a line, or `None` if the text is none. Read whole, each quantity would make another item.
pub(crate) fn packed_name(text: &str) -> Option<&str> {
    if !text.contains([':', '=']) {
        return None;
    }
    let separator = ['|', ';', ',']
        .into_iter()
        .find(|&mark| text.contains(mark))?;
    let mut has_quantity = false;
    let mut best: Option<(usize, &str)> = None;
    for field in text.split(separator) {
        let Some((key, value)) = field.split_once([':', '=']) else {
            continue;
        };
        let key = key.trim().to_lowercase();
        let value = value.trim();
        let role = Role::of(&key);
        has_quantity |= role == Some(Role::Quantity);
        // The variants of a product share its id, and differ in their SKU and their name.
        let rank = match role {
            _ if value.is_empty() => continue,
            Some(Role::Vertex) if key.contains("sku") => 0,
            Some(Role::Vertex | Role::Name) if !key.ends_with("id") => 1,
            Some(Role::Vertex) => 2,
            _ => continue,
        };
        if best.is_none_or(|(best_rank, _)| rank < best_rank) {
            best = Some((rank, value));
        }
    }
    let (_, name) = best?;
    has_quantity.then_some(name)
}
