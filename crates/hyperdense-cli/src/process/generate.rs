//! Runs `generate`.

use std::path::PathBuf;

use hyperdense::Hypergraph;
use hyperdense::generate::{self, Size};
use hyperdense_app::Failure;
use hyperdense_io::{Export, write_bed};

use super::Ending;
use super::output::{self, Messages, deliver};
use crate::arguments::{Generate, Generated as Kind, Uniform};

pub(super) fn run(
    &Generate {
        ref kind,
        seed,
        ref output,
    }: &Generate,
) -> Result<Ending, Failure> {
    let answer = match kind {
        Kind::Planted { answer, .. } | Kind::Intervals { answer, .. } => answer,
        Kind::Random(_) | Kind::Orders { .. } => &None,
    };
    output::check(output, &[answer], &[])?;
    match *kind {
        Kind::Random(ref uniform) => write_graph(
            &draw_uniform(uniform, None, seed)?.graph,
            uniform.to,
            output,
        )?,
        Kind::Planted {
            ref uniform,
            planted_vertices,
            planted_edges,
            planted_log_density,
            ..
        } => {
            let hidden = (planted_vertices, size(planted_edges, planted_log_density));
            let generated = draw_uniform(uniform, Some(hidden), seed)?;
            write_graph(&generated.graph, uniform.to, output)?;
            if let Some(path) = answer {
                let mut names = generated
                    .planted
                    .iter()
                    .map(|&vertex| generated.graph.vertex_name(vertex));
                deliver(Some(path), &[], |out| {
                    names.try_for_each(|name| writeln!(out, "{name}"))
                })?;
            }
        }
        Kind::Orders {
            orders,
            items,
            size,
            exact_size,
            distinct,
            to,
        } => {
            let mut settings = generate::Orders::default();
            (settings.orders, settings.items, settings.size) = (orders, items, size);
            (settings.exact_size, settings.distinct, settings.seed) = (exact_size, distinct, seed);
            write_graph(&generate::orders(&settings)?, to, output)?;
        }
        Kind::Intervals {
            intervals,
            tracks,
            track_length,
            mean_length,
            planted_intervals,
            window,
            ..
        } => {
            let mut settings = generate::Spans::default();
            (settings.intervals, settings.tracks, settings.track_length) =
                (intervals, tracks, track_length);
            (settings.mean_length, settings.planted, settings.seed) =
                (mean_length, planted_intervals.zip(window), seed);
            let generate::GeneratedIntervals {
                intervals, planted, ..
            } = generate::intervals(&settings)?;
            deliver(output.as_deref(), &[], |out| {
                write_bed(&intervals, intervals.intervals(), out)
            })?;
            if let Some(path) = answer {
                deliver(Some(path), &[], |out| {
                    write_bed(&intervals, planted.as_slice(), out)
                })?;
            }
        }
    }
    Ok(Ending::Done)
}

fn size(edges: Option<u32>, log_density: f64) -> Size {
    edges.map_or(Size::LogDensity(log_density), Size::Edges)
}

fn draw_uniform(
    uniform: &Uniform,
    planted: Option<(u32, Size)>,
    seed: u64,
) -> Result<generate::Generated, Failure> {
    let mut settings = generate::Uniform::default();
    (settings.vertices, settings.rank) = (uniform.vertices, uniform.rank);
    (settings.size, settings.planted, settings.seed) =
        (size(uniform.edges, uniform.log_density), planted, seed);
    Ok(generate::uniform(&settings)?)
}

fn write_graph(
    graph: &Hypergraph,
    export: Export,
    output: &Option<PathBuf>,
) -> Result<(), Failure> {
    let losses = deliver(output.as_deref(), &[], |out| {
        hyperdense_io::write(graph, export, out)
    })?;
    losses
        .iter()
        .for_each(|loss| Messages { quiet: false }.note(loss));
    Ok(())
}
