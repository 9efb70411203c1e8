//! A list of vertices with their counts, as every option that names vertices takes it.

use hyperdense::Hypergraph;
use hyperdense_io::Selection;

/// The vertices that one or more lists name.
#[derive(Clone, Default)]
pub(crate) struct VertexList {
    /// The vertices in rising order, once for each copy. A name without a count is one copy.
    pub(crate) vertices: Vec<u32>,
    /// The vertices in the order in which they are listed, with any repeats.
    pub(crate) sequence: Vec<u32>,
    /// The names that are not in the input, such as those of products that no longer sell.
    pub(crate) absent: Vec<String>,
    /// The vertices that are named without a count, in rising order.
    bare: Vec<u32>,
}

impl VertexList {
    /// The vertices of an answer, which has each once for each copy.
    pub(crate) fn counted(sequence: Vec<u32>) -> Self {
        let mut vertices = sequence.clone();
        vertices.sort_unstable();
        Self {
            vertices,
            sequence,
            ..Self::default()
        }
    }

    /// Vertices that have no copies, such as segments.
    pub(crate) fn of(sequence: Vec<u32>) -> Self {
        let mut list = Self::counted(sequence);
        list.vertices.dedup();
        list.bare = list.vertices.clone();
        list
    }

    /// Several lists together. Their counts add up, as far as any hyperedge needs.
    pub(super) fn joined(selections: Vec<Selection>, graph: &Hypergraph) -> Self {
        let mut list = Self::default();
        for selection in selections {
            list.sequence.extend(selection.with_repeats);
            list.bare.extend(selection.bare);
            list.absent.extend(selection.unknown);
        }
        let mut listed = list.sequence.clone();
        listed.sort_unstable();
        list.bare.sort_unstable();
        for copies in listed.chunk_by(u32::eq) {
            list.vertices
                .extend(copies.iter().take(graph.most_copies(copies[0]) as usize));
        }
        list
    }

    /// The list as what is owned: the vertices with all their copies, and the copies of the others. A name without a
    /// count owns all.
    pub(super) fn as_owned(&self, most_copies: impl Fn(u32) -> u32) -> (Vec<u32>, Vec<u32>) {
        let mut whole = Vec::new();
        let mut some = Vec::new();
        for copies in self.vertices.chunk_by(u32::eq) {
            let vertex = copies[0];
            if self.bare.binary_search(&vertex).is_ok()
                || copies.len() >= most_copies(vertex) as usize
            {
                whole.push(vertex);
            } else {
                some.extend(copies);
            }
        }
        (whole, some)
    }
}

/// The vertices of a rising list, each once.
pub(crate) fn distinct(copies: &[u32]) -> Vec<u32> {
    copies.chunk_by(u32::eq).map(|same| same[0]).collect()
}

/// The copies in one rising list that another lacks.
pub(crate) fn without(own: &[u32], other: &[u32]) -> Vec<u32> {
    let count = |vertex: u32| {
        other.partition_point(|&own| own <= vertex) - other.partition_point(|&own| own < vertex)
    };
    own.chunk_by(u32::eq)
        .flat_map(|copies| copies.iter().skip(count(copies[0])).copied())
        .collect()
}
