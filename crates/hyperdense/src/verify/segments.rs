//! Checks claims about intervals, by restating them on a hypergraph.

use std::ops::Range;

use super::verdict::{ensure, rejection};
use super::{Claim, Rejection, Verified};
use crate::error::Error;
use crate::interval::{Coordinate, Intervals, Segment};
use crate::model::{Builder, Decimal, Hypergraph};
use crate::terms::Question;

/// How many of the [`name_lists`] are conditions.
const CONDITION_LISTS: usize = 2;

impl Intervals {
    /// Checks a result or a certificate, as [`verify`](crate::verify) does.
    ///
    /// Where the claim names vertices it names segments, as `chr1:100..250`, or `100..250` on a track
    /// without a name. A segment may span many elementary segments.
    ///
    /// # Errors
    /// The first claim that does not hold, with the reason.
    pub fn verify(&self, claim: impl Into<Claim>) -> Result<Verified, Rejection> {
        let mut claim = claim.into();
        let unfit = |error: Error| rejection!(Input, "{error}");
        check_fits_intervals(&claim)?;
        let have = claim.have.len();
        let exclude = claim.exclude.len();
        let lists = self.parse_lists(&mut claim)?;
        let mut named = lists.concat();
        let required = super::premises::required_edges(&claim, self.intervals().len(), |edge| {
            self.edge_name(edge)
        })?;
        named.extend(
            required
                .into_iter()
                .map(|interval| self.intervals()[interval as usize]),
        );
        let split = self.clone().split_at(&named).map_err(unfit)?;

        // A proof, an area and layers are about the elementary segments. All else needs only the cuts that it names.
        let vertex_count = split.vertex_count() as u32;
        let (cuts, graph) = if claim.evidence.is_some()
            || matches!(claim.question, Question::Order { .. } | Question::Layers)
        {
            (
                (0..=vertex_count).collect(),
                split.to_hypergraph().map_err(unfit)?,
            )
        } else {
            let cuts = cuts_around(&split, &named);
            let graph = coarse_hypergraph(&split, &cuts).map_err(unfit)?;
            (cuts, graph)
        };
        for (number, (names, segments)) in name_lists(&mut claim).zip(lists).enumerate() {
            for (name, segment) in std::mem::take(names).into_iter().zip(segments) {
                let run = split.vertices_within(segment);
                // A stretch that no interval covers has no vertex, so its length would go uncounted.
                let is_counted = number < CONDITION_LISTS
                    || split.segments(&run.clone().collect::<Vec<_>>()) == [segment];
                ensure!(
                    is_counted,
                    Feasibility,
                    "the segment {name:?} reaches beyond the intervals"
                );
                names.extend(pieces(&cuts, run).map(|piece| graph.vertex_name(piece).into_owned()));
            }
        }
        Ok(Verified {
            have,
            exclude,
            ..super::verify(&graph, claim)?
        })
    }

    /// The segments that each of the claim's [`name_lists`] names.
    fn parse_lists(&self, claim: &mut Claim) -> Result<Vec<Vec<Segment>>, Rejection> {
        let tracks: foldhash::HashMap<&str, u32> = self
            .track_names()
            .iter()
            .map(String::as_str)
            .zip(0..)
            .collect();
        let parse_all =
            |names: &mut Vec<String>| names.iter().map(|name| parse(name, &tracks)).collect();
        name_lists(claim).map(parse_all).collect()
    }
}

/// Checks that a claim states nothing that only a hypergraph can have.
fn check_fits_intervals(claim: &Claim) -> Result<(), Rejection> {
    ensure!(
        claim.have_copies.is_empty(),
        Format,
        "intervals have no copies"
    );
    ensure!(
        claim.limits.is_empty() && claim.include.is_empty() && !claim.connected,
        Format,
        "intervals have no limits, include nothing, and are not asked to be connected"
    );
    ensure!(
        claim.alternatives.is_empty(),
        Format,
        "intervals have no alternatives"
    );
    Ok(())
}

/// The rising places among the elementary segments where a `named` segment starts or ends, and the two outer ends.
fn cuts_around(intervals: &Intervals, named: &[Segment]) -> Vec<u32> {
    let runs = named
        .iter()
        .map(|&segment| intervals.vertices_within(segment));
    let mut cuts: Vec<u32> = runs
        .flat_map(|run| [run.start, run.end])
        .chain([0, intervals.vertex_count() as u32])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}

/// Every list of segments in a claim. The first two are conditions, and the rest make up the answer.
fn name_lists(claim: &mut Claim) -> impl Iterator<Item = &mut Vec<String>> {
    let changes = claim
        .points
        .iter_mut()
        .flat_map(|point| [&mut point.added, &mut point.removed]);
    let layers = claim.layers.iter_mut().map(|layer| &mut layer.vertices);
    [&mut claim.have, &mut claim.exclude, &mut claim.vertices]
        .into_iter()
        .chain(changes)
        .chain(layers)
}

fn parse(name: &str, tracks: &foldhash::HashMap<&str, u32>) -> Result<Segment, Rejection> {
    let (track, ends) = name.rsplit_once(':').unwrap_or(("", name));
    let track = *tracks
        .get(track)
        .ok_or_else(|| rejection!(Input, "the input has no track {track:?}"))?;
    let ends = ends
        .split_once("..")
        .and_then(|(start, end)| Some((start.parse().ok()?, end.parse().ok()?)));
    let ends = ends.filter(|(start, end): &(Coordinate, Coordinate)| start <= end);
    let (start, end) = ends.ok_or_else(|| rejection!(Format, "{name:?} is not a segment"))?;
    Ok(Segment { track, start, end })
}

/// The hypergraph whose vertices are the pieces between neighbouring cuts. Each is named for its first segment.
fn coarse_hypergraph(intervals: &Intervals, cuts: &[u32]) -> Result<Hypergraph, Error> {
    let mut builder = Builder::new();
    for ends in cuts.windows(2) {
        let piece = builder.vertex(&intervals.vertex_name(ends[0]));
        let mut lengths = (ends[0]..ends[1]).map(|vertex| intervals.cost(vertex));
        let length = lengths.try_fold(Decimal::ZERO, Decimal::checked_add);
        builder.set_cost(
            piece,
            length.ok_or_else(|| Error::Overflow("the segments are too long".into()))?,
        );
    }
    for (interval, &segment) in (0..).zip(intervals.intervals()) {
        builder.named_edge(
            &intervals.edge_name(interval),
            pieces(cuts, intervals.vertices_within(segment)),
        );
        builder.set_weight(interval, intervals.weight(interval));
    }
    builder.build()
}

/// The pieces that a run of elementary segments touches.
fn pieces(cuts: &[u32], run: Range<u32>) -> Range<u32> {
    let piece = |vertex| cuts.partition_point(|&cut| cut <= vertex) as u32 - 1;
    if run.is_empty() {
        0..0
    } else {
        piece(run.start)..piece(run.end - 1) + 1
    }
}
