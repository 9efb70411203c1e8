//! Plain results.

use super::example;
use crate::interval::IntervalsBuilder;
use crate::model::Decimal;
use crate::terms::{Question, Status};
use crate::testing::failures::assert_rejected;
use crate::{Claim, ClaimedPoint, Fault, verify};

type Tampering = (fn(&mut Claim), Fault, &'static str);

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn names(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

fn point(k: &str, weight: &str, added: &str, removed: &str) -> ClaimedPoint {
    ClaimedPoint {
        added: names(added),
        removed: names(removed),
        ..ClaimedPoint::new(number(k), number(weight))
    }
}

fn assert_each_is_rejected(claim: &Claim, tamperings: &[Tampering]) {
    verify(&example(), claim.clone()).unwrap();
    for &(tamper, fault, reason) in tamperings {
        let mut claim = claim.clone();
        tamper(&mut claim);
        assert_rejected(verify(&example(), claim), fault, reason);
    }
}

fn triangle() -> Claim {
    Claim {
        status: Status::Optimal,
        objective: Some(3.into()),
        bound: Some(3.into()),
        cost: Some(3.into()),
        weight: Some(3.into()),
        vertices: names("a b c"),
        edges: Some(names("ac ab bc")),
        ..Claim::new(Question::Densest { budget: 3.into() })
    }
}

#[test]
fn a_plain_result_proves_no_bound() {
    let verified = verify(&example(), triangle()).unwrap();
    assert!(verified.feasibility && verified.value);
    assert_eq!(verified.status, Status::Feasible);
    assert_eq!(verified.bound, None);
    assert_eq!(verified.unchecked_bound, Some(3.into()));
}

#[test]
fn each_false_statement_of_an_answer_is_rejected() {
    assert_each_is_rejected(
        &triangle(),
        &[
            (
                |claim| claim.vertices.push("d".into()),
                Fault::Feasibility,
                "above the budget",
            ),
            (
                |claim| claim.vertices.push("a".into()),
                Fault::Feasibility,
                "twice",
            ),
            (
                |claim| claim.vertices[0] = "z".into(),
                Fault::Input,
                "no vertex \"z\"",
            ),
            (
                |claim| claim.vertices[0] = "d".into(),
                Fault::Value,
                "weight is stated as 3, but is 1.5",
            ),
            (
                |claim| claim.exclude = names("b"),
                Fault::Feasibility,
                "excluded vertex \"b\"",
            ),
            (
                |claim| claim.have = names("b"),
                Fault::Feasibility,
                "already owned",
            ),
            (|claim| claim.have = names("d"), Fault::Value, "but is 3.5"),
            (
                |claim| (claim.have, claim.exclude) = (names("d"), names("d")),
                Fault::Format,
                "both owned and excluded",
            ),
            (
                |claim| claim.require = names("d"),
                Fault::Feasibility,
                "lacks \"d\"",
            ),
            (
                |claim| claim.require = names("zz"),
                Fault::Input,
                "no hyperedge",
            ),
            (
                |claim| claim.cost = Some(2.into()),
                Fault::Value,
                "cost is stated as 2",
            ),
            (
                |claim| claim.objective = Some(4.into()),
                Fault::Value,
                "objective is stated as 4",
            ),
            (
                |claim| claim.edges = Some(names("ab bc")),
                Fault::Value,
                "\"ac\" is covered, but not listed",
            ),
            (
                |claim| claim.edges = Some(names("ab bc ac ac")),
                Fault::Value,
                "\"ac\" is listed, but not covered",
            ),
            (
                |claim| claim.bound = Some(2.into()),
                Fault::Bound,
                "beats its bound",
            ),
            (
                |claim| claim.bound = Some(4.into()),
                Fault::Bound,
                "does not meet the bound",
            ),
            (
                |claim| {
                    claim.question = Question::MinUnion {
                        target: "50%".parse().unwrap(),
                    }
                },
                Fault::Feasibility,
                "below the target",
            ),
        ],
    );
}

#[test]
fn a_density_leaves_out_what_is_free() {
    let claim = Claim {
        have: names("d"),
        vertices: names("c e"),
        density: Some(4.0 / 3.5),
        ..Claim::new(Question::MinExpansion)
    };
    assert_each_is_rejected(
        &claim,
        &[
            (
                |claim| claim.density = Some(4.5 / 3.5),
                Fault::Value,
                "the density is stated as",
            ),
            (
                |claim| claim.density = Some(f64::NAN),
                Fault::Value,
                "the density is stated as",
            ),
        ],
    );
}

#[test]
fn infeasibility_is_checked_directly() {
    let infeasible = |question| Claim {
        status: Status::Infeasible,
        ..Claim::new(question)
    };
    let short = Claim {
        exclude: names("e"),
        ..infeasible(Question::MinUnion {
            target: number("3.6").into(),
        })
    };
    assert_eq!(
        verify(&example(), short.clone()).unwrap().status,
        Status::Infeasible
    );
    assert_each_is_rejected(
        &short,
        &[
            (
                |claim| claim.exclude.clear(),
                Fault::Feasibility,
                "but there is one",
            ),
            (
                |claim| claim.vertices = names("a"),
                Fault::Format,
                "holds an answer",
            ),
        ],
    );
    let dear = Claim {
        require: names("cde"),
        ..infeasible(Question::Densest {
            budget: number("4.49"),
        })
    };
    assert_each_is_rejected(
        &dear,
        &[(
            |claim| claim.have = names("c"),
            Fault::Feasibility,
            "but there is one",
        )],
    );
}

#[test]
fn each_false_point_of_a_frontier_is_rejected() {
    let points = vec![
        point("1", "0.5", "d", ""),
        point("3", "3", "a b c", "d"),
        point("5", "4.5", "d e", "a b"),
    ];
    assert_each_is_rejected(
        &Claim {
            points,
            ..Claim::new(Question::Frontier {
                max_k: Some(5.into()),
            })
        },
        &[
            (
                |claim| claim.points[1].weight = 4.into(),
                Fault::Value,
                "at k = 3, the weight is stated as 4",
            ),
            (
                |claim| claim.points[2].k = 4.into(),
                Fault::Feasibility,
                "above the budget",
            ),
            (
                |claim| claim.points[2].k = 6.into(),
                Fault::Feasibility,
                "largest budget",
            ),
            (
                |claim| claim.points[0].k = 3.into(),
                Fault::Format,
                "do not rise",
            ),
            (
                |claim| claim.points[0].removed = names("a"),
                Fault::Feasibility,
                "was not added",
            ),
            (
                |claim| claim.points[2] = point("5", "1", "", "a"),
                Fault::Value,
                "the weight falls",
            ),
            (
                |claim| claim.points[1].bound = Some(2.into()),
                Fault::Bound,
                "beats its bound",
            ),
            (
                |claim| claim.require = names("d"),
                Fault::Feasibility,
                "at k = 3, a required hyperedge",
            ),
        ],
    );
}

#[test]
fn each_false_step_of_an_order_is_rejected() {
    let points = vec![
        point("1", "0.5", "d", ""),
        point("2", "0.5", "a", ""),
        point("3", "1.5", "b", ""),
    ];
    // Costs have one decimal place, so 0.5 counts at the 26 budgets from 1 to 3.5, and 1 more at 6 of them.
    let objective = Some(number("1.9"));
    assert_each_is_rejected(
        &Claim {
            points,
            objective,
            ..Claim::new(Question::Order {
                max_k: Some(number("3.5")),
            })
        },
        &[
            (
                |claim| claim.objective = Some(2.into()),
                Fault::Value,
                "objective is stated as 2, but is 1.9",
            ),
            (
                |claim| claim.points[1].k = 1.into(),
                Fault::Value,
                "cost so far",
            ),
            (
                |claim| claim.points[1].added = names("d"),
                Fault::Feasibility,
                "twice",
            ),
            (
                |claim| claim.points[1].added.clear(),
                Fault::Format,
                "exactly one vertex",
            ),
            (
                |claim| claim.require = names("ab"),
                Fault::Feasibility,
                "must come first",
            ),
        ],
    );
}

#[test]
fn segments_are_recounted_on_the_intervals() {
    let mut builder = IntervalsBuilder::new();
    let track = builder.track("chr1");
    for (start, end) in [(0, 10), (5, 20), (8, 12), (30, 40)] {
        builder.interval(track, start.into(), end.into()).unwrap();
    }
    let intervals = builder.build().unwrap();
    let claim = |segments: &str| Claim {
        have: names("chr1:25..33"),
        vertices: names(segments),
        cost: Some(19.into()),
        edges: Some(names("1 3 4")),
        ..Claim::new(Question::Densest { budget: 20.into() })
    };
    assert_eq!(
        intervals
            .verify(claim("chr1:0..12 chr1:33..40"))
            .unwrap()
            .have,
        1
    );
    for (segments, fault, reason) in [
        (
            "chr1:1..13 chr1:33..40",
            Fault::Value,
            "\"1\" is listed, but not covered",
        ),
        (
            "chr1:0..14 chr1:33..40",
            Fault::Feasibility,
            "above the budget",
        ),
        ("chr1:0..12 chr1:11..12", Fault::Feasibility, "twice"),
        ("chr1:0..21", Fault::Feasibility, "beyond the intervals"),
        ("chr2:0..12", Fault::Input, "no track"),
        ("chr1:12..0", Fault::Format, "not a segment"),
    ] {
        assert_rejected(intervals.verify(claim(segments)), fault, reason);
    }

    let points = vec![
        point("12", "2", "chr1:0..12", ""),
        point("15", "2", "chr1:12..20", "chr1:0..5"),
    ];
    let frontier = Claim {
        points,
        ..Claim::new(Question::Frontier { max_k: None })
    };
    assert!(intervals.verify(frontier).unwrap().value);
}
