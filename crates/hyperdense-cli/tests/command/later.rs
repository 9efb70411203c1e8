//! Choices for later orders: `--half-life` and `--robust`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

const SEASONS: &str =
    "densest seasons.csv --edge order --vertex item -k 2 --work-limit 1e9 --time-limit inf";

/// Sledges and gloves sell three times a day for two months, and then tents and stoves twice a day for one.
fn seasons() -> Folder {
    let mut text = String::from("order,item,day\n");
    for month in 1..=3 {
        let (items, orders) = if month < 3 {
            (["sledge", "gloves"], 3)
        } else {
            (["tent", "stove"], 2)
        };
        for day in 1..=28 {
            for order in 0..orders {
                for item in items {
                    text += &format!("{month}-{day}-{order}x,{item},2025-{month:02}-{day:02}\n");
                }
            }
        }
    }
    Folder::new().with("seasons.csv", &text)
}

fn trials(result: &Value) -> &[Value] {
    result["robust"]["trials"].as_array().unwrap()
}

#[test]
fn a_short_half_life_follows_the_newest_orders_and_reports_their_plain_weight() {
    let folder = seasons();
    let winter = json!({"vertices": ["sledge", "gloves"], "weight": 168});
    assert_has(&folder.json(SEASONS), winter.clone());
    assert_has(
        &folder.json(&format!("{SEASONS} --time-column day --half-life 1000d")),
        winter,
    );

    let spring =
        json!({"vertices": ["tent", "stove"], "weight": 56, "bound": 168, "status": "feasible"});
    let by_date = folder.json(&format!("{SEASONS} --time-column day --half-life 1w"));
    assert_has(&by_date, spring.clone());
    assert_eq!(by_date["robust"]["half_life"], 7.0);
    assert_has(&folder.json(&format!("{SEASONS} --half-life 5%")), spring);
}

#[test]
fn robust_finds_a_half_life_only_if_it_has_dates() {
    let folder = seasons();
    let undated = folder.json(&format!("{SEASONS} --robust"));
    assert_eq!(undated["vertices"], json!(["sledge", "gloves"]));
    assert!(
        trials(&undated)
            .iter()
            .all(|trial| trial["half_life"].is_null())
    );

    let dated = folder.json(&format!("{SEASONS} --robust --time-column day"));
    assert_eq!(dated["vertices"], json!(["tent", "stove"]));
    assert!(
        dated["robust"]["half_life"].as_f64().unwrap() < 28.0,
        "{dated}"
    );
}

#[test]
fn robust_takes_the_smoothing_whose_trial_did_best_and_claims_no_optimality() {
    let result = Folder::new()
        .json("densest examples/orders.csv -k 20 --robust --work-limit 1e9 --time-limit inf");
    assert_eq!(result["status"], "feasible");

    let weight = |trial: &Value| trial["weight"].as_u64().unwrap();
    let weights: Vec<u64> = trials(&result).iter().map(weight).collect();
    assert!(
        weights.iter().min() < weights.iter().max(),
        "the trials differ: {weights:?}"
    );
    let chosen = trials(&result)
        .iter()
        .find(|trial| trial["alpha"] == result["robust"]["alpha"])
        .unwrap();
    assert_eq!(Some(&weight(chosen)), weights.iter().max());
    assert!(weight(chosen) > chosen["baseline"].as_u64().unwrap());
}
