//! The JSON of `info` and `verify`.

use std::io;

use hyperdense::CheckedBound;
use hyperdense_io::Data;
use serde::Serialize;

use super::put_question;
use super::values::{Each, Edge, Exact, Object, Vertices};
use crate::ask::{Problem, Verdict};
use crate::render::facts::{first_edges, shape};

#[derive(Serialize)]
struct Sample<'a> {
    edge: Edge<'a>,
    weight: Exact,
    vertices: Vertices<'a>,
}

pub(super) fn put_info(object: &mut Object, problem: &Problem) -> io::Result<()> {
    let (input, size) = (&problem.dataset.input, problem.size());
    let (distinct_edges, rank, incidences) = shape(&input.data);
    object.put("question", "info")?;
    object.put("format", input.format.name())?;
    object.put("description", &input.description)?;
    object.put("vertices", size.vertices)?;
    object.put("edges", size.edges)?;
    object.put("distinct_edges", distinct_edges)?;
    object.put("rank", rank)?;
    object.put("incidences", incidences)?;
    object.put("total_cost", Exact(size.cost))?;
    object.put("total_weight", Exact(size.weight))?;
    object.put("capacity", input.capacity.map(Exact))?;
    if let Data::Intervals(intervals) = &input.data {
        object.put("tracks", intervals.track_names())?;
    }
    let first = first_edges(&input.data);
    let samples = (0..).zip(&first).map(|(edge, vertices)| Sample {
        edge: Edge(problem, edge),
        weight: Exact(problem.weight(edge)),
        vertices: Vertices(problem, vertices),
    });
    object.put("first_edges", Each(samples))?;
    object.put("notes", Each(input.notes.iter().map(ToString::to_string)))
}

#[derive(Serialize)]
struct Checked {
    feasibility: bool,
    value: bool,
    bound: bool,
}

#[derive(Serialize)]
struct Conditions {
    have: usize,
    exclude: usize,
    require: usize,
}

pub(super) fn put_verdict(object: &mut Object, verdict: &Verdict) -> io::Result<()> {
    object.put("valid", verdict.is_ok())?;
    let verified = match verdict {
        Ok(verified) => verified,
        Err((fault, reason)) => return object.put("fault", fault.name()).and_then(|()| object.put("reason", reason)),
    };
    put_question(object, verified.question)?;
    object
        .put("conditions", Conditions { have: verified.have, exclude: verified.exclude, require: verified.require })?;
    object.put("status", verified.status.name())?;
    let (feasibility, value, bound) = (verified.feasibility, verified.value, verified.bound.is_some());
    object.put("checked", Checked { feasibility, value, bound })?;
    match verified.bound {
        Some(CheckedBound::Objective(bound)) => object.put("bound", Exact(bound))?,
        fraction => object.put("bound", fraction.map(|fraction| fraction.to_string()))?,
    }
    object.put("unchecked_bound", verified.unchecked_bound.map(Exact))
}
