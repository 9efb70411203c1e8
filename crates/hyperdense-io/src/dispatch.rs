//! Hands a stream to the reader of its format.

use crate::formats::{
    Body, FoundInput, arff, attributes, columns, count_line, dimacs, graph, hif, hmetis, intervals,
    json, lists, matrix, metis, missing, mtx, pace, pairs, qkp, simplices, spmf, sukp, wide,
};
use crate::input::AmountColumns;
use crate::message::{ReadError, Result};
use crate::pipeline::{Clock, unordered_time_column};
use crate::stream::{Excerpt, Stream};
use crate::table::{Grid, Plan};
use crate::{Format, ReadOptions, Source, detect, offers};

/// Reads a stream in the format that is named or that its start gives away.
pub(crate) fn read(
    source: &Source,
    stream: &mut Stream,
    options: &ReadOptions,
) -> Result<FoundInput> {
    let was_text = uncover_table(stream, options)?;
    let format = match options.format {
        Some(Format::Json) if was_text => None,
        _ => detect::format(source, stream, options)?,
    };
    // Reading uses the stream up, and a pipe cannot be opened again, so its start is kept before any doubt arises.
    let mut excerpt = stream.excerpt()?;
    let error = match read_as(format, source, stream, options) {
        Err(error) if error.is_doubt() => error,
        outcome => return outcome,
    };
    let mut options = options.clone();
    cut_for_trials(&mut excerpt, format, &mut options);
    let trial = |options: &ReadOptions| {
        let mut stream = excerpt.open(options.skip_rows.unwrap_or(0))?;
        let is_table = format.is_none_or(detect::is_table);
        let format = if is_table && options.format != Some(Format::Json) {
            options.format.or(format)
        } else {
            format
        };
        read_as(format, source, &mut stream, options)
    };
    Err(offers::tried(error, &options, &trial))
}

/// Makes the start of a file a whole file of its own.
fn cut_for_trials(excerpt: &mut Excerpt, format: Option<Format>, options: &mut ReadOptions) {
    if excerpt.is_whole {
        return;
    } else if format != Some(Format::Json) {
        return excerpt.keep_whole_rows();
    }
    excerpt.text = json::whole_start(&excerpt.text);
    // The last record of a document that was cut short may lack these.
    options.weight_column = None;
    options.cost_column = None;
}

fn read_as(
    format: Option<Format>,
    source: &Source,
    stream: &mut Stream,
    options: &ReadOptions,
) -> Result<FoundInput> {
    let is_table = format.is_none_or(detect::is_table);
    if stream.is_cells() && !is_table {
        return Err(ReadError::new(
            "a sheet or a table can be read as lists, pairs, wide, matrix, graph, bed or intervals",
        ));
    }
    let as_graph = options
        .format
        .is_some_and(|format| format == Format::Graph || format.is_neighborhoods());
    match format {
        Some(Format::Pace) => pace::read(stream),
        Some(Format::Spmf) => spmf::read(stream),
        Some(Format::Metis) => metis::read(stream),
        _ if is_table
            && (as_graph || format.is_none())
            && !stream.is_cells()
            && attributes::is_such(stream.head()?) =>
        {
            attributes::read(stream, options)
        }
        Some(Format::Json) => json::read(stream, options),
        Some(Format::Hif) => hif::read(stream, options),
        Some(Format::Dimacs) => dimacs::read(stream),
        Some(Format::Hmetis) => hmetis::read(stream),
        Some(Format::Simplices) => simplices::read(source, stream, options),
        Some(Format::Mtx) => mtx::read(stream, as_graph),
        Some(Format::Sukp) => sukp::read(stream),
        Some(Format::Qkp) => qkp::read(stream),
        _ => read_table(source, stream, options, format),
    }
}

/// Turns ARFF, and JSON that holds columns or rows, into the table that they are. Says whether it did.
fn uncover_table(stream: &mut Stream, options: &ReadOptions) -> Result<bool> {
    let may_be_table = options
        .format
        .is_none_or(|format| format == Format::Json || detect::is_table(format));
    if stream.is_cells() || !may_be_table {
        return Ok(false);
    } else if arff::is_such(stream.head()?) {
        arff::as_table(stream)?;
        return Ok(true);
    }
    Ok(stream.head()?.trim_start().starts_with(['{', '[']) && json::as_table(stream, options)?)
}

fn read_table(
    source: &Source,
    stream: &mut Stream,
    options: &ReadOptions,
    format: Option<Format>,
) -> Result<FoundInput> {
    let claimed_edges = count_line::claimed_in_comments(stream.head()?);
    let mut grid = match format {
        Some(Format::Bed) => intervals::open_bed(stream, options),
        _ => Grid::open(stream, options, &source.extension()),
    }?;
    grid.add_constants(source.folder_columns());
    let plan = Plan::new(&mut grid, format)?;
    let heading = |columns: &[usize]| {
        Some(grid.heading(*columns.first()?).to_owned()).filter(|name| !name.is_empty())
    };
    let vertex_column = if plan.vertex.len() == 1 {
        heading(&plan.vertex)
    } else {
        None
    };
    let edge_column = heading(&plan.edge);
    let first_line = grid.sample.first().map(|row| row.line);
    let mut found = read_planned(&mut grid, &plan)?;
    if let Body::Graph(sets) = &found.body
        && let Some((line, edges)) = claimed_edges
    {
        count_line::check_claim(line, edges, sets.len(), &mut grid.stream.notes);
    }
    found.meaning += &amount_sources(&grid, &plan);
    found.layout.extend(grid.layout());
    let unordered_time_column = if plan.time.is_none() {
        unordered_time_column(&grid)
    } else {
        None
    };
    Ok(FoundInput {
        clock: Clock::of_plan(&grid, &plan)?,
        filtering: grid.filtering,
        unordered_time_column,
        edge_column,
        vertex_column,
        amounts: AmountColumns {
            weight_column: plan.weight,
            cost_column: plan.cost,
            adds_rows: false,
        },
        columns: (plan.edge, plan.vertex),
        first_line,
        reasons: grid.reasons,
        ..found
    })
}

/// The end of a description, which says where the costs, the weights and the other amounts come from.
fn amount_sources(grid: &Grid<'_>, plan: &Plan) -> String {
    let mut sources = String::new();
    for (what, column) in [
        ("costs", plan.cost),
        ("weights", plan.weight),
        ("quantities", plan.quantity),
        ("copies", plan.copies),
        ("times", plan.time),
        ("parts", plan.by),
    ] {
        if let Some(column) = column {
            sources += &format!(", {what} from {}", grid.names(&[column]));
        }
    }
    sources
}

/// Hands a table to the reader of the format that its plan names.
fn read_planned(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    match plan.format {
        Some(Format::Pairs) => pairs::read(grid, plan),
        Some(Format::Wide) => wide::read(grid, plan),
        Some(Format::Columns) => columns::read(grid, plan),
        Some(Format::Missing) => missing::read(grid, plan),
        Some(Format::Matrix) => matrix::read(grid, plan),
        Some(Format::Graph | Format::Neighborhoods | Format::ClosedNeighborhoods) => {
            graph::read(grid, plan)
        }
        Some(Format::Bed) => intervals::read_bed(grid, plan.edge.clone(), plan.weight),
        Some(Format::Intervals) => intervals::read(grid, plan),
        Some(_) => lists::read(grid, plan),
        None => lists::read_or_refine(grid, plan),
    }
}
