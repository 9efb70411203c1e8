//! The conditions under which an answer must do without some vertices of another.

use crate::error::{Cause, Error};
use crate::model::{Decimal, Limit};
use crate::solve::AnyInstance;
use crate::terms::Conditions;

/// Adds the condition that at most `most` of these distinct vertices are chosen.
pub(super) fn keep_at_most(conditions: &mut Conditions, vertices: &[u32], most: usize) {
    let mut counted = Vec::new();
    for &vertex in vertices {
        // Excluding is quicker to solve than a row is, but a vertex of which copies are owned cannot be excluded.
        if most == 0 && !conditions.have_copies.contains(&vertex) {
            conditions.exclude.push(vertex);
        } else {
            counted.push((vertex, Decimal::ONE));
        }
    }
    if !counted.is_empty() {
        conditions.limits.push(Limit {
            counts_once: true,
            ..Limit::at_most("vertices of an earlier answer", counted, most as u64)
        });
    }
}

/// The instance under such conditions, or `None` if they exclude what every answer has.
pub(super) fn narrowed<'a>(
    instance: &AnyInstance<'a>,
    conditions: Conditions,
) -> Result<Option<AnyInstance<'a>>, Error> {
    // The instance has excluded the far vertices already.
    match instance.under(Conditions {
        hops: None,
        ..conditions
    }) {
        Err(Error::Refused {
            cause: Cause::RequiredButExcluded { .. } | Cause::IncludedAndExcluded { .. },
            ..
        }) => Ok(None),
        other => other.map(Some),
    }
}

/// A rising list of vertices, with each only once.
pub(super) fn distinct(copies: &[u32]) -> Vec<u32> {
    let mut vertices = copies.to_vec();
    vertices.dedup();
    vertices
}
