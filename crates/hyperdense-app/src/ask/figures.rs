//! Makes an answer of the figures that Python's `_pushdown` has found inside a database.
//!
//! That answer then gets its keys, its status and its summary as any other does.

use std::sync::Arc;
use std::time::Instant;

use hyperdense::{Builder, Decimal, Evaluation, Settings, Solution, Status, StopReason};
use serde::{Deserialize, Deserializer, de};

use super::plan::WorkPlan;
use super::search;
use super::search::Guidance;
use crate::answer::{Answer, MainFinding, SolvedChoice};
use crate::input::{Database, DatabaseHeadings, Dataset, FetchedKernel, InputSize, PosedProblem};
use crate::message::{Failure, Message};
use crate::request::Request;

/// `_pushdown/figures.py` writes this as JSON, and says what each field means.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct Figures {
    table: TableFigures,
    vertices: Vec<VertexFigures>,
    weight: TextAmount,
    owned_weight: TextAmount,
    baseline: Option<TextAmount>,
    search: Option<SearchFigures>,
    notes: Vec<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct TableFigures {
    headings: DatabaseHeadings,
    vertices: usize,
    edges: usize,
    incidences: usize,
    cost: TextAmount,
    weight: TextAmount,
    has_costs: bool,
    weight_places: Option<u32>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct VertexFigures {
    name: String,
    cost: TextAmount,
    is_chosen: bool,
    is_owned: bool,
    is_excluded: bool,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct SearchFigures {
    bound: Option<TextAmount>,
    stop_reason: String,
    kernel: FetchedKernel,
}

/// A decimal that is written as text, so that it keeps its digits.
#[derive(Clone, Copy)]
struct TextAmount(Decimal);

impl<'de> Deserialize<'de> for TextAmount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// The answer to a request for `densest`, `min-union` or `evaluate` that was carried out in a database since `started`.
///
/// # Errors
/// If `figures` is not the JSON that the Python package writes.
pub fn answer_figures(
    request: &Request,
    figures: &str,
    started: Instant,
) -> Result<Answer, Failure> {
    let figures: Figures = serde_json::from_str(figures).map_err(Message::plain)?;
    let mut builder = Builder::new();
    for vertex in &figures.vertices {
        let number = builder.add_vertex(&vertex.name);
        builder.set_cost(number, vertex.cost.0);
    }
    let table = &figures.table;
    let database = Database {
        size: InputSize {
            vertices: table.vertices,
            edges: table.edges,
            cost: table.cost.0,
            weight: table.weight.0,
        },
        has_costs: table.has_costs,
        owned_weight: figures.owned_weight.0,
        weight_places: table.weight_places,
        kernel: figures.search.as_ref().map(|search| search.kernel),
    };
    let dataset = Arc::new(Dataset::in_database(
        database,
        builder.build()?,
        &table.headings,
        &figures.notes,
    ));
    let mut problem = PosedProblem::new(request, Arc::clone(&dataset))?;
    problem.conditions.have = figures.vertices_where(|vertex| vertex.is_owned);
    problem.conditions.exclude = figures.vertices_where(|vertex| vertex.is_excluded);

    // The costs are all here, but only the database could count the weights.
    let mut evaluation = problem
        .model()?
        .evaluate(&figures.vertices_where(|vertex| vertex.is_chosen))?;
    evaluation.weight = figures.weight.0;
    evaluation.baseline = figures
        .baseline
        .map_or(Decimal::ZERO, |baseline| baseline.0);
    let finding = match &figures.search {
        None => MainFinding::Evaluation(evaluation),
        Some(search) => {
            let question = search::question(request, &dataset)?;
            let solution = figures.solution(search, evaluation, request.budget.is_some());
            MainFinding::Choice(SolvedChoice::new(question, solution))
        }
    };
    let plan = WorkPlan::after_finding(request, &problem);
    let mut answer = Answer::new(request.clone(), problem, Settings::default(), finding);
    answer.elapsed = started.elapsed();
    plan.run(&mut answer, started, Guidance::None)?;
    Ok(answer)
}

impl Figures {
    fn vertices_where(&self, test: impl Fn(&VertexFigures) -> bool) -> Vec<u32> {
        let numbered = (0..).zip(&self.vertices);
        numbered
            .filter(|(_, vertex)| test(vertex))
            .map(|(number, _)| number)
            .collect()
    }

    fn solution(&self, search: &SearchFigures, counted: Evaluation, has_budget: bool) -> Solution {
        let objective = if has_budget {
            counted.weight
        } else {
            counted.cost
        };
        let mut solution = match search.bound {
            None => Solution::new(Status::Infeasible, StopReason::Proved),
            Some(TextAmount(bound)) if bound == objective => {
                Solution::new(Status::Optimal, StopReason::Proved)
            }
            Some(_) => Solution::new(Status::Feasible, stop_reason(&search.stop_reason)),
        };
        solution.objective = objective;
        solution.bound = search.bound.map_or(Decimal::ZERO, |bound| bound.0);
        solution.baseline = self.baseline.map(|baseline| baseline.0);
        solution.cost = counted.cost;
        solution.weight = counted.weight;
        solution.vertices = counted.vertices;
        let input = &mut solution.statistics.input;
        input.vertices = self.table.vertices;
        input.edges = self.table.edges;
        input.incidences = self.table.incidences;
        let presolved = &mut solution.statistics.presolved;
        presolved.vertices = search.kernel.vertices;
        presolved.edges = search.kernel.edges;
        presolved.incidences = search.kernel.incidences;
        solution
    }
}

/// Why a run without a proof ended, by the name that results use.
fn stop_reason(name: &str) -> StopReason {
    let limits = [
        StopReason::Gap,
        StopReason::TimeLimit,
        StopReason::WorkLimit,
        StopReason::Interrupted,
    ];
    limits
        .into_iter()
        .find(|reason| reason.name() == name)
        .unwrap_or(StopReason::Finished)
}
