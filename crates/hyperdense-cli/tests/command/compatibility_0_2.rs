//! Flags, keys and files of release 0.2. NEVER EDIT THIS OR `format-2/`: if it fails, a promise has been broken.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

const FLAGS: &str = "--where --drop-edges --fill-down --no-fill-down --quantity-column --weight-by --tokens --each-file \
    --any-of --substitutes --missing --at-least --copies-column --prerequisites --groups --group-budget --catalog \
    --name-column --current --time-column --holdout-from --half-life --title --unit --verbose --param";

const READING: &str = "--edge order --vertex sku --weight-column price --quantity-column quantity --time-column day \
    --where quantity>0 --catalog catalog.csv --name-column name --groups aisle";

fn folder() -> Folder {
    Folder::new()
        .with("orders.csv", include_str!("format-2/orders.csv"))
        .with("catalog.csv", include_str!("format-2/catalog.csv"))
        .with("graph.txt", include_str!("format-2/graph.txt"))
}

/// Asserts that `now` has every key of `stored` at every depth, with the same value unless it tells of the run.
fn assert_kept(stored: &Value, now: &Value) {
    for (key, value) in stored.as_object().unwrap() {
        match (key.as_str(), now.get(key).unwrap_or_else(|| panic!("{key} is gone"))) {
            ("seconds" | "notes" | "algorithm" | "guarantee" | "presolved" | "heuristics" | "bounds" | "nodes", _) => {}
            (_, own) if own.is_object() => assert_kept(value, own),
            (_, own) => assert_eq!(value, own, "{key}"),
        }
    }
}

#[test]
fn the_flags_stay() {
    let help = Folder::new().out("densest --help");
    assert_eq!(FLAGS.split_whitespace().find(|flag| !help.contains(flag)), None);
}

#[test]
fn a_plan_keeps_its_keys_and_verifies() {
    let folder = folder().with("plan.json", include_str!("format-2/plan.json"));
    let now = folder.json(&format!("densest orders.csv -k 2 {READING} --current r,t --holdout-from 2025-03-05"));
    assert_kept(&serde_json::from_str(&folder.read("plan.json")).unwrap(), &now);
    assert_has(&folder.json(&format!("verify orders.csv plan.json {READING}")), json!({"valid": true}));
}

#[test]
fn stored_certificates_are_accepted() {
    for (input, stored) in [
        ("graph.txt", include_str!("format-2/pairs.json")),
        ("graph.txt", include_str!("format-2/semidefinite.json")),
        ("sets.txt --missing 1", include_str!("format-2/rules.json")),
        ("sets.txt", include_str!("format-2/frontier.json")),
    ] {
        let verdict = folder().with("proof.json", stored).json(&format!("verify {input} proof.json"));
        assert_has(&verdict, json!({"valid": true, "status": "optimal"}));
    }
}
