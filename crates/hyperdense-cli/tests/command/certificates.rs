//! `--certificate` and `verify`.

use serde_json::{Value, json};

use crate::support::{Folder, SETS, assert_has, column};

/// Asserts that `verify` exits 1 for this kind of fault.
#[track_caller]
fn assert_rejected(folder: &Folder, arguments: &str, fault: &str) {
    let run = folder.run(&format!("verify {arguments} --json"));
    assert_eq!(run.code, Some(1), "{}{}", run.out, run.err);
    assert_has(&run.json(), json!({"valid": false, "fault": fault}));
}

#[test]
fn a_certificate_proves_optimality() {
    let folder = Folder::new().with("exons.bed", "chr1\t10\t20\nchr1\t15\t25\nchr1\t100\t400\n");
    for (question, input) in [
        ("densest -k 3", "sets.txt"),
        (
            "densest -k 4 --have hub --exclude p --require 6",
            "sets.txt",
        ),
        ("min-union -p 5", "sets.txt"),
        ("min-expansion", "sets.txt"),
        ("densest -k 15", "exons.bed"),
    ] {
        folder.out(&format!("{question} {input} --certificate proof.json"));
        let checked = json!({"feasibility": true, "value": true, "bound": true});
        let expected = json!({"valid": true, "status": "optimal", "checked": checked});
        assert_has(
            &folder.json(&format!("verify {input} proof.json")),
            expected,
        );
    }
}

#[test]
fn a_frontier_has_a_proof_for_each_budget() {
    let folder = Folder::new();
    for rules in ["", "--missing 1"] {
        let found = folder.json(&format!(
            "frontier sets.txt --max-k 4 --have hub --certificate proof.json {rules}"
        ));
        let verdict = folder.json(&format!("verify sets.txt proof.json {rules}"));
        assert_has(
            &verdict,
            json!({"valid": true, "question": "frontier", "status": "optimal"}),
        );
        let checked = &verdict["points"];
        let stated = &found["points"];
        assert_eq!(column(checked, "budget"), column(stated, "k"));
        assert_eq!(column(checked, "bound"), column(stated, "weight"));

        let mut forged = folder.read_json("proof.json");
        let points = forged["frontier"].as_array_mut().unwrap();
        points.truncate(4);
        points[3]["question"]["densest"]["budget"] = json!("30");
        folder.write("forged.json", &forged.to_string());
        assert_rejected(&folder, &format!("sets.txt forged.json {rules}"), "bound");
    }
}

#[test]
fn the_points_of_a_frontier_must_require_the_same_hyperedges() {
    let folder = Folder::new().with("pairs.txt", "a b c\nd e f\ng h i\n");
    let proof = |required: u32| -> Value {
        folder.out(&format!(
            "frontier pairs.txt --require {required} --certificate proof.json"
        ));
        folder.read_json("proof.json")
    };
    let mut mixed = proof(1);
    let other = proof(2);
    assert_has(
        &folder.json("verify pairs.txt proof.json"),
        json!({"valid": true}),
    );
    mixed["frontier"][1] = other["frontier"][1].clone();
    folder.write("mixed.json", &mixed.to_string());
    assert_rejected(&folder, "pairs.txt mixed.json", "format");
}

#[test]
fn every_result_verifies_but_its_bound_does_not() {
    let folder = Folder::new().with("exons.bed", "chr1\t10\t20\nchr1\t15\t25\nchr2\t1\t4\n");
    let questions = [
        "densest -k 3",
        "min-union -p 50%",
        "min-expansion",
        "frontier",
        "order --max-k 5",
    ];
    for input in [
        "sets.txt",
        "sets.txt --have a --exclude p",
        "sets.txt --holdout 25%",
        "exons.bed",
        "exons.bed --holdout 25%",
    ] {
        for question in questions {
            folder.out(&format!("{question} {input} --json -o result.json"));
            let file = input.split(' ').next().unwrap();
            let verdict = folder.json(&format!("verify {file} result.json"));
            assert_has(
                &verdict,
                json!({"valid": true, "status": "feasible", "bound": null}),
            );
        }
    }
}

#[test]
fn each_change_to_a_result_is_rejected_for_its_own_reason() {
    let folder = Folder::new();
    let result = folder.json("densest sets.txt -k 3");
    for (key, value, fault) in [
        ("weight", json!(5), "value"),
        ("objective", json!(5), "value"),
        ("edges", json!([1, 2, 3]), "value"),
        ("budget", json!(2), "feasibility"),
        ("exclude", json!(["a"]), "feasibility"),
        ("bound", json!(3), "bound"),
        ("vertices", json!(["a", "b", "nothing"]), "input"),
        ("schema", json!(2), "format"),
        ("cost", json!("three"), "format"),
        ("budget", Value::Null, "format"),
    ] {
        let mut changed = result.clone();
        changed[key] = value;
        folder.write("changed.json", &changed.to_string());
        assert_rejected(&folder, "sets.txt changed.json", fault);
    }
}

#[test]
fn a_certificate_holds_only_for_its_input_and_conditions() {
    let folder = Folder::new().with("more.txt", &format!("{SETS}p q\n"));
    folder.out("densest sets.txt -k 3 --certificate proof.json");
    assert_rejected(&folder, "more.txt proof.json", "input");
    assert_rejected(&folder, "sets.txt proof.json --exclude a", "feasibility");
    folder.write("cut.json", &folder.read("proof.json")[..40]);
    folder.refuses("verify sets.txt cut.json", &["cut.json", "EOF"]);
}
