//! A result as CSV or BED.

use std::fmt::Display;
use std::io::{self, Write};

use hyperdense::{Frontier, Order};
use hyperdense_io::internal::{csv_safe, terminal_safe};
use hyperdense_io::write_bed;

use super::Screen;
use crate::ask::{Document, Finding};

/// Rows of cells, with names kept from running as formulas.
struct Table<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    screen: Screen,
}

impl Table<'_> {
    fn text(&mut self, text: &str) -> io::Result<()> {
        let text = if matches!(self.screen, Screen::Plain) { text.into() } else { terminal_safe(text) };
        self.writer.write_field(csv_safe(&text).as_bytes()).map_err(own_error)
    }

    fn texts<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        texts.into_iter().try_for_each(|text| self.text(text))
    }

    fn numbers(&mut self, numbers: impl IntoIterator<Item = impl Display>) -> io::Result<()> {
        numbers.into_iter().try_for_each(|number| self.writer.write_field(number.to_string()).map_err(own_error))
    }

    fn end_row(&mut self) -> io::Result<()> {
        self.writer.write_record(None::<&[u8]>).map_err(own_error)
    }
}

/// The writer's own error, so that a closed pipe is still known as one.
fn own_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

impl Document {
    /// Writes the chosen vertices, the points of a frontier or the steps of an order as CSV.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
        let mut table = Table { writer: csv::Writer::from_writer(out), screen };
        match &self.finding {
            Finding::Frontier(frontier) => self.frontier_rows(&mut table, frontier),
            Finding::Order(order) => self.order_rows(&mut table, order),
            _ if self.problem.intervals().is_some() => self.segment_rows(&mut table),
            _ => self.vertex_rows(&mut table),
        }?;
        table.writer.flush()
    }

    pub(crate) fn write_bed(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(intervals) = self.problem.intervals() else { return Ok(()) };
        write_bed(intervals, &intervals.segments(&self.finding.vertices()), out)
    }

    fn vertex_rows(&self, table: &mut Table) -> io::Result<()> {
        table.texts(["vertex", "cost"].into_iter().chain(self.explanation.as_ref().map(|_| "worth")))?;
        table.end_row()?;
        let mut row = |vertex, worth: Option<_>| {
            table.text(&self.problem.vertex_name(vertex))?;
            table.numbers([self.problem.cost(vertex)].into_iter().chain(worth))?;
            table.end_row()
        };
        match &self.explanation {
            Some(explanation) => explanation.worth.iter().try_for_each(|worth| row(worth.vertex, Some(worth.weight))),
            None => self.finding.vertices().iter().try_for_each(|&vertex| row(vertex, None)),
        }
    }

    fn segment_rows(&self, table: &mut Table) -> io::Result<()> {
        let tracks = self.problem.intervals().map_or(&[][..], |intervals| intervals.track_names());
        let has_tracks = tracks.iter().any(|track| !track.is_empty());
        table.texts(has_tracks.then_some("track").into_iter().chain(["start", "end", "length"]))?;
        table.end_row()?;
        for span in self.problem.spans(&self.finding.vertices()).unwrap_or_default() {
            table.texts(has_tracks.then_some(span.track))?;
            table.numbers(span.ends())?;
            table.numbers([span.length()])?;
            table.end_row()?;
        }
        Ok(())
    }

    fn frontier_rows(&self, table: &mut Table, frontier: &Frontier) -> io::Result<()> {
        table.texts(["k", "cost", "weight", "bound", "baseline", "proved", "added", "removed"])?;
        self.end_header(table)?;
        for (index, point) in frontier.points.iter().enumerate() {
            table.numbers([point.k, point.cost, point.weight, point.bound, point.baseline])?;
            table.numbers([point.proved()])?;
            table.text(&self.problem.names(&point.added).join("; "))?;
            table.text(&self.problem.names(&point.removed).join("; "))?;
            self.end_point(table, index)?;
        }
        Ok(())
    }

    fn order_rows(&self, table: &mut Table, order: &Order) -> io::Result<()> {
        table.texts(["step", "vertex", "k", "weight", "bound", "baseline", "completes"])?;
        self.end_header(table)?;
        for (index, step) in order.steps.iter().enumerate() {
            table.numbers([index + 1])?;
            table.text(&self.problem.vertex_name(step.vertex))?;
            table.numbers([step.k, step.weight, step.bound, step.baseline])?;
            let completes: Vec<_> = step.completes.iter().map(|&edge| self.problem.edge_name(edge)).collect();
            table.text(&completes.join("; "))?;
            self.end_point(table, index)?;
        }
        Ok(())
    }

    fn end_header(&self, table: &mut Table) -> io::Result<()> {
        table.texts(self.problem.holdout.iter().flat_map(|_| ["holdout_weight", "holdout_baseline"]))?;
        table.end_row()
    }

    fn end_point(&self, table: &mut Table, index: usize) -> io::Result<()> {
        table.numbers(self.later.get(index).into_iter().flat_map(|score| [score.weight, score.baseline]))?;
        table.end_row()
    }
}
