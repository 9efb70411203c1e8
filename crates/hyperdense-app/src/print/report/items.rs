//! The vertices that a report speaks of.

use hyperdense::Decimal;
use serde::Serialize;

use super::exact::Exact;
use crate::input::Problem;

/// Items are numbered as they are first mentioned, so the page carries no name that it cannot show.
#[derive(Serialize)]
pub(super) struct Items<'a> {
    name: Vec<String>,
    cost: Vec<Exact>,
    #[serde(skip)]
    numbers: Vec<Option<u32>>,
    #[serde(skip)]
    problem: &'a Problem,
}

impl<'a> Items<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { name: Vec::new(), cost: Vec::new(), numbers: vec![None; problem.size().vertices], problem }
    }

    /// The item that stands for a vertex.
    pub(super) fn number(&mut self, vertex: u32) -> u32 {
        let known = self.numbers[vertex as usize];
        let number = known.unwrap_or_else(|| self.add(self.problem.name(vertex), self.problem.content().cost(vertex)));
        self.numbers[vertex as usize] = Some(number);
        number
    }

    pub(super) fn add(&mut self, name: String, cost: Decimal) -> u32 {
        self.name.push(name);
        self.cost.push(Exact(cost));
        self.name.len() as u32 - 1
    }

    pub(super) fn cost_places(&self) -> u32 {
        self.cost.iter().map(|cost| cost.0.places()).max().unwrap_or(0)
    }
}
