//! Other hypergraphs on the same incidences.

use super::numbering::Numbering;
use super::{Amount, Sets, Token};

impl Sets {
    /// Vertices and hyperedges change places, and so do costs and weights.
    pub(crate) fn transposed(self) -> Self {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let edges: Vec<Token> = self.edge_tokens().collect();
        let incidences =
            self.iter().zip(&edges).flat_map(|(members, &edge)| members.iter().map(move |&vertex| (vertex, edge)));
        let mut sets = Self::by_vertex(&numbering, incidences);
        sets.costs =
            self.weights.iter().map(|&weight| Amount { owner: edges[weight.owner as usize], ..weight }).collect();
        sets.weights = self.costs.iter().map(|&cost| Amount { owner: numbering.number(cost.owner), ..cost }).collect();
        // Of several costs for one vertex the largest counts, and the last weight that is set does.
        sets.weights.sort_by_key(|weight| (weight.owner, weight.value));
        (sets.declared, sets.words, sets.key_words) = (edges, self.key_words, self.words);
        sets
    }

    /// For each vertex of a simple graph, the hyperedge of its neighbours, under its name. A closed one holds the vertex too.
    pub(crate) fn neighborhoods(self, is_closed: bool) -> Self {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let arcs = self.members.chunks_exact(2).flat_map(|ends| [(ends[0], ends[1]), (ends[1], ends[0])]);
        let loops = numbering.tokens.iter().filter(|_| is_closed).map(|&vertex| (vertex, vertex));
        let mut sets = Self::by_vertex(&numbering, arcs.chain(loops));
        let key = sets.key_words.absorb(&self.words);
        sets.keys.iter_mut().for_each(|token| *token = key(*token));
        (sets.declared, sets.words, sets.costs) = (numbering.tokens, self.words, self.costs);
        sets
    }

    /// One hyperedge per vertex, of the tokens that are paired with it.
    fn by_vertex(numbering: &Numbering, pairs: impl Iterator<Item = (Token, Token)> + Clone) -> Self {
        let mut ends = vec![0u32; numbering.tokens.len()];
        pairs.clone().for_each(|(vertex, _)| ends[numbering.number(vertex) as usize] += 1);
        let mut sets = Self::default();
        for end in &mut ends {
            let start = sets.starts[sets.len()];
            sets.starts.push(start + *end);
            *end = start;
        }
        sets.members = vec![0; sets.starts[sets.len()] as usize];
        for (vertex, member) in pairs {
            let end = &mut ends[numbering.number(vertex) as usize];
            sets.members[*end as usize] = member;
            *end += 1;
        }
        sets.keys.clone_from(&numbering.tokens);
        sets
    }
}
