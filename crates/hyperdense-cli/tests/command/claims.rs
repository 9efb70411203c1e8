//! What a result states is true, and `verify` rejects one that states anything false.

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, assert_has};

const NAMED: &str = "--format lists --edge 1 --no-header";

/// The pointer to every number, name and flag in a result.
fn leaves(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Object(object) => {
            for (key, member) in object {
                leaves(member, format!("{path}/{key}"), found);
            }
        }
        Value::Array(items) => {
            // The first two items stand for the rest.
            for (position, item) in items.iter().take(2).enumerate() {
                leaves(item, format!("{path}/{position}"), found);
            }
        }
        Value::Null => {}
        _ => found.push(path),
    }
}

#[test]
fn every_field_that_is_changed_is_rejected_or_said_to_be_unchecked() {
    let sets = "A,a,b\nB,b,c\nC,a,c\nD,c,d\nE,d\nF,e,f,g\nG,a,b\nH,c,d\nI,a\nJ,b,c\n";
    let folder = Folder::new()
        .with("in", sets)
        .with("costs", "a,2\nb,1\nc,1.5\nd,1\ne,1\nf,1\ng,1\n");
    folder.write("in.bed", "chr1\t0\t4\nchr1\t2\t6\nchr1\t2\t4\nchr2\t1\t9\n");
    let sets = format!("in {NAMED} --costs costs");
    for (question, input, flags) in [
        (
            "densest",
            &*sets,
            "-k 4 --explain --have d --exclude g --require B",
        ),
        ("densest", &sets, "-k 4 --holdout 30%"),
        ("densest", &sets, "-k 4 --robust --work-limit 1e6"),
        ("densest", &sets, "-k 4 --work-limit 0"),
        ("densest", &sets, "-k 1 --require F"),
        ("min-union", &sets, "-p 50% --explain"),
        ("min-union", &sets, "-p 11"),
        ("min-expansion", &sets, "--have d --explain"),
        ("frontier", &sets, "--max-k 4 --holdout 0.2 --explain"),
        ("order", &sets, "--max-k 6 --have d --holdout 0.2"),
        ("densest", "in.bed", "-k 4"),
        ("frontier", "in.bed", ""),
    ] {
        check_each_changed_field(&folder, question, input, flags);
    }
}

fn check_each_changed_field(folder: &Folder, question: &str, input: &str, flags: &str) {
    let right = folder
        .run(&format!("{question} {input} {flags} --json"))
        .json();
    let verdict = |result: &Value| -> Value {
        folder.write("result.json", &result.to_string());
        let run = folder.run(&format!("verify {input} result.json --json"));
        serde_json::from_str(&run.out).unwrap_or(json!({}))
    };
    let accepted = verdict(&right);
    assert_eq!(accepted["valid"], true, "{question} {flags}: {accepted}");
    let mut paths = Vec::new();
    leaves(&right, String::new(), &mut paths);
    for path in paths {
        let key = dotted_key(&path);
        // Another budget or target asks another question, of which the same answer may be true.
        let is_asked = ["budget", "target", "max_k", "points.k"].contains(&key.as_str());
        if is_asked || (!key.ends_with("bound") && is_unchecked(&accepted, &key)) {
            continue;
        }
        let mut wrong = right.clone();
        let leaf = wrong.pointer_mut(&path).unwrap();
        let Some(changed) = falsified(leaf, &key, question) else {
            continue;
        };
        *leaf = changed;
        let is_still_true = key == "steps.bound"
            && right.pointer(&path.replace("bound", "weight")) == Some(&json!(0));
        assert!(
            is_still_true || verdict(&wrong)["valid"] != true,
            "{question} {flags}: {path} in {wrong}"
        );
    }
}

/// The key by which a verdict names the value at a pointer: `points.k` for `/points/0/k`.
fn dotted_key(path: &str) -> String {
    let names: Vec<&str> = path
        .split('/')
        .filter(|part| part.starts_with(char::is_alphabetic))
        .collect();
    names.join(".")
}

fn is_unchecked(verdict: &Value, key: &str) -> bool {
    let unchecked = verdict["unchecked"].as_array().unwrap();
    unchecked
        .iter()
        .filter_map(Value::as_str)
        .any(|prefix| key.starts_with(prefix))
}

/// A false value to put in the place of `leaf`. An upper bound of 0 has none that `verify` could refute.
fn falsified(leaf: &Value, key: &str, question: &str) -> Option<Value> {
    let is_bound = key.ends_with("bound");
    match leaf {
        Value::Bool(flag) => Some(json!(!flag)),
        // A bound without its proof can be refuted only by the answer.
        Value::Number(_) if is_bound && question == "min-union" => Some(json!(99)),
        Value::Number(number) if is_bound && number.as_f64() == Some(0.0) => None,
        Value::Number(_) if is_bound => Some(json!(0)),
        Value::Number(number) => Some(json!(number.as_f64().unwrap() + 1.0)),
        _ => Some(json!("other")),
    }
}

