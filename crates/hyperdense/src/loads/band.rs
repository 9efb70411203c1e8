//! The *band*: the vertices whose level is near the price. Sweeps settle all others soon, and these last.

use super::{Loads, next_row};
use crate::presolve::{Mark, Reduction};
use crate::run::Meter;

impl Loads<'_> {
    /// The marks that drop the vertices below `least` times the price, and take those above `most` times it.
    pub(crate) fn band(&self, least: f64, most: f64) -> Vec<Mark> {
        let mut marks = self.problem.marks.to_vec();
        for &vertex in &self.open {
            let level = self.level(vertex);
            if level < least * self.price() {
                marks[vertex as usize] = Mark::Dropped;
            } else if level > most * self.price() {
                marks[vertex as usize] = Mark::Taken;
            }
        }
        marks
    }

    /// Takes over the shares that a minimum cut has found on a band, whose reduction merged no vertices.
    ///
    /// The other hyperedges move off the band where they can. If that lifts no dropped vertex above the band's price, and
    /// lets no taken one fall below it, the bound is then exactly the envelope's.
    pub(crate) fn adopt(
        &mut self,
        marks: &[Mark],
        band: &Reduction,
        exact: &[f32],
        meter: &mut Meter,
    ) {
        let graph = self.problem.graph;
        let mut levels = vec![f32::INFINITY; graph.vertex_count()];
        for &vertex in &self.open {
            if marks[vertex as usize] == Mark::Dropped {
                levels[vertex as usize] = self.level(vertex) as f32;
            }
        }
        self.in_stripes(|edges, mut shares| {
            for edge in edges {
                let members = graph.members(edge);
                let own = next_row(&mut shares, members.len());
                match band.edge_classes[edge as usize].checked_sub(1) {
                    // The band may keep a hyperedge that is over the budget with its taken vertices. That one needs no shares.
                    Some(_) if own.iter().all(|&share| share == 0.0) => {}
                    Some(class) => {
                        let found = &exact[band.graph.by_edge().span(class)];
                        copy_from_band(
                            members,
                            own,
                            &band.vertex_classes,
                            found,
                            graph.weight(edge),
                        );
                    }
                    None => move_to_dropped(members, own, &levels),
                }
            }
        });
        self.spend_pass(2, meter);
        self.count(meter);
        self.find_price(meter);
    }
}

/// Gives the members of a hyperedge that are in the band the shares `found` there, and the others nothing.
fn copy_from_band(
    members: &[u32],
    shares: &mut [f32],
    classes: &[u32],
    found: &[f32],
    weight: u64,
) {
    // Hyperedges that have one vertex in the band were merged, so their shares there are sums.
    let whole = [weight as f32];
    let mut found = if found.len() == 1 {
        whole.iter()
    } else {
        found.iter()
    };
    for (share, &vertex) in shares.iter_mut().zip(members) {
        *share = if classes[vertex as usize] == 0 {
            0.0
        } else {
            *found.next().expect("a row has each class of its hyperedge")
        };
    }
}

/// Gives what the other vertices hold to the lowest dropped one, if there is one. Only those have a finite level.
fn move_to_dropped(members: &[u32], shares: &mut [f32], levels: &[f32]) {
    let mut moved = 0.0;
    let mut lowest = f32::INFINITY;
    let mut receiver = 0;
    for (place, (&vertex, &share)) in members.iter().zip(&*shares).enumerate() {
        let level = levels[vertex as usize];
        moved += if level == f32::INFINITY { share } else { 0.0 };
        receiver = if level < lowest { place } else { receiver };
        lowest = if level < lowest { level } else { lowest };
    }
    if moved > 0.0 && lowest < f32::INFINITY {
        for (share, &vertex) in shares.iter_mut().zip(members) {
            if levels[vertex as usize] == f32::INFINITY {
                *share = 0.0;
            }
        }
        shares[receiver] += moved;
    }
}
