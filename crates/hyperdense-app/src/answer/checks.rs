//! The keys of `info` and `verify`.

use hyperdense::{CheckedBound, Question, Status, Verified};

use super::question::question_keys;
use super::{Accepted, CheckVerdict};
use crate::field::{Field, Fields, List, fields};
use crate::input::PosedProblem;

/// How many hyperedges `info` shows.
pub(crate) const FIRST_EDGES: usize = 5;

pub(super) fn info_keys(problem: &PosedProblem) -> Fields<'_> {
    let input = &problem.dataset.input;
    let content = problem.content();
    let size = problem.size();
    let shape = content.shape();
    let mut keys = fields! {
        "question": "info",
        "format": input.format.name(),
        "description": input.description.as_str(),
        "vertices": size.vertices,
        "edges": size.edges,
        "distinct_edges": shape.distinct_edges,
        "rank": shape.rank,
        "incidences": shape.incidences,
        "total_cost": size.cost,
        "total_weight": size.weight,
        "capacity": input.capacity,
    };
    if let Some(intervals) = problem.intervals() {
        let tracks = List::of(intervals.track_names(), String::as_str);
        keys.push(("tracks", tracks.into()));
    }
    if let Some(column) = problem.dataset.part_column() {
        keys.extend(
            fields! { "by": column, "parts": List::of(&input.parts, |(name, _)| name.as_str()) },
        );
    }
    let sample = move |edge| {
        let vertices = problem.vertices(content.members(edge));
        fields! { "edge": content.edge(edge), "weight": content.weight(edge), "vertices": vertices }
    };
    keys.extend(fields! {
        "first_edges": List::new(size.edges.min(FIRST_EDGES), move |edge| sample(edge as u32)),
    });
    keys
}

pub(super) fn verdict_keys(verdict: &CheckVerdict) -> Fields<'_> {
    let Accepted {
        verified,
        unchecked,
        held_out,
        points,
        parts,
    } = match verdict {
        Ok(accepted) => accepted,
        Err((fault, reason)) => {
            return fields! { "valid": false, "fault": fault.name(), "reason": reason.as_str() };
        }
    };

    let mut keys = fields! { "valid": true };
    keys.extend(question_keys(verified.question));
    keys.extend(fields! {
        "conditions": condition_keys(verified),
        "held_out": *held_out,
        "status": verified.status.name(),
        "checked": fields! {
            "feasibility": verified.feasibility,
            "value": verified.value,
            "bound": verified.bound.is_some() || has_exact_layers(verified),
        },
        "bound": bound(verified),
        "unchecked_bound": verified.unchecked_bound,
        "unchecked": List::of(unchecked, String::as_str),
    });
    let point = |own: &Verified| {
        let proved = fields! { "status": own.status.name(), "bound": bound(own) };
        question_keys(own.question)
            .into_iter()
            .skip(1)
            .chain(proved)
            .collect::<Fields>()
    };
    if *parts > 0 {
        keys.push(("parts", (*parts).into()));
    }
    if !points.is_empty() {
        keys.push(("points", List::of(points, point).into()));
    }
    keys
}

fn condition_keys(verified: &Verified) -> Fields<'_> {
    let mut conditions = fields! {
        "have": verified.have,
        "exclude": verified.exclude,
        "require": verified.require,
        "include": verified.include,
        "limits": verified.limits,
    };
    if verified.connected {
        conditions.push(("connected", true.into()));
    }
    if let Some(hops) = verified.hops {
        conditions.push(("hops", u64::from(hops).into()));
    }
    conditions
}

fn bound<'a>(verified: &Verified) -> Field<'a> {
    match verified.bound {
        Some(CheckedBound::Objective(bound)) => Field::Exact(bound),
        fraction => fraction.map(|fraction| fraction.to_string()).into(),
    }
}

/// The proof of layers has no number for a bound. It shows that none of them can be split.
pub(crate) fn has_exact_layers(verified: &Verified) -> bool {
    verified.question == Question::Layers && verified.status == Status::Optimal
}
