//! `frontier` and `order`.

use serde_json::json;

use crate::support::{Folder, assert_has, column};

#[test]
fn a_frontier_has_a_point_for_every_budget() {
    let points = &Folder::new().json("frontier sets.txt --max-k 6")["points"];
    assert_eq!(column(points, "k"), json!([0, 1, 2, 3, 4, 5, 6]));
    assert_eq!(column(points, "weight"), json!([0, 0, 1, 4, 4, 4, 5]));
    assert_has(
        &points[4],
        json!({"added": [], "removed": [], "cost": 3, "bound": 4, "proved": true}),
    );
}

#[test]
fn an_order_has_its_area_as_the_objective() {
    let result = Folder::new().json("order sets.txt --max-k 2 --have a");
    assert_has(
        &result,
        json!({"objective": 5, "bound": 5, "status": "optimal"}),
    );
    assert_eq!(column(&result["steps"], "weight"), json!([1, 4]));
    assert_eq!(result["steps"][1]["completes"].as_array().unwrap().len(), 3);
}

#[test]
fn tables_have_a_row_for_each_point_or_step() {
    let folder = Folder::new().with("one.txt", "a\na\na b\nb c d\n");
    let frontier =
        "k,cost,weight,bound,baseline,proved,added,removed\n0,0,0,0,0,true,,\n1,1,2,2,2,true,a,\n";
    assert_eq!(folder.out("frontier one.txt --max-k 1 --csv"), frontier);
    let order = "step,vertex,k,weight,bound,baseline,completes,towards\n1,a,1,2,2,2,1; 2,\n2,b,2,3,3,3,3,\n";
    assert_eq!(folder.out("order one.txt --max-k 2 --csv"), order);
}

#[test]
fn holdout_scores_every_point() {
    let folder = Folder::new().with("log.txt", "a\na\nb c d\na\nb\nc\n");
    let points = &folder.json("frontier log.txt --max-k 1 --holdout 0.5")["points"];
    assert_eq!(
        column(points, "holdout"),
        json!([{"weight": 0, "baseline": 0}, {"weight": 1, "baseline": 1}])
    );
}

#[test]
fn an_empty_input_has_every_summary_and_report() {
    let folder = Folder::new().with("empty.txt", "");
    for question in ["densest -k 3", "min-union -p 0", "frontier", "order"] {
        let summary = folder.out(&format!(
            "{question} empty.txt --format lists --explain --report page.html"
        ));
        assert!(
            !summary.contains("NaN") && summary.contains("Status"),
            "{summary}"
        );
    }
}
