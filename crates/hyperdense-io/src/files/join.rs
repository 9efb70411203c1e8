//! Joins what several files hold.

use hyperdense::{Intervals, IntervalsBuilder};

use crate::Source;
use crate::formats::{Body, FoundInput};
use crate::message::{ReadError, Result};

/// The files so far, as one.
#[derive(Default)]
pub(super) struct Joined {
    pub(super) whole: Option<FoundInput>,
    /// Each file, with how many hyperedges or parts of them there were after it.
    pub(super) ends: Vec<(Source, usize)>,
    /// The intervals of the files after the first. They are built into one only at the end.
    later_intervals: Vec<Intervals>,
}

impl Joined {
    pub(super) fn is_empty(&self) -> bool {
        self.whole.is_none()
    }

    pub(super) fn add(&mut self, file: &Source, found: FoundInput) -> Result<()> {
        let whole = match self.whole.take() {
            Some(earlier) => self.join(earlier, found)?,
            None => found,
        };
        self.ends
            .push((file.clone(), whole.body.sets().map_or(0, |sets| sets.len())));
        self.whole = Some(whole);
        Ok(())
    }

    fn join(&mut self, mut earlier: FoundInput, later: FoundInput) -> Result<FoundInput> {
        let unlike = || {
            ReadError::new(format!(
                "it has {}, but the files before it have {}",
                later.meaning, earlier.meaning
            ))
        };
        if earlier.edge_column != later.edge_column || earlier.vertex_column != later.vertex_column
        {
            return Err(unlike());
        }
        match (&mut earlier.body, later.body) {
            (Body::Sets(sets), Body::Sets(more))
            | (Body::Parts(sets, _), Body::Parts(more, _))
            | (Body::Graph(sets), Body::Graph(more)) => {
                if sets.keys.is_empty() != more.keys.is_empty() && sets.len().min(more.len()) > 0 {
                    return Err(unlike());
                }
                sets.append(*more)?;
            }
            (Body::Intervals(intervals), Body::Intervals(more))
                if intervals.axis() == more.axis() =>
            {
                self.later_intervals.push(*more)
            }
            _ => return Err(unlike()),
        }
        earlier.ids.extend(later.ids);
        earlier.files.extend(later.files);
        earlier.side_notes.extend(later.side_notes);
        earlier.filtering.add(&later.filtering);
        earlier.unordered_time_column = earlier
            .unordered_time_column
            .or(later.unordered_time_column);
        earlier.is_joined = true;
        Ok(earlier)
    }

    pub(super) fn finish(mut self) -> Result<Option<FoundInput>> {
        if let Some(FoundInput {
            body: Body::Intervals(first),
            ..
        }) = &mut self.whole
            && !self.later_intervals.is_empty()
        {
            **first = concatenated(first, &self.later_intervals)?;
        }
        Ok(self.whole)
    }
}

fn concatenated(first: &Intervals, later: &[Intervals]) -> Result<Intervals, hyperdense::Error> {
    let mut builder = IntervalsBuilder::new();
    builder.set_axis(first.axis());
    for part in std::iter::once(first).chain(later) {
        for (number, own) in (0..).zip(part.intervals()) {
            let track = builder.track(&part.track_names()[own.track as usize]);
            let interval = if part.has_edge_names() {
                builder.named_interval(&part.edge_name(number), track, own.start, own.end)?
            } else {
                builder.interval(track, own.start, own.end)?
            };
            builder.set_weight(interval, part.weight(number));
        }
    }
    builder.build()
}
