//! The library's random inputs, as lists of tuples. What is `None` keeps the library's default.

use hyperdense::generate::{self, Size};
use hyperdense::{Hypergraph, Segment};
use hyperdense_app::Failure;
use pyo3::prelude::*;

use crate::worker;

/// The numbers that the vertices of a hyperedge have for names.
type NumberedSet = Vec<u32>;

/// A track, a start and an end.
type NamedInterval = (String, i64, i64);

/// The settings that a dictionary of keywords gives for `random` and `planted`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct UniformKeywords {
    vertices: Option<u32>,
    rank: Option<u32>,
    edges: Option<u32>,
    log_density: Option<f64>,
    planted_vertices: Option<u32>,
    planted_edges: Option<u32>,
    planted_log_density: f64,
    seed: u64,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct OrdersKeywords {
    orders: Option<u32>,
    items: Option<u32>,
    size: Option<f64>,
    exact_size: bool,
    distinct: bool,
    seed: u64,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct SpansKeywords {
    intervals: Option<u32>,
    tracks: Option<u32>,
    track_length: Option<u64>,
    mean_length: Option<f64>,
    planted_intervals: Option<u32>,
    window: Option<u64>,
    seed: u64,
}

/// The hyperedges, and the planted vertices.
#[pyfunction]
pub(crate) fn generate_uniform(
    py: Python<'_>,
    given: UniformKeywords,
) -> PyResult<(Vec<NumberedSet>, NumberedSet)> {
    let mut settings = generate::Uniform::default();
    settings.vertices = given.vertices.unwrap_or(settings.vertices);
    settings.rank = given.rank.unwrap_or(settings.rank);
    let by_density = given.log_density.map_or(settings.size, Size::LogDensity);
    settings.size = given.edges.map_or(by_density, Size::Edges);
    let planted_size = given
        .planted_edges
        .map_or(Size::LogDensity(given.planted_log_density), Size::Edges);
    settings.planted = given.planted_vertices.map(|count| (count, planted_size));
    settings.seed = given.seed;
    draw(py, move || {
        let generated = generate::uniform(&settings)?;
        Ok((
            sets(&generated.graph),
            numbers(&generated.graph, &generated.planted),
        ))
    })
}

#[pyfunction]
pub(crate) fn generate_orders(py: Python<'_>, given: OrdersKeywords) -> PyResult<Vec<NumberedSet>> {
    let mut settings = generate::Orders::default();
    settings.orders = given.orders.unwrap_or(settings.orders);
    settings.items = given.items.unwrap_or(settings.items);
    settings.size = given.size.unwrap_or(settings.size);
    settings.exact_size = given.exact_size;
    settings.distinct = given.distinct;
    settings.seed = given.seed;
    draw(py, move || Ok(sets(&generate::orders(&settings)?)))
}

/// The intervals, and the planted window if there is one.
#[pyfunction]
pub(crate) fn generate_intervals(
    py: Python<'_>,
    given: SpansKeywords,
) -> PyResult<(Vec<NamedInterval>, Vec<NamedInterval>)> {
    let mut settings = generate::Spans::default();
    settings.intervals = given.intervals.unwrap_or(settings.intervals);
    settings.tracks = given.tracks.unwrap_or(settings.tracks);
    settings.track_length = given.track_length.unwrap_or(settings.track_length);
    settings.mean_length = given.mean_length.unwrap_or(settings.mean_length);
    settings.planted = given.planted_intervals.zip(given.window);
    settings.seed = given.seed;
    draw(py, move || {
        let generated = generate::intervals(&settings)?;
        let tracks = generated.intervals.track_names();
        let span = |own: &Segment| {
            (
                tracks[own.track as usize].clone(),
                own.start.units(),
                own.end.units(),
            )
        };
        let all = generated.intervals.intervals().iter().map(span);
        Ok((all.collect(), generated.planted.iter().map(span).collect()))
    })
}

/// Draws on another thread, so that Ctrl-C is heard.
fn draw<Drawn: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<Drawn, Failure> + Send + 'static,
) -> PyResult<Drawn> {
    worker::run(py, None, job, || Ok(()))
}

fn sets(graph: &Hypergraph) -> Vec<NumberedSet> {
    let edges = 0..graph.edge_count() as u32;
    edges
        .map(|edge| numbers(graph, graph.vertices_of(edge)))
        .collect()
}

fn numbers(graph: &Hypergraph, vertices: &[u32]) -> NumberedSet {
    let number = |&vertex: &u32| {
        graph
            .vertex_name(vertex)
            .parse()
            .expect("the generators name vertices by number")
    };
    vertices.iter().map(number).collect()
}
