//! A small random input with a question about it, and the files and commands that state them.

use std::fmt::Write;

use hyperdense_app::Task;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::options::{self, Given};
use crate::support::Folder;

pub(super) type Random = Xoshiro256PlusPlus;

/// Names that look like a number, a formula, a comment and our own headings.
const NAMES: [&str; 6] = ["007", "=1+1", "#gin", "vertex", "cost", "crème"];
pub(super) const VERTICES: usize = NAMES.len();

/// One row of a set: any one of its vertices meets it, with this many copies.
pub(super) struct Need {
    pub(super) vertices: Vec<usize>,
    pub(super) copies: u32,
}

pub(super) struct Edge {
    pub(super) needs: Vec<Need>,
    pub(super) weight: u32,
    pub(super) day: usize,
}

/// A limit on a sum over the chosen copies.
pub(super) struct Limit {
    /// `count`, `cost` or `volume`.
    pub(super) amount: &'static str,
    /// `<=`, `>=` or `=`.
    pub(super) comparison: &'static str,
    pub(super) number: u32,
    /// Each list of vertices has a sum of its own.
    pub(super) parts: Vec<Vec<usize>>,
}

/// Vertices are numbers. On a line, vertex `v` is the segment from `v` to `v + 1`.
#[derive(Default)]
pub(super) struct Case {
    pub(super) task: Task,
    pub(super) is_intervals: bool,
    /// The budget, the largest budget or the target.
    pub(super) size: u32,
    pub(super) output: &'static str,
    pub(super) given: Vec<Given>,
    pub(super) files: Vec<(&'static str, String)>,

    pub(super) edges: Vec<Edge>,
    /// How many of the latest hyperedges are held out.
    pub(super) held_out: usize,
    pub(super) costs: [u32; VERTICES],
    pub(super) substitute: Option<(usize, usize)>,
    pub(super) prerequisite: Option<(usize, usize)>,
    pub(super) missing: u32,
    pub(super) at_least: Option<u32>,
    pub(super) group: Vec<usize>,
    pub(super) group_budget: Option<u32>,
    /// How many copies of each vertex are owned.
    pub(super) owned: [u32; VERTICES],
    pub(super) excluded: Option<usize>,
    pub(super) required: Option<usize>,
    pub(super) included: Option<usize>,
    pub(super) volumes: [u32; VERTICES],
    pub(super) limits: Vec<Limit>,
    pub(super) current: Vec<usize>,
    pub(super) max_changes: Option<u32>,
    pub(super) hops: Option<u32>,
    /// How many vertices of each earlier answer an alternative leaves out, unless that is all.
    pub(super) differ: Option<usize>,
}

impl Case {
    pub(super) fn draw(seed: u64) -> Self {
        use Task::{Densest, Frontier, MinExpansion, MinUnion, Order};
        let random = &mut Random::seed_from_u64(seed);
        let task = *[
            Densest,
            Densest,
            MinUnion,
            MinUnion,
            MinExpansion,
            Frontier,
            Order,
        ]
        .choose(random)
        .unwrap();
        let outputs = ["list.json", "list.csv", "list.xlsx"];
        let mut case = Self {
            task,
            is_intervals: random.random_ratio(1, 5),
            size: random.random_range(0..8),
            output: outputs.choose(random).unwrap(),
            costs: [1; VERTICES],
            differ: Some(1),
            ..Self::default()
        };
        for day in 0..10 {
            let vertices = case.draw_members(random, day);
            let needs = vertices
                .into_iter()
                .map(|vertex| Need {
                    vertices: vec![vertex],
                    copies: 1,
                })
                .collect();
            case.edges.push(Edge {
                needs,
                weight: 1,
                day,
            });
        }
        options::draw(&mut case, random);
        case
    }

