//! Runs `generate`.

use std::path::{Path, PathBuf};

use hyperdense::Hypergraph;
use hyperdense::generate::{self, Size};
use hyperdense_app::Failure;
use hyperdense_io::{Export, write_bed};

use super::Ending;
use super::output::{self, Messages, deliver};
use crate::arguments::{Generate, RandomInput, UniformFlags};

pub(super) fn run(arguments: &Generate) -> Result<Ending, Failure> {
    let kind = &arguments.kind;
    let seed = arguments.seed;
    let output = &arguments.output;
    let answer = match kind {
        RandomInput::Planted { answer, .. } | RandomInput::Intervals { answer, .. } => answer,
        RandomInput::Random(_) | RandomInput::Orders { .. } => &None,
    };
    output::check(output, &[answer], &[])?;
    match *kind {
        RandomInput::Random(ref uniform) => write_graph(
            &draw_uniform(uniform, None, seed)?.graph,
            uniform.to,
            output,
        )?,
        RandomInput::Planted {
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
                write_planted(&generated, path)?;
            }
        }
        RandomInput::Orders {
            orders,
            items,
            size,
            exact_size,
            distinct,
            to,
        } => {
            let mut settings = generate::Orders::default();
            settings.orders = orders;
            settings.items = items;
            settings.size = size;
            settings.exact_size = exact_size;
            settings.distinct = distinct;
            settings.seed = seed;
            write_graph(&generate::orders(&settings)?, to, output)?;
        }
        RandomInput::Intervals {
            intervals,
            tracks,
            track_length,
            mean_length,
            planted_intervals,
            window,
            ..
        } => {
            let mut settings = generate::Spans::default();
            settings.intervals = intervals;
            settings.tracks = tracks;
            settings.track_length = track_length;
            settings.mean_length = mean_length;
            settings.planted = planted_intervals.zip(window);
            settings.seed = seed;
            write_intervals(&settings, output, answer)?;
        }
    }
    Ok(Ending::Done)
}

fn size(edges: Option<u32>, log_density: f64) -> Size {
    edges.map_or(Size::LogDensity(log_density), Size::Edges)
}

fn draw_uniform(
    uniform: &UniformFlags,
    planted: Option<(u32, Size)>,
    seed: u64,
) -> Result<generate::Generated, Failure> {
    let mut settings = generate::Uniform::default();
    settings.vertices = uniform.vertices;
    settings.rank = uniform.rank;
    settings.size = size(uniform.edges, uniform.log_density);
    settings.planted = planted;
    settings.seed = seed;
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
    for loss in &losses {
        Messages { quiet: false }.note(loss);
    }
    Ok(())
}

/// Writes the names of the planted vertices, one on each line.
fn write_planted(generated: &generate::Generated, path: &Path) -> Result<(), Failure> {
    deliver(Some(path), &[], |out| -> std::io::Result<()> {
        for &vertex in &generated.planted {
            writeln!(out, "{}", generated.graph.vertex_name(vertex))?;
        }
        Ok(())
    })
}

/// Draws intervals and writes them, and the planted window too if `answer` names a file for it.
fn write_intervals(
    settings: &generate::Spans,
    output: &Option<PathBuf>,
    answer: &Option<PathBuf>,
) -> Result<(), Failure> {
    let generate::GeneratedIntervals {
        intervals, planted, ..
    } = generate::intervals(settings)?;
    deliver(output.as_deref(), &[], |out| {
        write_bed(&intervals, intervals.intervals(), out)
    })?;
    if let Some(path) = answer {
        deliver(Some(path), &[], |out| {
            write_bed(&intervals, planted.as_slice(), out)
        })?;
    }
    Ok(())
}
