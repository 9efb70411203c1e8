//! Certificates in format 1. The two texts here must verify for ever, so never update them.

use serde_json::{Value, json};

use super::{example, hypergraph};
use crate::model::Hypergraph;
use crate::terms::Status;
use crate::testing::failures::assert_refused;
use crate::testing::failures::assert_rejected;
use crate::{Certificate, CheckedBound, Fault, Rejection, Verified, verify};

const INPUT: &str = r#"{"vertices": 5, "edges": 5, "sha256": "2ecd2579e7813a03c7d247dd4d127e0ff69ed9fc4b12aa13bd6cbb7563baec90"}"#;

/// It uses every kind of step. In canonical order the hyperedges are ab, ac, bc, cde and d.
const DENSEST: &str = r#"{
    "certificate": 1, "input": INPUT, "question": {"densest": {"budget": "3"}},
    "have": [], "exclude": [], "require": [],
    "status": "optimal", "cost": "3", "weight": "3", "vertices": ["a", "b", "c"],
    "bound": "3", "solver_bound": null,
    "proof": [
        {"reduce": {"vertex_classes": [1, 2, 3, 4, 0], "edge_classes": [1, 2, 3, 0, 4]}},
        {"branch": {"vertex": 3, "take_first": true}},
        {"close_partners": {"scale": 1, "shares": [
            [0, 0, 1, 5], [0, 1, 0, 5], [1, 0, 2, 5], [1, 2, 0, 5], [2, 1, 2, 5], [2, 2, 1, 5]]}},
        {"shares": {"scale": 1, "skips": [0, 2, 0], "shares": [10, 10, 10]}},
        {"fix": {"price": 0, "take": [0], "drop": []}},
        {"close": {"price": 1}}
    ]
}"#;

/// All five vertices cover 7.5 at a cost of 6.5.
const EXPANSION: &str = r#"{
    "certificate": 1, "input": INPUT, "question": "min-expansion",
    "have": [], "exclude": [], "require": [],
    "status": "optimal", "cost": "6.5", "weight": "7.5", "vertices": ["a", "b", "c", "d", "e"],
    "bound": "1.5/1.3", "solver_bound": null,
    "proof": [
        {"shares": {"scale": 13, "skips": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
                    "shares": [65, 65, 85, 45, 85, 45, 60, 85, 375, 65]}},
        {"close": {"price": 15}}
    ]
}"#;

fn parsed(text: &str) -> Value {
    serde_json::from_str(&text.replace("INPUT", INPUT)).unwrap()
}

fn checked(graph: &Hypergraph, certificate: Value) -> Result<Verified, Rejection> {
    verify(
        graph,
        serde_json::from_value::<Certificate>(certificate).unwrap(),
    )
}

/// The outcome once each JSON pointer is set to its value.
fn tampered(text: &str, changes: &[(&str, Value)]) -> Result<Verified, Rejection> {
    let mut certificate = parsed(text);
    for (pointer, value) in changes {
        *certificate.pointer_mut(pointer).unwrap() = value.clone();
    }
    checked(&example(), certificate)
}

#[test]
fn format_1_is_read_written_and_verified() {
    for (text, bound) in [(DENSEST, "3"), (EXPANSION, "1.5/1.3")] {
        let verified = checked(&example(), parsed(text)).unwrap();
        assert_eq!(verified.status, Status::Optimal);
        assert_eq!(verified.bound, bound.parse().ok());
        let certificate: Certificate = serde_json::from_value(parsed(text)).unwrap();
        assert_eq!(serde_json::to_value(certificate).unwrap(), parsed(text));
    }
}

#[test]
fn the_order_of_the_input_does_not_matter() {
    let shuffled = hypergraph(
        &[
            ("d", "0.5"),
            ("edc", "4"),
            ("cb", "1"),
            ("ca", "1"),
            ("ba", "1"),
        ],
        &[('e', "2.5")],
    );
    assert_eq!(
        checked(&shuffled, parsed(DENSEST)).unwrap().status,
        Status::Optimal
    );
}

#[test]
fn a_changed_input_is_rejected() {
    let edges = [
        ("ab", "1"),
        ("bc", "1"),
        ("ac", "1"),
        ("cde", "4"),
        ("d", "0.5"),
    ];
    let with_last = |last| hypergraph(&[&edges[..4], &[last]].concat(), &[('e', "2.5")]);
    let renamed = hypergraph(
        &[&edges[..3], &[("cdf", "4"), ("d", "0.5")]].concat(),
        &[('f', "2.5")],
    );
    let recosted = hypergraph(&edges, &[('e', "2.6")]);
    for graph in [
        with_last(("e", "0.5")),
        with_last(("d", "0.6")),
        renamed,
        recosted,
    ] {
        assert_rejected(
            checked(&graph, parsed(DENSEST)),
            Fault::Input,
            "a name, member, cost or weight differs",
        );
    }
    let shorter = hypergraph(&edges[..4], &[('e', "2.5")]);
    assert_rejected(
        checked(&shorter, parsed(DENSEST)),
        Fault::Input,
        "this one has 5 and 4",
    );
}