#[test]
fn the_requirements_on_the_command_line_replace_those_of_a_certificate() {
    let folder = Folder::new().with("in", "A,a\nB,b,c\nC,d,e\nD,d,e\nE,d,e\n");
    let result = folder.json(&format!(
        "densest in {NAMED} -k 3 --require A,B --certificate proof.json"
    ));
    assert_eq!(result["objective"], 2);
    folder.rejects(
        &format!("in proof.json {NAMED} --require A"),
        "Rejected for its bound",
    );
    assert_eq!(
        folder.json(&format!("verify in proof.json {NAMED} --require A,B"))["status"],
        "optimal"
    );
}

#[test]
fn a_name_requires_all_that_have_it_and_a_position_only_one() {
    let folder = Folder::new().with("in", "A,a\nA,b,c\nB,d\n");
    let checked = format!("in result.json {NAMED}");
    let ask = |flags: &str| {
        let question = format!("densest in {NAMED} -k 2 --json -o result.json {flags}");
        folder.run(&question).code
    };

    assert_eq!(ask("--require A"), Some(1));
    assert_eq!(folder.read_json("result.json")["status"], "infeasible");
    folder.out(&format!("verify {checked}"));

    assert_eq!(ask(""), Some(0));
    folder.rejects(
        &format!("{checked} --require A"),
        "a required hyperedge is not covered",
    );

    assert_eq!(ask("--require 2"), Some(0));
    folder.out(&format!("verify {checked}"));
    assert_has(
        &folder.read_json("result.json"),
        json!({"require": [2], "vertices": ["b", "c"]}),
    );
}

#[test]
fn an_expansion_that_is_cut_short_costs_what_its_vertices_do() {
    let result = Folder::new()
        .with("in.hgr", "2 5\n1 2\n2 3\n")
        .json("min-expansion in.hgr --work-limit 1");
    assert_has(&result, json!({"cost": 3, "vertices": ["1", "2", "3"]}));
}

#[test]
fn a_long_share_is_rounded_only_once() {
    let folder = Folder::new().with("in", "a,b,c\nd,e,f\ng,h,i\n");
    assert_eq!(
        folder.json("min-union in --format lists -p 33.333333333333333333%")["objective"],
        3
    );
    let result = folder.json("densest in --format lists -k 3 --holdout 0.333333333333333333333");
    assert_eq!(result["holdout"]["edges"], 1);
}

#[test]
fn an_area_with_forty_decimal_places_verifies() {
    let folder = Folder::new()
        .with("in", "a,b\nb,c\na\n")
        .with("c", "a,1e-20\nb,2e-20\nc,1e-20\n");
    folder.write("w", "1e-20\n2e-20\n3e-20\n");
    folder.out("order in --format lists --costs c --weights w --json -o result.json");
    assert_eq!(
        folder.json("verify in result.json --format lists --costs c --weights w")["valid"],
        true
    );
}

#[test]
fn a_name_that_is_also_a_file_is_ambiguous() {
    let folder = Folder::new().with("hub", "a\n");
    folder.refuses("densest sets.txt -k 1 --have hub", &["ambiguous", "./hub"]);
    assert_eq!(
        folder.json("densest sets.txt -k 1 --have ./hub")["have"],
        json!(["a"])
    );
    assert_eq!(
        folder.json("densest sets.txt -k 1 --have hub,")["have"],
        json!(["hub"])
    );
}

#[cfg(unix)]
#[test]
fn a_write_past_the_size_limit_leaves_no_file() {
    let folder = Folder::new();
    let script = format!(
        "ulimit -f 1; exec '{}' generate orders -o orders.txt",
        crate::support::BINARY
    );
    let run = std::process::Command::new("sh")
        .args(["-c", &script])
        .current_dir(folder.path("."))
        .output()
        .unwrap();
    assert_eq!(run.status.code(), Some(2));
    assert_contains(
        &String::from_utf8_lossy(&run.stderr),
        "cannot write orders.txt: File too large",
    );
    assert_eq!(
        std::fs::read_dir(folder.path(".")).unwrap().count(),
        2,
        "only sets.txt and examples are left"
    );
}

#[test]
fn a_key_that_is_stated_twice_is_rejected() {
    let folder = Folder::new();
    let result = folder.out("densest sets.txt -k 3 --json");
    for (twice, cause) in [
        (r#""weight": 9"#, "stated twice"),
        (r#""segments": ["hub"]"#, "a second time"),
    ] {
        folder.write(
            "result.json",
            &result.replacen('{', &format!("{{{twice},"), 1),
        );
        folder.rejects("sets.txt result.json", cause);
    }
}
