//! Checks the certificate of a frontier, which holds one certificate for each of some budgets.

use hyperdense::{CheckedBound, Claim, Decimal, Fault, Question, Status, Verified};

use super::verify::{dataset_for, impose_conditions, verify_claim};
use super::verify_limits::check_limits;
use crate::answer::{Accepted, CheckVerdict};
use crate::evidence::FrontierCertificate;
use crate::input::PosedProblem;
use crate::message::Failure;
use crate::request::Request;

/// Checks each budget. The verdict has the bound of the last, and is optimal only if that is proved for every budget up
/// to it, whether the certificate has that budget or not.
pub(super) fn check_frontier(
    problem: &PosedProblem,
    read: serde_json::Result<FrontierCertificate>,
) -> Result<CheckVerdict, Failure> {
    let malformed = |reason: String| Ok(Err((Fault::Format, reason)));
    let certificates = match read {
        Ok(own) if own.certificate == FrontierCertificate::FORMAT => own.frontier,
        Ok(other) => return malformed(format!("a frontier has no format {}", other.certificate)),
        Err(error) => return malformed(error.to_string()),
    };
    let mut claims: Vec<Claim> = certificates.into_iter().map(Claim::from).collect();
    for claim in &mut claims {
        impose_conditions(problem, claim);
    }
    let budgets: Option<Vec<Decimal>> = claims.iter().map(|claim| budget(claim.question)).collect();
    let (Some(budgets), Some(first)) = (budgets, claims.first().cloned()) else {
        return malformed("a frontier needs certificates of densest".into());
    };
    if !budgets.is_sorted_by(|left, right| left < right)
        || claims
            .iter()
            .any(|claim| claim.conditions() != first.conditions())
    {
        return malformed(
            "the points differ in their conditions, or their budgets do not rise".into(),
        );
    }

    let has_limits = !first.include.is_empty() || !first.limits.is_empty();
    let given = problem;
    let problem = &PosedProblem::new(&Request::default(), dataset_for(given, has_limits)?)?;
    let mut unchecked = match check_limits(&first.limits, given, problem)? {
        Ok(keys) => keys,
        Err(rejection) => return Ok(Err(rejection)),
    };
    let mut points = Vec::new();
    let mut costs = Vec::new();
    for claim in claims {
        costs.push(claim.cost.unwrap_or_default());
        match verify_claim(problem, claim)? {
            Ok(point) => points.push(point),
            Err(rejection) => {
                return Ok(Err((
                    rejection.fault,
                    format!("in point {}, {}", points.len() + 1, rejection.reason),
                )));
            }
        }
    }
    let verified = of_all_budgets(problem, &first, &points, &budgets, &costs, &mut unchecked)?;
    Ok(Ok(Accepted {
        verified,
        unchecked,
        held_out: 0,
        parts: 0,
        points,
    }))
}

/// What the checked `points` prove together. `first` is the claim of the smallest budget.
fn of_all_budgets(
    problem: &PosedProblem,
    first: &Claim,
    points: &[Verified],
    budgets: &[Decimal],
    costs: &[Decimal],
    unchecked: &mut Vec<String>,
) -> Result<Verified, Failure> {
    let mut verified = points[points.len() - 1].clone();
    verified.question = Question::Frontier {
        max_k: budgets.last().copied(),
    };
    if verified.status == Status::Optimal {
        let step = cost_step(problem, costs);
        if !starts_at_the_first_answer(problem, first, costs[0], step)?
            || has_gap(points, budgets, costs, step)
        {
            verified.status = Status::Feasible;
            unchecked.push("the budgets that the certificate lacks".into());
        } else if points.iter().any(|point| point.status != Status::Optimal) {
            verified.status = Status::Feasible;
        }
    }
    Ok(verified)
}

fn budget(question: Question) -> Option<Decimal> {
    match question {
        Question::Densest { budget } => Some(budget),
        _ => None,
    }
}

/// An amount that the cost of every selection is a whole multiple of.
fn cost_step(problem: &PosedProblem, stated: &[Decimal]) -> Decimal {
    let content = problem.content();
    let costs = (0..content.size().vertices as u32).map(|vertex| content.cost(vertex));
    if problem.intervals().is_none() {
        return hyperdense_io::internal::common_step(costs);
    }
    // A condition of the certificate may have parted a segment, so only the last decimal place is certain.
    Decimal::new(
        1,
        costs
            .chain(stated.iter().copied())
            .map(Decimal::places)
            .max()
            .unwrap_or(0),
    )
}

/// Whether no budget below the `cost` of the first answer has an answer.
fn starts_at_the_first_answer(
    problem: &PosedProblem,
    first: &Claim,
    cost: Decimal,
    step: Decimal,
) -> Result<bool, Failure> {
    let Some(budget) = cost.checked_sub(step) else {
        return Ok(true);
    };
    let verdict = verify_claim(problem, first.without_answer(Question::Densest { budget }))?;
    Ok(verdict.is_ok_and(|verified| verified.status == Status::Infeasible))
}

/// Whether some selection could cost more than one budget and less than the answer of the next, and cover more.
fn has_gap(points: &[Verified], budgets: &[Decimal], costs: &[Decimal], step: Decimal) -> bool {
    let bound = |place: usize| -> Option<CheckedBound> { points[place].bound };
    (1..points.len()).any(|place| {
        let next_cost = budgets[place - 1].checked_add(step);
        bound(place - 1) != bound(place) && next_cost.is_some_and(|next| next < costs[place])
    })
}
