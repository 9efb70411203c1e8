//! Holds the limits that a certificate states against the catalogue, and against those that the user gives.

use std::convert::Infallible;

use hyperdense::{Decimal, Fault, Limit};

use crate::input::PosedProblem;
use crate::message::Failure;

/// What could not be checked, or why the certificate is rejected.
type LimitsVerdict = Result<Vec<String>, (Fault, String)>;

/// The proof is about the certificate's own amounts, so those must be what the input gives today. `given` has the limits
/// of the user, and `seen` has the vertices that the certificate was made on.
pub(super) fn check_limits(
    stated: &[Limit<String>],
    given: &PosedProblem,
    seen: &PosedProblem,
) -> Result<LimitsVerdict, Failure> {
    let rejected = |reason: String| Ok(Err((Fault::Input, reason)));
    if !given.conditions.limits.is_empty() {
        if sorted(&named(&given.conditions.limits, given)) != sorted(stated) {
            return rejected("the certificate was made under other limits than those given".into());
        }
        return Ok(Ok(Vec::new()));
    }

    let (with_text, others): (Vec<_>, Vec<_>) = stated
        .iter()
        .cloned()
        .partition(|limit| limit.text.is_some());
    let texts: Vec<String> = with_text
        .iter()
        .filter_map(|limit| limit.text.clone())
        .collect();
    if !texts.is_empty() {
        let read_again = named(&seen.dataset.input.limits(&texts)?.0, seen);
        let ours = sorted(&read_again);
        let theirs = sorted(&with_text);
        if ours != theirs {
            let differs =
                |limit: &&Limit<String>| theirs.binary_search(&Meaning::of(limit)).is_err();
            let limit = read_again.iter().find(differs).unwrap_or(&with_text[0]);
            return rejected(format!(
                "the certificate states the limit {:?} otherwise than the input gives it",
                limit.name
            ));
        }
    }
    // A cap on changes counts every vertex, so it owes nothing to the catalogue.
    let counts_all = |limit: &Limit<String>| {
        limit.amounts.len() == seen.size().vertices
            && limit
                .amounts
                .iter()
                .all(|(_, amount)| *amount == Decimal::ONE)
    };
    let is_checked = others.iter().all(counts_all);
    Ok(Ok(if is_checked {
        Vec::new()
    } else {
        vec!["limits.amounts".into()]
    }))
}

/// Limits on the vertices of a problem, as the checker takes them.
pub(super) fn named(limits: &[Limit], problem: &PosedProblem) -> Vec<Limit<String>> {
    let name = |&vertex: &u32| Ok::<_, Infallible>(problem.content().checked_name(vertex));
    limits
        .iter()
        .flat_map(|limit| limit.try_map(name))
        .collect()
}

/// What a limit demands, however it is called and in whichever order it lists its vertices.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Meaning<'a> {
    ends: [Option<Decimal>; 2],
    amounts: Vec<&'a (String, Decimal)>,
    exempt: Vec<&'a String>,
}

impl<'a> Meaning<'a> {
    fn of(limit: &'a Limit<String>) -> Self {
        let mut meaning = Self {
            ends: [limit.least, limit.most],
            amounts: limit.amounts.iter().collect(),
            exempt: limit.exempt.iter().collect(),
        };
        meaning.amounts.sort_unstable();
        meaning.exempt.sort_unstable();
        meaning
    }
}

fn sorted(limits: &[Limit<String>]) -> Vec<Meaning<'_>> {
    let mut meanings: Vec<Meaning> = limits.iter().map(Meaning::of).collect();
    meanings.sort_unstable();
    meanings
}