#[test]
fn each_tampering_with_the_claims_is_rejected() {
    for (pointer, value, fault, reason) in [
        (
            "/vertices/2",
            json!("e"),
            Fault::Feasibility,
            "above the budget",
        ),
        ("/exclude", json!(["a"]), Fault::Feasibility, "excluded"),
        ("/require", json!([["d"]]), Fault::Feasibility, "required"),
        (
            "/status",
            json!("infeasible"),
            Fault::Format,
            "without an answer states a bound",
        ),
        ("/weight", json!("4"), Fault::Value, "weight is stated as 4"),
        ("/cost", json!("2"), Fault::Value, "cost is stated as 2"),
        (
            "/bound",
            json!("2.9"),
            Fault::Bound,
            "step 6 of the proof fails",
        ),
        (
            "/bound",
            json!("3.5"),
            Fault::Bound,
            "does not meet a proved bound",
        ),
        (
            "/bound",
            json!("1e38"),
            Fault::Bound,
            "does not meet a proved bound",
        ),
        (
            "/bound",
            json!("1/1"),
            Fault::Format,
            "does not fit the question",
        ),
        ("/bound", json!(null), Fault::Format, "no bound"),
        ("/solver_bound", json!("2"), Fault::Bound, "beats its bound"),
        (
            "/question/densest/budget",
            json!("4"),
            Fault::Bound,
            "step 3 of the proof fails",
        ),
        (
            "/question/densest/budget",
            json!("1e38"),
            Fault::Bound,
            "of the proof fails",
        ),
        (
            "/question",
            json!({"min-union": {"target": "1"}}),
            Fault::Bound,
            "of the proof fails",
        ),
    ] {
        assert_rejected(tampered(DENSEST, &[(pointer, value)]), fault, reason);
    }
}

#[test]
fn each_tampering_with_the_proof_is_rejected() {
    let close = json!({"close": {"price": 0}});
    for (pointer, value, reason) in [
        ("/proof", json!([]), "ends before every branch is closed"),
        (
            "/proof/1",
            json!({"shares": {"scale": 1, "skips": [], "shares": []}}),
            "step 3 of the proof fails",
        ),
        (
            "/proof/4",
            close,
            "step 6 of the proof fails: every branch is already closed",
        ),
        (
            "/proof/0/reduce/vertex_classes",
            json!([1, 2, 3]),
            "3 vertex classes are given where 5 are needed",
        ),
        (
            "/proof/0/reduce/vertex_classes/3",
            json!(5),
            "a vertex class is skipped",
        ),
        (
            "/proof/0/reduce/edge_classes/4",
            json!(u32::MAX),
            "a hyperedge class is skipped",
        ),
        (
            "/proof/0/reduce/vertex_classes/3",
            json!(3),
            "only a part of a vertex class",
        ),
        (
            "/proof/0/reduce/edge_classes/4",
            json!(3),
            "differs from the others of its class",
        ),
        (
            "/proof/1/branch/vertex",
            json!(u32::MAX),
            "there is no vertex",
        ),
        (
            "/proof/2/close_partners/shares",
            json!([]),
            "the partner bound is 35",
        ),
        (
            "/proof/2/close_partners/shares/0/0",
            json!(9),
            "there is no hyperedge 9",
        ),
        (
            "/proof/2/close_partners/shares/0/1",
            json!(2),
            "vertex 2 is not in hyperedge 0",
        ),
        (
            "/proof/2/close_partners/shares/0/3",
            json!(u64::MAX),
            "the partner bound is",
        ),
        (
            "/proof/2/close_partners/scale",
            json!(0),
            "the partner bound is",
        ),
        (
            "/proof/3/shares/skips/2",
            json!(u32::MAX),
            "beyond the last incidence",
        ),
        ("/proof/3/shares/skips", json!([0]), "1 skips for 3 shares"),
        ("/proof/3/shares/scale", json!(0), "too small to take"),
        ("/proof/4/fix/drop", json!([3]), "vertex 3 is not open"),
        ("/proof/4/fix/take", json!([0, 0]), "vertex 0 is not open"),
        ("/proof/4/fix/price", json!(u64::MAX), "too small to take"),
        (
            "/proof/5/close/price",
            json!(u64::MAX),
            "the priced bound is",
        ),
    ] {
        assert_rejected(tampered(DENSEST, &[(pointer, value)]), Fault::Bound, reason);
    }
}

#[test]
fn each_tampering_with_a_density_is_rejected() {
    let triangle = [
        ("/vertices", json!(["a", "b", "c"])),
        ("/cost", json!("3")),
        ("/weight", json!("3")),
    ];
    for (changes, reason) in [
        (
            &[("/bound", json!("1.4/1.3"))][..],
            "the proof is for 1.5/1.3",
        ),
        (
            &[
                ("/bound", json!("1.4/1.3")),
                ("/proof/1/close/price", json!(14)),
            ],
            "above its price",
        ),
        (
            &[("/proof/0/shares/shares/0", json!(64))],
            "does not share out all its weight",
        ),
        (&[("/proof/0/shares/scale", json!(0))], "positive scale"),
        (&triangle, "does not meet a proved bound"),
    ] {
        assert_rejected(tampered(EXPANSION, changes), Fault::Bound, reason);
    }
}

#[test]
fn a_weaker_bound_is_told_from_the_solvers() {
    let weaker = [
        ("/status", json!("feasible")),
        ("/bound", json!("3.5")),
        ("/solver_bound", json!("3")),
    ];
    let verified = tampered(DENSEST, &weaker).unwrap();
    assert_eq!(
        verified.bound,
        Some(CheckedBound::Objective("3.5".parse().unwrap()))
    );
    assert_eq!(verified.status, Status::Feasible);
    assert_eq!(verified.unchecked_bound, Some(3.into()));
}

#[test]
fn what_is_in_no_known_format_is_not_read() {
    for (from, to, cause) in [
        (
            "\"certificate\": 1",
            "\"certificate\": 60, \"new\": 0",
            "in format 60",
        ),
        ("\"have\"", "\"has\"", "unknown field"),
        ("\"cost\": \"3\"", "\"cost\": \"-3\"", "is negative"),
        ("\"price\": 1", "\"price\": -1", "invalid value"),
    ] {
        let text = DENSEST.replace("INPUT", INPUT).replace(from, to);
        assert_refused(serde_json::from_str::<Certificate>(&text), cause);
    }
}
