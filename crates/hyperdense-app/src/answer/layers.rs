//! The keys and the table of `layers`.

use hyperdense::{Layer, Layers};

use super::{Answer, MainFinding, Table};
use crate::field::{Field, List, fields};

pub(super) fn layers<'a>(answer: &'a Answer) -> Option<Field<'a>> {
    let MainFinding::Layers(layers) = &answer.finding else {
        return None;
    };
    let keys = |layer: &'a Layer| {
        fields! {
            "cost": layer.cost,
            "weight": layer.weight,
            "density": layer.density(),
            "vertices": answer.problem.vertices(&layer.vertices),
        }
    };
    Some(List::of(&layers.layers, keys).into())
}

pub(super) fn idle(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Layers(layers) = &answer.finding else {
        return None;
    };
    Some(answer.problem.vertices(&layers.idle).into())
}

impl Answer {
    /// Each vertex with its layer, counted from 1. One that adds nothing has no layer, and the density 0.
    pub(super) fn layer_table<'a>(&'a self, layers: &'a Layers) -> Table<'a> {
        let mut placed = Vec::new();
        for (position, layer) in layers.layers.iter().enumerate() {
            placed.extend(
                layer
                    .vertices
                    .iter()
                    .map(|&vertex| (vertex, Some(position))),
            );
        }
        placed.extend(layers.idle.iter().map(|&vertex| (vertex, None)));
        let count = placed.len();
        let row = move |row: usize| {
            let (vertex, position) = placed[row];
            fields! {
                "vertex": self.problem.content().vertex(vertex),
                "name": self.problem.display_name(vertex),
                "layer": position.map(|position| position + 1),
                "density": position.map_or(Some(0.0), |position| layers.layers[position].density()),
            }
        };
        let mut columns = vec!["vertex", "name", "layer", "density"];
        if self.problem.dataset.input.names.is_empty() {
            columns.retain(|&column| column != "name");
        }
        Table::new(columns, List::new(count, row))
    }
}
