//! What one command writes, another command or another program reads right. `combined/` has the random cases.

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, assert_has};

const PARTY: &str = "drink,part,n\npunch,rum,3\nshot,rum,1\n";
const COPIES: &str = "party.csv --edge drink --vertex part --copies-column n";

#[test]
fn a_name_with_a_count_owns_that_many_copies_and_a_bare_name_all() {
    let folder = Folder::new().with("party.csv", PARTY);
    folder.out(&format!("densest {COPIES} -k 1 -o one.xlsx"));
    let weight = |flags: &str| folder.json(&format!("densest {COPIES} {flags}"))["weight"].clone();
    assert_eq!(weight("-k 1 --have one.xlsx"), 1);
    assert_eq!(weight("-k 2 --have one.xlsx"), 2);
    assert_eq!(weight("-k 0 --have rum"), 2);
}

#[test]
fn lines_that_repeat_an_item_add_their_copies() {
    let folder = Folder::new().with("party.csv", "drink,part,n\npunch,rum,3\npunch,rum,2\n");
    let result = folder.json(&format!("min-union {COPIES} -p 1"));
    assert_eq!(result["copies"], json!({"rum": 5}));
    assert!(result["notes"].to_string().contains("add"), "{result}");
}

#[test]
fn owned_items_are_shown_and_earn_no_credit() {
    let folder = Folder::new().with("menu.txt", "salt\nsalt egg\nham egg cheese\n");
    let summary = folder.out("densest menu.txt --format lists -k 1 --have salt --report page.html");
    assert_contains(&summary, "1 more, which with what is owned makes 2 of 3");
    assert_contains(&folder.read("page.html"), "salt");
}

#[test]
fn a_run_that_may_do_no_work_is_not_behind_the_current_range() {
    let result = Folder::new().json("densest sets.txt -k 3 --current a,b,c --work-limit 0");
    assert_has(
        &result,
        json!({"objective": 4, "baselines": {"popularity": 1, "current": 4}}),
    );
}

#[test]
fn a_result_without_an_answer_states_no_weight() {
    let run = Folder::new().run("min-union sets.txt -p 9 --json");
    let result = run.json();
    assert_has(
        &result,
        json!({"status": "infeasible", "cost": 0, "weight": 0, "reachable_weight": 8}),
    );
}

#[test]
fn verify_names_a_holdout_and_checks_nested_keys() {
    let folder = Folder::new();
    let mut result = folder.json("densest sets.txt -k 3 --holdout 25%");
    folder.write("result.json", &result.to_string());
    assert_has(
        &folder.json("verify sets.txt result.json"),
        json!({"valid": true, "held_out": 2}),
    );
    result["baselines"]["popularity"] = json!(7);
    folder.write("result.json", &result.to_string());
    folder.rejects(
        "sets.txt result.json",
        "baselines.popularity is stated as 7",
    );
}

#[test]
fn one_budget_does_not_prove_a_frontier() {
    let folder = Folder::new();
    folder.out("frontier sets.txt --certificate proof.json");
    let mut proof = folder.read_json("proof.json");
    let points = proof["frontier"].as_array_mut().unwrap();
    points.drain(..points.len() - 1);
    folder.write("proof.json", &proof.to_string());
    assert_has(
        &folder.json("verify sets.txt proof.json"),
        json!({"valid": true, "status": "feasible"}),
    );
}

#[test]
fn convert_says_that_it_drops_the_rules() {
    let run = Folder::new()
        .with("party.csv", PARTY)
        .run(&format!("convert {COPIES} --to pairs"));
    assert_contains(&run.err, "cannot hold rules (copies)");
}

#[test]
fn the_rows_of_an_integer_program_are_whole_numbers() {
    let folder = Folder::new().with("tiny.csv", "order,item,w\n1,a,0.0000001\n2,b,0.0000002\n");
    assert_contains(
        &folder.out("convert sets.txt --to lp -k 2.9999999"),
        " <= 2\n",
    );
    let program = folder.out("convert tiny.csv --weight-column w --to lp -p 0.00000015");
    assert_contains(&program, "weight: 1 y1 + 2 y2 >= 2\n");
}

#[test]
fn hif_keeps_its_ids_apart_and_keeps_their_types() {
    let incidences =
        json!([{"edge": 1, "node": 1}, {"edge": "1", "node": "1"}, {"edge": "x", "node": "2"}]);
    let folder = Folder::new().with("in.json", &json!({"incidences": incidences}).to_string());
    assert_has(
        &folder.json("info in.json"),
        json!({"vertices": 3, "edges": 3}),
    );
    let written: Value = serde_json::from_str(&folder.out("convert in.json --to hif")).unwrap();
    assert_eq!(written["incidences"], incidences);
}

#[test]
fn an_edge_that_is_listed_twice_keeps_its_largest_weight() {
    for rows in ["1 2 3\n2 1 9\n3 4 5\n", "2 1 9\n1 2 3\n3 4 5\n"] {
        let folder = Folder::new().with("arcs.txt", rows);
        assert_eq!(
            folder.json("densest arcs.txt --format graph --weight-column 3 -k 2")["weight"],
            9
        );
    }
}

#[test]
fn each_file_may_be_a_bill_of_materials() {
    let folder = Folder::new()
        .with("amp.csv", "part,qty\n47n,2\n33k,1\n47n,1\n")
        .with("lfo.csv", "part,qty\n47n,1\n");
    let result =
        folder.json("min-union amp.csv lfo.csv -p 2 --each-file --vertex part --copies-column qty");
    assert_eq!(result["copies"], json!({"47n": 3, "33k": 1}));
}

#[test]
fn a_frontier_under_rules_tells_weights_apart_that_floats_cannot() {
    let folder = Folder::new()
        .with(
            "huge.csv",
            "order,item,w\n1,a,10000000000000000\n2,b,1\n2,c,1\n",
        )
        .with("needs.csv", "b,c\n");
    let result = folder
        .json("frontier huge.csv --weight-column w --prerequisites needs.csv --weight-by sum");
    assert_eq!(result["points"][3]["weight"], 10_000_000_000_000_002u64);
}

#[test]
fn last_months_result_may_name_items_that_are_gone() {
    let folder = Folder::new().with("now.txt", "a b\nb d\na b d\n");
    for file in ["old.xlsx", "old.csv", "OLD.JSON"] {
        folder.out(&format!("densest sets.txt -k 3 -o {file}"));
        assert_eq!(
            folder.json(&format!("evaluate now.txt {file}"))["weight"],
            1,
            "{file}"
        );
    }
}

#[test]
fn a_certificate_is_a_list_too() {
    let folder = Folder::new().with("in.bed", "chr1\t0\t4\nchr1\t2\t6\n");
    for (question, input, weight) in [
        ("frontier --max-k 3", "sets.txt", 4),
        ("densest -k 6", "in.bed", 2),
        ("frontier", "in.bed", 2),
    ] {
        folder.out(&format!("{question} {input} --certificate proof.json"));
        assert_eq!(
            folder.json(&format!("evaluate {input} proof.json"))["weight"],
            weight,
            "{question}"
        );
    }
}
