//! Sets that are in memory already, and so need no text and no detection.

use super::FoundInput;
use crate::collect::{Sets, Token};
use crate::message::{ReadError, Result};
use crate::source::Listing;
use crate::text::clean;
use crate::{Format, ReadOptions};

pub(crate) fn read(listing: &Listing, options: &ReadOptions) -> Result<FoundInput> {
    let Listing {
        vertices,
        edges,
        starts,
        members,
    } = listing;
    let ends_fit = starts.first() == Some(&0)
        && starts
            .last()
            .is_some_and(|&end| end as usize == members.len());
    if !ends_fit || !starts.is_sorted() || !(edges.is_empty() || edges.len() + 1 == starts.len()) {
        return Err(ReadError::new(
            "the starts must rise from 0 to the number of members, with one name or none for each hyperedge",
        ));
    }
    if !options.edge.is_empty() || options.own_weight_column().is_some() {
        return Err(ReadError::new(
            "these are sets and not a table, so they have no columns",
        ));
    }
    let mut sets = Sets::default();
    for name in vertices.iter().map(|name| clean(name)) {
        if name.is_empty() {
            return Err(ReadError::new("the name of a vertex is blank"));
        }
        sets.declared.push(sets.words.token(&name, 0));
    }
    let token = |&member: &u32| sets.declared.get(member as usize).copied();
    let members: Option<Vec<Token>> = members.iter().map(token).collect();
    sets.members = members.ok_or_else(|| {
        ReadError::new(format!(
            "a member lies beyond the {} vertices",
            vertices.len()
        ))
    })?;
    sets.starts.clone_from(starts);
    sets.keys.reserve_exact(edges.len());
    for name in edges {
        sets.keys.push(sets.key_words.token(&clean(name), 0));
    }
    match options.format {
        None | Some(Format::Lists) => Ok(FoundInput::sets(
            Format::Lists,
            sets,
            "one hyperedge per set",
        )),
        Some(Format::Graph | Format::Neighborhoods | Format::ClosedNeighborhoods)
            if sets.iter().all(|ends| ends.len() == 2) =>
        {
            sets.keys.clear();
            Ok(FoundInput::graph(Format::Graph, sets, "one edge per pair"))
        }
        Some(format) => Err(ReadError::new(format!(
            "these sets cannot be read as {format}"
        ))),
    }
}
