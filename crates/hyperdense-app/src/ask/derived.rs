//! Checks the keys of a result that follow from its answer: totals, gaps, baselines, holdouts and explanations.
//!
//! The library's checker has accepted the answer itself by now. Each other key is checked as the table of keys says.

use std::sync::Arc;
use std::time::Duration;

use hyperdense::{
    Claim, Decimal, Frontier, Order, OrderStep, Question, Settings, Status, StopReason,
};
use hyperdense_io::Source;
use serde_json::value::RawValue;

use super::compare::top_sellers_at;
use super::difference::{Difference, Unchecked};
use super::search::{self, Guidance};
use crate::answer::{
    Answer, CHECKED_IN_ALTERNATIVES, Check, KEYS, MainFinding, Stated, listed, number,
    recounted_limits,
};
use crate::field::{Field, Fields, List, fields};
use crate::input::{Dataset, PosedProblem};
use crate::message::Failure;
use crate::request::{Request, Side};

/// The keys that could not be checked, or what is wrong with one that could.
pub(super) fn compare(
    asked: &Request,
    dataset: Arc<Dataset>,
    text: &str,
    claim: &Claim,
) -> Result<Result<Vec<String>, String>, Failure> {
    let stated = match Stated::parse(text) {
        Ok(stated) => stated,
        Err(reason) => return Ok(Err(reason)),
    };
    let Some(answer) = repeat(asked, dataset, &stated, claim)? else {
        return Ok(Err(
            "the result says that there is no answer, but there is one".into(),
        ));
    };
    let of_curve = if is_curve(claim) && claim.status.has_answer() {
        expect_curve(&answer, claim)?
    } else {
        Vec::new()
    };
    let mut checker = KeyChecker {
        answer: &answer,
        claim,
        stated: &stated,
        unchecked: Unchecked::default(),
    };
    for (name, raw) in stated.entries() {
        let outcome = match of_curve.iter().find(|(key, _)| *key == name) {
            Some((_, field)) => checker.unchecked.compare(name, field, raw),
            None => checker.check(name, raw),
        };
        if let Err(difference) = outcome {
            return Ok(Err(format!("{name}{difference}")));
        }
    }
    if let (Some(share), Some(holdout)) = (asked.holdout, &answer.problem.holdout)
        && asked.part.is_none()
        && hyperdense::held_out(share, answer.problem.content().size().edges)
            != holdout.later_edges as u64
    {
        return Ok(Err(
            "holdout.edges is not that share of the hyperedges".into()
        ));
    }
    Ok(Ok(checker.unchecked.paths.into_iter().collect()))
}

struct KeyChecker<'a> {
    /// The repeated result.
    answer: &'a Answer,
    claim: &'a Claim,
    stated: &'a Stated<'a>,
    unchecked: Unchecked,
}

