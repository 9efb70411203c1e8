//! Rewrites a solver's proof in the canonical numbering. The checker trusts nothing that is done here.

use super::canonical::Canonical;
use crate::model::Incidence;
use crate::proof::{Step, Steps};

/// The steps in canonical numbers, or `None` if they are not about this input.
///
/// Only steps on the input itself change. A reduced problem is numbered by its classes.
pub(super) fn renumbered(steps: &Steps, input: &Incidence, canonical: &Canonical) -> Option<Steps> {
    let mut reader = steps.iter();
    let mut written = Vec::new();
    let mut reduced = false;
    // For each branch that is still to come, whether it is on a reduced problem.
    let mut waiting = Vec::new();
    while !reduced || waiting.contains(&false) {
        let Some(step) = reader.next().transpose().ok()? else {
            break;
        };
        written.push(if reduced {
            step.clone()
        } else {
            renumbered_step(&step, input, canonical)?
        });
        match step {
            Step::Reduce { .. } | Step::ReduceLimits { .. } => reduced = true,
            Step::Branch { .. } => waiting.push(reduced),
            Step::Close { .. } | Step::CloseLimits { .. } | Step::ClosePartners { .. } => {
                reduced = waiting.pop().unwrap_or(false)
            }
            _ => {}
        }
    }
    Some(written.into_iter().collect::<Steps>().then(&reader.rest()))
}

fn renumbered_step(step: &Step, input: &Incidence, canonical: &Canonical) -> Option<Step> {
    let vertex = |vertex: u32| canonical.vertex_numbers.get(vertex as usize).copied();
    let vertices = |list: &[u32]| {
        list.iter()
            .copied()
            .map(vertex)
            .collect::<Option<Vec<u32>>>()
    };
    Some(match step {
        Step::Reduce {
            vertex_classes,
            edge_classes,
        } => Step::Reduce {
            vertex_classes: scattered(vertex_classes, &canonical.vertex_numbers)?,
            edge_classes: scattered(edge_classes, &canonical.edge_numbers)?,
        },
        Step::Shares {
            scale,
            skips,
            shares,
        } => {
            let mut placed: Vec<_> = incidences(skips, input, canonical)?
                .into_iter()
                .zip(shares.iter().copied())
                .collect();
            placed.sort_unstable_by_key(|&(incidence, _)| incidence);
            Step::shares(*scale, placed)
        }
        Step::Fix { price, take, drop } => Step::Fix {
            price: *price,
            take: vertices(take)?,
            drop: vertices(drop)?,
        },
        Step::Branch {
            vertex: split,
            take_first,
        } => Step::Branch {
            vertex: vertex(*split)?,
            take_first: *take_first,
        },
        Step::ReduceLimits {
            vertex_classes,
            edge_classes,
        } => Step::ReduceLimits {
            vertex_classes: scattered(vertex_classes, &canonical.vertex_numbers)?,
            edge_classes: scattered(edge_classes, &canonical.edge_numbers)?,
        },
        Step::FixLimits { prices, take, drop } => Step::FixLimits {
            prices: prices.clone(),
            take: vertices(take)?,
            drop: vertices(drop)?,
        },
        Step::Close { .. } | Step::CloseLimits { .. } => step.clone(),
        Step::ClosePartners { scale, shares } => {
            let entry = |&(edge, earner, partner, share): &(u32, u32, u32, u64)| {
                Some((
                    *canonical.edge_numbers.get(edge as usize)?,
                    vertex(earner)?,
                    vertex(partner)?,
                    share,
                ))
            };
            Step::ClosePartners {
                scale: *scale,
                shares: shares.iter().map(entry).collect::<Option<_>>()?,
            }
        }
        _ => return None,
    })
}

/// Each value, moved to its new number.
fn scattered(values: &[u32], numbers: &[u32]) -> Option<Vec<u32>> {
    let mut moved = vec![0; numbers.len()];
    for (&value, &number) in values.iter().zip(numbers) {
        moved[number as usize] = value;
    }
    (values.len() == numbers.len()).then_some(moved)
}

/// The canonical numbers of the incidences that the skips reach.
fn incidences(skips: &[u32], input: &Incidence, canonical: &Canonical) -> Option<Vec<u32>> {
    let old = input.by_edge();
    let new = canonical.incidence.by_edge();
    let mut numbers = Vec::with_capacity(skips.len());
    let mut next = 0;
    let mut edge = 0;
    for &skip in skips {
        let incidence = next + skip as usize;
        next = incidence + 1;
        let vertex = canonical.vertex_numbers[*old.items.get(incidence)? as usize];
        while old.starts[edge + 1] as usize <= incidence {
            edge += 1;
        }
        let row = canonical.edge_numbers[edge];
        let position = new.row(row).binary_search(&vertex).ok()?;
        numbers.push(new.starts[row as usize] + position as u32);
    }
    Some(numbers)
}
