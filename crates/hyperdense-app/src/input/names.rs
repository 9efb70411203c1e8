//! What to call the vertices, the hyperedges and the segments of a problem in front of a person.

use std::borrow::Cow;

use hyperdense::Decimal;

use super::PosedProblem;
use super::intervals::segment_worths;
use crate::field::Field;

/// Chosen vertices of intervals that touch, as one segment.
pub(crate) struct JoinedSegment {
    pub(crate) name: String,
    pub(crate) length: Decimal,
    /// The weight of the covered intervals that overlap the segment.
    pub(crate) worth: Decimal,
}

impl PosedProblem {
    /// The name that a catalogue gives a vertex.
    pub(crate) fn display_name(&self, vertex: u32) -> Option<&str> {
        self.dataset.input.names.get(vertex as usize)?.as_deref()
    }

    /// The groups that a vertex is in, if the input has groups.
    pub(crate) fn groups_of(&self, vertex: u32) -> Option<String> {
        let groups = &self.dataset.input.groups;
        let memberships = self.memberships.get_or_init(|| {
            let mut pairs = Vec::new();
            for (group, (_, members)) in groups.iter().enumerate() {
                pairs.extend(members.iter().map(|&member| (member, group)));
            }
            pairs.sort_unstable();
            pairs
        });
        let first = memberships.partition_point(|&(member, _)| member < vertex);
        let own = memberships[first..]
            .iter()
            .take_while(|&&(member, _)| member == vertex);
        let names: Vec<&str> = own.map(|&(_, group)| groups[group].0.as_str()).collect();
        (!groups.is_empty()).then(|| names.join(", "))
    }

    /// What to call a vertex in front of a person. A catalogue may give many the same name, so the key stays beside it.
    pub(crate) fn name(&self, vertex: u32) -> String {
        let key = self.content().vertex(vertex);
        self.display_name(vertex)
            .map_or_else(|| key.to_string(), |name| format!("{name} ({key})"))
    }

    /// The same for vertices with their copies, or for the segments that they make up.
    pub(crate) fn names(&self, vertices: &[u32]) -> Vec<String> {
        if self.intervals().is_some() {
            return self
                .vertices(vertices)
                .iter()
                .map(|segment| segment.to_string())
                .collect();
        }
        let name = |copies: &[u32]| match copies.len() {
            1 => self.name(copies[0]),
            count => format!("{count} × {}", self.name(copies[0])),
        };
        vertices.chunk_by(u32::eq).map(name).collect()
    }

    /// The text of a hyperedge that is a line of running text.
    pub(crate) fn line(&self, edge: u32) -> Option<&str> {
        Some(self.dataset.input.lines.get(edge as usize)?)
    }

    /// Whether [`Self::edge_title`] tells a person more than a position does.
    pub(crate) fn has_edge_titles(&self) -> bool {
        self.content().has_edge_names() || !self.dataset.input.lines.is_empty()
    }

    /// What to call a hyperedge in front of a person.
    pub(crate) fn edge_title(&self, edge: u32) -> Cow<'_, str> {
        match self.line(edge) {
            Some(text) => text.into(),
            None => self.content().edge_name(edge),
        }
    }

    /// What to call each owned vertex or segment, with its count if only some copies are owned.
    pub(crate) fn owned_names(&self) -> Vec<String> {
        let owned = self.owned();
        if self.intervals().is_some() {
            return self.names(&owned);
        }
        let name = |&vertex: &u32| match self.owned_copies(vertex) {
            Some(count) => format!("{count} × {}", self.name(vertex)),
            None => self.name(vertex),
        };
        owned.iter().map(name).collect()
    }

    /// Where chosen vertices join into segments, the name, length and worth of each.
    pub(crate) fn joined(&self, vertices: &[u32], covered: &[u32]) -> Option<Vec<JoinedSegment>> {
        let worths = segment_worths(self.intervals()?, vertices, covered);
        let row = |(segment, worth): (Field, _)| match &segment {
            Field::Span(span) => Some(JoinedSegment {
                name: segment.to_string(),
                length: span.length,
                worth,
            }),
            _ => None,
        };
        self.vertices(vertices)
            .iter()
            .zip(worths)
            .map(row)
            .collect()
    }
}