impl KeyChecker<'_> {
    /// Checks one key as the table says.
    fn check(&mut self, name: &str, raw: &RawValue) -> Result<(), Difference> {
        let Some(key) = KEYS.iter().find(|key| key.name == name) else {
            return self.compare(name, None, raw);
        };
        let Self { answer, claim, .. } = *self;
        let repeated = || (key.value)(answer);
        match key.check {
            Check::Question => Ok(()),
            Check::Claim(_) if claim.status.has_answer() => Ok(()),
            Check::Claim(_) if self.is_total_of_0_2(name, raw) => Ok(()),
            Check::Gap => self.compare(name, gap(claim).map(Field::Float), raw),
            Check::StopReason => {
                let says_proved = raw.get().trim_matches('"') == StopReason::Proved.name();
                if says_proved != matches!(claim.status, Status::Optimal | Status::Infeasible) {
                    return Err(" does not fit the status".into());
                }
                self.compare(name, None, raw)
            }
            Check::Repeat if name == "holdout" => self.check_holdout(repeated(), raw),
            Check::RepeatIfSingle if is_curve(claim) => self.compare(name, None, raw),
            Check::RepeatReasons if answer.problem.rules().is_some() => {
                self.check_reasons(name, repeated(), raw)
            }
            Check::RepeatLimits => self.compare(name, recounted_limits(answer), raw),
            Check::Claim(_) | Check::Repeat | Check::RepeatIfSingle | Check::RepeatReasons => {
                self.compare(name, repeated(), raw)
            }
            Check::Alternatives => self.list_unchecked_in_alternatives(raw),
            Check::Bound | Check::Unchecked => self.compare(name, None, raw),
        }
    }

    /// Compares a stated value with the right one. If that is not known, the key is listed as unchecked.
    fn compare(
        &mut self,
        name: &str,
        right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        match right {
            Some(right) => return self.unchecked.compare(name, &right, raw),
            None if raw.get() == "null" => {}
            None => {
                self.unchecked.paths.insert(name.into());
            }
        }
        Ok(())
    }

    fn list_unchecked_in_alternatives(&mut self, raw: &RawValue) -> Result<(), Difference> {
        for alternative in Stated::alternatives(raw).unwrap_or_default() {
            for (key, value) in alternative.entries() {
                if !CHECKED_IN_ALTERNATIVES.contains(&key) {
                    self.compare(&format!("alternatives.{key}"), None, value)?;
                }
            }
        }
        Ok(())
    }

    /// A gain over the selection that was in use stays unchecked, unless a cap on changes tells what that was.
    fn check_holdout(
        &mut self,
        mut right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        let stated: serde_json::Value = serde_json::from_str(raw.get()).unwrap_or_default();
        if let Some(Field::Record(keys)) = &mut right
            && stated["gain"]["over"] == "current"
            && self.answer.problem.current.is_none()
        {
            keys.retain(|(key, _)| *key != "gain");
        }
        self.compare("holdout", right, raw)
    }

    /// Without an answer, release 0.2 stated the required cost as `cost` and the reachable weight as `weight`.
    fn is_total_of_0_2(&self, name: &str, raw: &RawValue) -> bool {
        let Some(totals) = self.answer.finding.selection() else {
            return false;
        };
        let is_old = self.stated.get("reachable_weight").is_none();
        is_old
            && [("cost", totals.cost), ("weight", totals.weight)]
                .iter()
                .any(|&(key, total)| key == name && number(raw) == Ok(total))
    }

    /// Under rules, release 0.2 sorted the reasons otherwise, and its near misses left out prerequisites and earlier
    /// copies. Its results lack the key `have_copies`.
    fn check_reasons(
        &mut self,
        name: &str,
        right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        if right
            .as_ref()
            .is_some_and(|right| self.unchecked.has_same_reasons(name, right, raw))
        {
            return Ok(());
        }
        let rules = self.answer.problem.rules();
        let has_chains =
            rules.is_some_and(|rules| rules.has_copies() || !rules.prerequisites.is_empty());
        let is_outdated =
            name == "near_misses" && has_chains && self.stated.get("have_copies").is_none();
        self.compare(name, if is_outdated { None } else { right }, raw)
    }
}

fn is_curve(claim: &Claim) -> bool {
    matches!(
        claim.question,
        Question::Frontier { .. } | Question::Order { .. }
    )
}

fn gap(claim: &Claim) -> Option<f64> {
    let objective = claim.objective?.to_f64();
    let bound = claim.bound?.to_f64();
    Some(if objective == bound {
        0.0
    } else {
        (objective - bound).abs() / objective.max(bound)
    })
}

/// Asks the result's question again with no work allowed, and puts the stated selection in the answer's place.
/// Returns `None` if that finds an answer which the result says does not exist.
fn repeat(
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

/// What a curve must state beyond what the library's checker has dealt with: its knee, its baselines, its later
/// scores, and what its steps lead towards.
fn expect_curve<'a>(answer: &'a Answer, claim: &Claim) -> Result<Fields<'a>, Failure> {
    let budgets: Vec<Decimal> = claim.points.iter().map(|point| point.k).collect();
    let popular = answer
        .problem
        .search_model()?
        .baselines(None, claim.question, &budgets)?;
    let top_sellers = top_sellers_at(answer, &budgets)?;
    let mut at_end = Fields::new();
    if let Some(&weight) = popular.last() {
        at_end.push(("popularity", weight.into()));
    }
    if let Some(&weight) = top_sellers.last() {
        at_end.push(("top_sellers", weight.into()));
    }

    let knee = hyperdense::knee(claim.points.iter().map(|point| (point.k, point.weight)));
    let knee = knee.map(|position| budgets[position]);
    let steps = recounted_steps(&answer.problem, claim)?;

    let point = move |position: usize| {
        let mut point = fields! { "baseline": popular[position] };
        if let Some(step) = steps.get(position) {
            let towards = step.towards.map(|edge| answer.problem.content().edge(edge));
            point.push(("towards", towards.into()));
        }
        if let Some(&weight) = top_sellers.get(position) {
            point.push(("top_sellers", weight.into()));
        }
        if let Some(score) = answer.later.get(position) {
            point.push((
                "holdout",
                fields! { "weight": score.weight, "baseline": score.baseline }.into(),
            ));
        }
        point
    };
    let key = if matches!(claim.question, Question::Frontier { .. }) {
        "points"
    } else {
        "steps"
    };
    Ok(vec![
        ("knee", knee.into()),
        ("baselines", at_end.into()),
        (key, List::new(budgets.len(), point).into()),
    ])
}

/// The steps of a stated order, counted again. There are none for a frontier, or for steps that are segments.
fn recounted_steps(problem: &PosedProblem, claim: &Claim) -> Result<Vec<OrderStep>, Failure> {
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
