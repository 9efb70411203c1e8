//! Single answers, and the flags that shape and judge them.

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, assert_has};

#[test]
fn densest_has_every_promised_key() {
    let result = Folder::new().json("densest sets.txt -k 3");
    let expected = json!({
        "schema": 1, "question": "densest", "budget": 3, "status": "optimal", "objective": 4, "bound": 4, "gap": 0.0,
        "cost": 3, "weight": 4, "vertices": ["a", "b", "c"], "edges": [1, 2, 3, 4], "baseline": 1,
        "algorithm": "auto", "stop_reason": "proved", "total_cost": 12, "total_weight": 8,
    });
    assert_has(&result, expected);
    assert!(result["seconds"].as_f64().unwrap() > 0.0);
}

#[test]
fn min_union_takes_a_weight_or_a_share() {
    let folder = Folder::new();
    assert_has(
        &folder.json("min-union sets.txt -p 5"),
        json!({"target": 5, "objective": 6, "status": "optimal"}),
    );
    assert_has(
        &folder.json("min-union sets.txt -p 50%"),
        json!({"target": "50%", "objective": 3, "weight": 4}),
    );
}

#[test]
fn a_target_out_of_reach_exits_1_with_a_result() {
    let folder = Folder::new();
    let run = folder.run("min-union sets.txt -p 9 --json");
    assert_eq!(run.code, Some(1));
    assert_has(
        &run.json(),
        json!({"status": "infeasible", "objective": null}),
    );
    assert_eq!(
        folder.run("min-union sets.txt -p 9").out,
        "No answer: no choice completes more than 8 sets.\n"
    );
}

#[test]
fn min_expansion_finds_the_densest_part() {
    let expected =
        json!({"cost": 3, "weight": 4, "density": 4.0 / 3.0, "vertices": ["a", "b", "c"]});
    assert_has(&Folder::new().json("min-expansion sets.txt"), expected);
}

#[test]
fn info_counts_repeats() {
    let folder = Folder::new().with("twice.txt", "a b\nb a\na b c\n");
    let expected =
        json!({"format": "lists", "vertices": 3, "edges": 3, "distinct_edges": 2, "rank": 3});
    assert_has(&folder.json("info twice.txt"), expected);
}

#[test]
fn only_fill_adds_idle_vertices() {
    let folder = Folder::new();
    assert_has(
        &folder.json("densest sets.txt -k 4"),
        json!({"cost": 3, "weight": 4}),
    );
    assert_has(
        &folder.json("densest sets.txt -k 4 --fill"),
        json!({"cost": 4, "weight": 4}),
    );
}

#[test]
fn a_list_is_a_file_or_names_and_may_be_repeated() {
    let folder = Folder::new().with("owned.txt", "hub\np\n");
    for have in ["--have owned.txt", "--have hub,p", "--have hub --have p"] {
        let expected = json!({"have": ["hub", "p"], "vertices": ["q"], "cost": 1, "edges": [5]});
        assert_has(
            &folder.json(&format!("densest sets.txt -k 1 {have}")),
            expected,
        );
    }
}

#[test]
fn the_answer_avoids_what_is_excluded_and_covers_what_is_required() {
    let folder = Folder::new();
    assert_has(
        &folder.json("densest sets.txt -k 2 --exclude a"),
        json!({"vertices": ["b", "c"]}),
    );
    assert_has(
        &folder.json("densest sets.txt -k 3 --require 6"),
        json!({"vertices": ["hub", "r", "s"]}),
    );
    let run = folder.run("densest sets.txt -k 2 --require 6");
    assert_eq!(run.code, Some(1));
    assert_contains(&run.out, "the required sets alone need 3 items");
}

#[test]
fn decimals_are_written_exactly() {
    let folder = Folder::new()
        .with("costs.csv", "a,0.1\nb,0.2\n")
        .with("weights.csv", "1,12345678901234.5678\n");
    let text = folder.out("densest sets.txt -k 0.3 --costs costs.csv --weights weights.csv --json");
    assert_contains(&text, "\"cost\": 0.3,");
    assert_contains(&text, "\"weight\": 12345678901234.5678,");
}

#[test]
fn evaluate_reads_a_result_a_table_or_names() {
    let folder = Folder::new();
    folder.out("densest sets.txt -k 3 --json -o result.json");
    folder.out("densest sets.txt -k 3 --csv -o result.csv");
    for selection in ["result.json", "result.csv", "a,b,c"] {
        assert_has(
            &folder.json(&format!("evaluate sets.txt {selection}")),
            json!({"cost": 3, "weight": 4}),
        );
    }
}

#[test]
fn an_unknown_name_is_skipped_only_on_request_or_in_a_result() {
    let folder = Folder::new().with("later.txt", "a b\na d e\n");
    folder.out("densest sets.txt -k 3 --json -o result.json");
    folder.refuses("evaluate later.txt a,b,c", &["\"c\"", "--skip-unknown"]);
    for selection in ["a,b,c --skip-unknown", "result.json"] {
        let run = folder.run(&format!("evaluate later.txt {selection} --json"));
        assert_contains(&run.err, "note:");
        assert_contains(&run.err, "\"c\"");
        assert_has(&run.json(), json!({"weight": 1}));
    }
}

#[test]
fn explain_gives_worths_additions_and_near_misses() {
    let result = Folder::new().json("evaluate sets.txt a,b --explain");
    let worth = |vertex, weight| json!({"vertex": vertex, "cost": 1, "weight": weight});
    assert_has(
        &result,
        json!({"worth": [worth("a", 1), worth("b", 1)], "additions": [worth("c", 3)]}),
    );
    let misses = [2, 3, 4].map(|edge| json!({"edge": edge, "weight": 1, "lacks": ["c"]}));
    assert_eq!(result["near_misses"], json!(misses));
}

#[test]
fn holdout_hides_the_last_part_from_the_solver() {
    let folder = Folder::new().with("log.txt", "a b\na b\nc d e\nc d\nc d\nc d\n");
    let result = folder.json("densest log.txt -k 2 --holdout 50%");
    assert_has(
        &result,
        json!({"vertices": ["a", "b"], "weight": 2, "total_weight": 3, "exclude": []}),
    );
    assert_has(
        &result["holdout"],
        json!({"share": 0.5, "edges": 3, "weight": 0, "baseline": 0}),
    );
}

#[test]
fn an_algorithm_of_the_paper_names_its_guarantee() {
    let result = Folder::new().json("min-union sets.txt -p 4 --algorithm sqrt-m");
    assert_eq!(result["algorithm"], "sqrt-m");
    assert!(result["guarantee"].as_str().unwrap().contains('√'));
}

#[test]
fn the_same_seed_threads_and_work_limit_give_the_same_result() {
    let folder = Folder::new();
    folder.out("generate random --vertices 300 --edges 4000 -o hard.txt");
    let solve = || {
        let mut result = folder
            .json("densest hard.txt -k 40 --seed 5 --threads 2 --work-limit 2e6 --time-limit inf");
        result["seconds"] = Value::Null;
        result
    };
    let first = solve();
    assert_eq!(first["stop_reason"], "work_limit");
    assert_eq!(first, solve());
}

#[test]
fn a_start_is_kept_even_with_no_time() {
    let result = Folder::new().json("densest sets.txt -k 3 --start a,b,c --time-limit 0");
    assert_has(&result, json!({"objective": 4}));
}
