//! The vertices that a report speaks of.

use std::collections::HashMap;

use hyperdense::Decimal;
use serde::Serialize;

use super::exact::Exact;
use crate::input::PosedProblem;

/// Items are numbered as they are first mentioned, so the page carries no name that it cannot show.
#[derive(Serialize)]
pub(super) struct MentionedItems<'a> {
    name: Vec<String>,
    /// What the input calls it, if a catalogue gave it its name.
    key: Vec<String>,
    group: Vec<String>,
    cost: Vec<Exact>,
    #[serde(skip)]
    numbers: HashMap<(u32, u32), u32>,
    #[serde(skip)]
    problem: &'a PosedProblem,
}

impl<'a> MentionedItems<'a> {
    pub(super) fn new(problem: &'a PosedProblem) -> Self {
        Self {
            name: Vec::new(),
            key: Vec::new(),
            group: Vec::new(),
            cost: Vec::new(),
            numbers: HashMap::new(),
            problem,
        }
    }

    /// The item that stands for a vertex.
    pub(super) fn number(&mut self, vertex: u32) -> u32 {
        self.copy(vertex, 1)
    }

    /// The item that stands for one copy of a vertex, counted from 1.
    pub(super) fn copy(&mut self, vertex: u32, copy: u32) -> u32 {
        if let Some(&number) = self.numbers.get(&(vertex, copy)) {
            return number;
        }
        let problem = self.problem;
        let key = self.problem.content().vertex(vertex).to_string();
        let name = problem.display_name(vertex).unwrap_or(&key);
        let name = if copy == 1 {
            name.into()
        } else {
            format!("{name}, copy {copy}")
        };
        let number = self.add(name, problem.content().cost(vertex));
        if !problem.dataset.input.names.is_empty() {
            self.key.push(key);
        }
        self.group.extend(problem.groups_of(vertex));
        self.numbers.insert((vertex, copy), number);
        number
    }

    pub(super) fn add(&mut self, name: String, cost: Decimal) -> u32 {
        self.name.push(name);
        self.cost.push(Exact(cost));
        self.name.len() as u32 - 1
    }

    pub(super) fn cost_places(&self) -> u32 {
        self.cost
            .iter()
            .map(|cost| cost.0.places())
            .max()
            .unwrap_or(0)
    }
}
