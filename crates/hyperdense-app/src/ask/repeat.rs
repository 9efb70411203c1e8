//! Repeats a result: makes the answer that its question and its stated selection would have given, without a search.

use std::sync::Arc;
use std::time::Duration;

use hyperdense::{Claim, Decimal, Frontier, Order, OrderStep, Question, Settings, Status};
use hyperdense_io::Source;
use serde_json::value::RawValue;

use super::search::{self, Guidance};
use crate::answer::{Answer, MainFinding, Stated, listed};
use crate::input::{Dataset, PosedProblem};
use crate::message::Failure;
use crate::request::{Request, Side};

/// Asks the result's question again with no work allowed, and puts the stated selection in the answer's place.
/// Returns `None` if that finds an answer which the result says does not exist.
pub(super) fn repeat(
    asked: &Request,
    dataset: Arc<Dataset>,
    stated: &Stated,
    claim: &Claim,
) -> Result<Option<Answer>, Failure> {
    let request = stated_request(asked, dataset.content().selection_key(), stated, claim);
    let problem = PosedProblem::requiring(&request, dataset, &claim.require_numbers)?;
    let mut settings = Settings::default();
    settings.work_limit = Some(0);
    settings.time_limit = None;
    let mut answer = Answer::new(request, problem, settings, MainFinding::Info);
    search::run(&mut answer, claim.question, Duration::ZERO, Guidance::None)?;
    if claim.status == Status::Infeasible && !answer.is_negative() {
        return Ok(None);
    }

    let changes = changes(&answer.problem, claim);
    let chosen = put_stated_selection(&mut answer, claim, changes.as_deref())?;
    let problem = &answer.problem;
    // The segments of a curve have no numbers here, so its end is not known.
    if stated.get("worth").is_some() && !(is_curve(claim) && changes.is_none()) {
        answer.explanation = Some(problem.model()?.explain(&chosen)?);
    }
    if !claim.status.has_answer() {
        return Ok(Some(answer));
    }
    if !problem.limits().is_empty() {
        answer.usages = problem.model()?.evaluate(&chosen)?.limits;
    }
    if !is_curve(claim) {
        answer.later = search::score_later(&answer)?;
        answer.comparison = super::compare::compare(&answer)?;
    } else if let (Some(holdout), Some(changes)) = (&problem.holdout, changes) {
        let changes = changes
            .iter()
            .map(|change| (change.k, &change.added[..], &change.removed[..]));
        answer.later = holdout.score_changes(changes)?;
    }
    Ok(Some(answer))
}

/// Gives the finding the stated status and selection. Returns the chosen vertices: for a curve, those at its end.
fn put_stated_selection(
    answer: &mut Answer,
    claim: &Claim,
    changes: Option<&[CurveChange]>,
) -> Result<Vec<u32>, Failure> {
    let problem = &answer.problem;
    let mut chosen = problem.given.vertices.clone();
    match &mut answer.finding {
        MainFinding::Choice(choice) => {
            choice.solution.status = claim.status;
            if claim.status.has_answer() {
                choice.solution.vertices = chosen.clone();
                let counted = problem.model()?.evaluate(&chosen)?;
                choice.solution.cost = counted.cost;
                choice.solution.weight = counted.weight;
                choice.solution.edges = counted.edges;
            }
        }
        MainFinding::Expansion(expansion) => {
            expansion.vertices = chosen.clone();
            expansion.cost = problem.model()?.evaluate(&chosen)?.cost;
        }
        MainFinding::Frontier(Frontier { status, .. })
        | MainFinding::Order(Order { status, .. }) => {
            *status = claim.status;
            chosen = after_all(changes.unwrap_or_default(), problem.size().vertices);
        }
        MainFinding::Layers(_)
        | MainFinding::Parts(_)
        | MainFinding::Evaluation(_)
        | MainFinding::Verdict(_)
        | MainFinding::Info => {}
    }
    Ok(chosen)
}

/// The request that the result answers. `asked` has its limits and its holdout already. This adds its conditions, and
/// its selection, which it lists under `key`, as the start.
fn stated_request(asked: &Request, key: &str, stated: &Stated, claim: &Claim) -> Request {
    let list = |name: &str, counts: Option<&RawValue>| {
        let raw = stated
            .get(name)
            .filter(|raw| raw.get().contains(['"', '{']))?;
        let copies = counts.map_or("null", RawValue::get);
        let json = format!("{{\"{key}\": {}, \"copies\": {copies}}}", raw.get());
        Some(Side::from(Source::bytes("the result", json)))
    };
    let mut request = Request {
        task: claim.question.into(),
        connected: claim.connected,
        hops: claim.hops,
        start: list(key, stated.get("copies")),
        have: Vec::from_iter(list("have", stated.get("have_copies"))),
        exclude: Vec::from_iter(list("exclude", None)),
        require: Vec::new(),
        include: Vec::new(),
        ..asked.clone()
    };
    if !claim.require.is_empty() {
        request
            .require
            .push(Source::names("the result", &claim.require).into());
    }
    if !claim.include.is_empty() {
        request.include.push(listed(&claim.include));
    }
    request
}

/// What one point or step of a curve changes.
struct CurveChange {
    k: Decimal,
    added: Vec<u32>,
    removed: Vec<u32>,
}

/// The changes along a curve, unless they are made of segments.
fn changes(problem: &PosedProblem, claim: &Claim) -> Option<Vec<CurveChange>> {
    if problem.intervals().is_some() {
        return None;
    }
    let graph = problem.graph().ok()?;
    let find = |names: &[String]| {
        names
            .iter()
            .map(|name| graph.find_vertex(name))
            .collect::<Option<Vec<u32>>>()
    };
    let mut changes = Vec::new();
    for point in &claim.points {
        changes.push(CurveChange {
            k: point.k,
            added: find(&point.added)?,
            removed: find(&point.removed)?,
        });
    }
    Some(changes)
}

/// The vertices that are chosen after all the changes, once for each copy.
fn after_all(changes: &[CurveChange], vertex_count: usize) -> Vec<u32> {
    let mut copies = vec![0usize; vertex_count];
    for change in changes {
        for &vertex in &change.added {
            copies[vertex as usize] += 1;
        }
        for &vertex in &change.removed {
            copies[vertex as usize] -= 1;
        }
    }
    (0..)
        .zip(copies)
        .flat_map(|(vertex, count)| vec![vertex; count])
        .collect()
}

pub(super) fn is_curve(claim: &Claim) -> bool {
    matches!(
        claim.question,
        Question::Frontier { .. } | Question::Order { .. }
    )
}

/// The steps of a stated order, counted again. There are none for a frontier, or for steps that are segments.
pub(super) fn recounted_steps(
    problem: &PosedProblem,
    claim: &Claim,
) -> Result<Vec<OrderStep>, Failure> {
    let (Question::Order { max_k }, Some(changes)) = (claim.question, changes(problem, claim))
    else {
        return Ok(Vec::new());
    };
    let sequence: Vec<u32> = changes
        .into_iter()
        .flat_map(|change| change.added)
        .collect();
    Ok(problem
        .search_model()?
        .evaluate_in_order(&sequence, max_k)?
        .steps)
}