    /// The first hyperedges hold every vertex between them, so that each name is known.
    fn draw_members(&self, random: &mut Random, edge: usize) -> Vec<usize> {
        let first = if edge < VERTICES {
            edge
        } else {
            random.random_range(0..VERTICES)
        };
        if self.is_intervals {
            return (first..VERTICES.min(first + random.random_range(1..4))).collect();
        }
        (0..VERTICES)
            .filter(|&vertex| vertex == first || random.random_ratio(1, 4))
            .collect()
    }

    pub(super) fn has(&self, option: &str) -> bool {
        self.given.iter().any(|given| given.name == option)
    }

    /// Whether the run aims at the optimum, and may go on until it has proved it.
    pub(super) fn is_exact(&self) -> bool {
        !["robust", "half_life", "gap", "work_limit"]
            .iter()
            .any(|option| self.has(option))
    }

    pub(super) fn name(&self, vertex: usize) -> String {
        if self.is_intervals {
            format!("chr1:{vertex}..{}", vertex + 1)
        } else {
            NAMES[vertex].into()
        }
    }

    pub(super) fn vertex_named(name: &str) -> usize {
        NAMES.iter().position(|&known| known == name).unwrap()
    }

    pub(super) fn input_name(&self) -> &'static str {
        if self.is_intervals {
            "in.bed"
        } else {
            "in.csv"
        }
    }

    pub(super) fn write_files(&self, folder: &Folder) {
        let input = if self.is_intervals {
            self.bed()
        } else {
            self.table()
        };
        folder.write(self.input_name(), &input);
        for (name, text) in &self.files {
            folder.write(name, text);
        }
    }

    fn bed(&self) -> String {
        let mut text = String::new();
        for (number, edge) in self.edges.iter().enumerate() {
            let start = edge.needs[0].vertices[0];
            writeln!(
                text,
                "chr1\t{start}\t{}\tset{number}\t{}",
                start + edge.needs.len(),
                edge.weight
            )
            .unwrap();
        }
        text
    }

    fn table(&self) -> String {
        let mut text = String::from("order,item,n,value,day\n");
        let mut edges: Vec<_> = self.edges.iter().enumerate().collect();
        // Only the column of times then tells the order.
        if self.has("time_column") {
            edges.reverse();
        }
        for (number, edge) in edges {
            for need in &edge.needs {
                let names: Vec<String> = need
                    .vertices
                    .iter()
                    .map(|&vertex| self.name(vertex))
                    .collect();
                writeln!(
                    text,
                    "set{number},{},{},{},{}",
                    names.join("|"),
                    need.copies,
                    edge.weight,
                    edge.day
                )
                .unwrap();
            }
        }
        text
    }

    fn flags(&self, is_wanted: impl Fn(&Given) -> bool) -> String {
        let columns = if self.is_intervals {
            ""
        } else {
            "--edge order --vertex item"
        };
        let flags = self
            .given
            .iter()
            .filter(|given| is_wanted(given))
            .map(Given::flag);
        format!("{columns} {}", Vec::from_iter(flags).join(" "))
    }

    pub(super) fn reading_flags(&self) -> String {
        self.flags(|given| given.spec.is_for_reading)
    }

    pub(super) fn question_command(&self) -> String {
        let size = match self.task {
            Task::Densest => format!("-k {}", self.size),
            Task::MinUnion => format!("-p {}", self.size),
            Task::MinExpansion => String::new(),
            _ => format!("--max-k {}", self.size),
        };
        let input = self.input_name();
        let subcommand = if self.has("layers") {
            "layers"
        } else {
            self.task.name()
        };
        let flags = self.flags(|given| given.name != "layers");
        format!("{subcommand} {input} {size} {flags}")
    }

    /// The command that evaluates what the question wrote to `output`.
    pub(super) fn evaluation_command(&self) -> String {
        let flags = self.flags(|given| given.spec.tasks.contains(&Task::Evaluate));
        format!("evaluate {} {} {flags}", self.input_name(), self.output)
    }
}
