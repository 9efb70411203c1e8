//! Other hypergraphs on the same incidences.

use super::numbering::Numbering;
use super::{Sets, Token};
use crate::pipeline::Time;

impl Sets {
    /// Keeps only these hyperedges, in this order, and the costs of the vertices that are left.
    pub(crate) fn select(&mut self, edges: &[u32]) {
        let mut starts = vec![0];
        let mut members = Vec::new();
        let mut numbers = vec![None; self.len()];
        for (number, &edge) in (0..).zip(edges) {
            members.extend_from_slice(&self.members[self.span(edge as usize)]);
            starts.push(members.len() as u32);
            numbers[edge as usize] = Some(number);
        }
        let keys: Vec<Token> = self.edge_tokens().collect();
        self.starts = starts;
        self.members = members;
        self.keys = edges.iter().map(|&edge| keys[edge as usize]).collect();
        self.weights.retain_mut(|weight| {
            let Some(number) = numbers[weight.owner as usize] else {
                return false;
            };
            weight.owner = number;
            true
        });
        self.details.renumber(|edge| numbers[edge as usize]);
        if !self.costs.is_empty() {
            let left: foldhash::HashSet<&Token> =
                self.members.iter().chain(&self.declared).collect();
            self.costs.retain(|cost| left.contains(&cost.owner));
        }
    }

    /// Puts the hyperedges in the order of their earliest times, and returns those. Fails with one that has none.
    pub(crate) fn sort_by_time(&mut self) -> Result<Vec<Time>, String> {
        let never = Time {
            instant: f64::INFINITY,
            offset: 0,
        };
        let mut times = vec![never; self.len()];
        for (edge, time) in std::mem::take(&mut self.details.times) {
            let earliest = &mut times[edge as usize];
            if time.instant < earliest.instant {
                *earliest = time;
            }
        }
        if let Some((key, _)) = self
            .edge_tokens()
            .zip(&times)
            .find(|(_, time)| time.instant.is_infinite())
        {
            return Err(self.key_words.name(key).into());
        }
        if times.is_sorted_by_key(|time| time.instant) {
            return Ok(times);
        }
        let instant = |edge: u32| times[edge as usize].instant;
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        order.sort_by(|&left, &right| instant(left).total_cmp(&instant(right)));
        self.select(&order);
        Ok(order.iter().map(|&edge| times[edge as usize]).collect())
    }

    /// Vertices and hyperedges change places, and so do costs and weights.
    pub(crate) fn transposed(self) -> Self {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let edges: Vec<Token> = self.edge_tokens().collect();
        let incidences = self
            .iter()
            .zip(&edges)
            .flat_map(|(members, &edge)| members.iter().map(move |&vertex| (vertex, edge)));
        let mut sets = Self::by_vertex(&numbering, incidences);
        sets.costs = self
            .weights
            .iter()
            .map(|weight| weight.with_owner(edges[weight.owner as usize]))
            .collect();
        sets.weights = self
            .costs
            .iter()
            .map(|cost| cost.with_owner(numbering.number(cost.owner)))
            .collect();
        // Of several costs for one vertex the largest counts, and the last weight that is set does.
        sets.weights
            .sort_by_key(|weight| (weight.owner, weight.value()));
        sets.declared = edges;
        sets.words = self.key_words;
        sets.key_words = self.words;
        sets
    }

    /// For each vertex of a simple graph, the hyperedge of its neighbours, under its name. A closed one holds the vertex too.
    pub(crate) fn neighborhoods(self, is_closed: bool) -> Self {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let arcs = self
            .members
            .chunks_exact(2)
            .flat_map(|ends| [(ends[0], ends[1]), (ends[1], ends[0])]);
        let looped: &[Token] = if is_closed { &numbering.tokens } else { &[] };
        let loops = looped.iter().map(|&vertex| (vertex, vertex));
        let mut sets = Self::by_vertex(&numbering, arcs.chain(loops));
        let key = sets.key_words.absorb(&self.words);
        for token in &mut sets.keys {
            *token = key(*token);
        }
        sets.declared = numbering.tokens;
        sets.words = self.words;
        sets.costs = self.costs;
        sets
    }

    /// One hyperedge per vertex, of the tokens that are paired with it.
    fn by_vertex(
        numbering: &Numbering,
        pairs: impl Iterator<Item = (Token, Token)> + Clone,
    ) -> Self {
        let mut ends = vec![0u32; numbering.tokens.len()];
        // The pairs come from nested iterators, which `for_each` turns into nested loops.
        pairs
            .clone()
            .for_each(|(vertex, _)| ends[numbering.number(vertex) as usize] += 1);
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
