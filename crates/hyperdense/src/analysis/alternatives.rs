//! Further answers, each of which differs from all before it.
//!
//! To differ from an earlier answer is a row of the limits: at most so many of its vertices may be chosen. Each row only
//! narrows the choice, so the bound of one answer holds for all later ones.

use std::time::Instant;

use super::leave_out::{distinct, keep_at_most, narrowed};
use crate::error::{Cause, Error};
use crate::run::{Goal, Meter};
use crate::solve::{AnyInstance, select_up_to};
use crate::terms::{Differ, Settings, Solution, StopReason};

/// What [`Model::alternatives`](crate::Model::alternatives) returns.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Alternatives {
    /// The further answers. The bound and the status of each are those among the answers that differ from all before it.
    pub solutions: Vec<Solution>,
    /// Whether it is proved that there are no more. If not, and there are fewer than were asked for, a limit was reached.
    pub is_exhausted: bool,
}

pub(crate) fn alternatives(
    instance: &AnyInstance,
    goal: Goal,
    first: &Solution,
    count: usize,
    differ: Differ,
    settings: &Settings,
) -> Result<Alternatives, Error> {
    let started = Instant::now();
    if instance.listed().is_none() {
        return Err(Cause::not_with("intervals", "alternatives").into());
    }
    let is_kept = kept_by_all(instance);
    let mut conditions = instance.conditions().clone();
    let mut found = Alternatives::default();
    while found.solutions.len() < count {
        let earlier = found.solutions.last().unwrap_or(first);
        let (vertices, left_out) = to_leave_out(&earlier.vertices, differ, &is_kept);
        let Some(most) = vertices.len().checked_sub(left_out) else {
            found.is_exhausted = true;
            break;
        };
        keep_at_most(&mut conditions, &vertices, most);
        let Some(differing) = narrowed(instance, conditions.clone())? else {
            found.is_exhausted = true;
            break;
        };

        let share = 1.0 / (count - found.solutions.len()) as f64;
        let mut own = settings.remaining(started).portion(share);
        own.work_limit = settings.work_limit.map(|limit| limit / count as u64);
        own.certify = false;
        own.start = without_the_least_missed(instance, &earlier.vertices, left_out, &is_kept, &own);
        let known_bound = goal.units(instance.units(), earlier.bound);
        let mut solution = select_up_to(&*differing, goal, Some(known_bound), &own)?;

        // An answer that completes nothing is no alternative.
        if !solution.status.has_answer()
            || solution.vertices.is_empty()
            || solution.weight.units() == 0
        {
            found.is_exhausted = solution.stop_reason == StopReason::Proved;
            break;
        }
        solution.limits.truncate(first.limits.len());
        let is_interrupted = solution.stop_reason == StopReason::Interrupted;
        found.solutions.push(solution);
        if is_interrupted
            || settings
                .time_limit
                .is_some_and(|limit| started.elapsed() >= limit)
        {
            break;
        }
    }
    Ok(found)
}

/// The vertices of an `earlier` answer that count towards differing from it, and how many of them must be left out.
fn to_leave_out(earlier: &[u32], differ: Differ, is_kept: &[bool]) -> (Vec<u32>, usize) {
    let mut vertices = distinct(earlier);
    let left_out = match differ {
        Differ::By(count) => count.get() as usize,
        Differ::All => {
            vertices.retain(|&vertex| !is_kept[vertex as usize]);
            vertices.len().max(1)
        }
    };
    (vertices, left_out)
}

/// For each vertex, whether it is included, in a required hyperedge, or a prerequisite of such a vertex.
fn kept_by_all(instance: &AnyInstance) -> Vec<bool> {
    let graph = &instance.units().incidence;
    let conditions = instance.conditions();
    let mut is_kept = graph.mark(&conditions.include);
    for &vertex in conditions
        .require
        .iter()
        .flat_map(|&edge| graph.members(edge))
    {
        is_kept[vertex as usize] = true;
    }
    instance.units().mark_prerequisites(&mut is_kept);
    is_kept
}

/// A start that differs enough from an answer: the answer without the `count` vertices that it misses least.
fn without_the_least_missed(
    instance: &AnyInstance,
    vertices: &[u32],
    count: usize,
    is_kept: &[bool],
    settings: &Settings,
) -> Vec<u32> {
    let mut meter = Meter::new(settings, Instant::now());
    let Some(mut margins) = instance.margins(vertices, &mut meter) else {
        return Vec::new();
    };
    margins
        .losses
        .sort_by_key(|&(vertex, loss)| (is_kept[vertex as usize], loss));
    let mut leaving: Vec<u32> = margins
        .losses
        .iter()
        .take(count)
        .map(|&(vertex, _)| vertex)
        .collect();
    leaving.sort_unstable();
    let mut start = vertices.to_vec();
    start.retain(|vertex| leaving.binary_search(vertex).is_err());
    start
}
