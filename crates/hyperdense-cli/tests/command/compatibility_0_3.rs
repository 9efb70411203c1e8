//! Flags, keys and files of release 0.3. NEVER EDIT THIS OR `release-0.3/`: if it fails, a promise has been broken.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

const LINKS: &str = "links.csv --edge set --vertex item --weight-column weight";
const ORDERS: &str =
    "orders.csv --edge order --vertex item --weight-column price --time-column day";
const PARTY: &str = "party.csv --edge set --vertex item --copies-column count";
const CATALOG: &str = "--catalog catalog.csv --name-column name";

/// Keys that must stay, but whose values tell of the run, are estimates or wording, or break a tie.
const FREE: &str =
    "seconds notes algorithm guarantee stop_reason statistics name binds low high over near_misses";

/// A folder with the inputs, and with all that release 0.3 wrote for them.
fn folder() -> Folder {
    let folder = Folder::new();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/release-0.3");
    for entry in fs::read_dir(stored).unwrap() {
        let entry = entry.unwrap();
        fs::copy(
            entry.path(),
            folder.path(entry.file_name().to_str().unwrap()),
        )
        .unwrap();
    }
    folder
}

/// Whether `now` has every key of `stored` at every depth, with the same value. Arrays may be in any order.
fn keeps(stored: &Value, now: &Value) -> bool {
    match (stored, now) {
        (Value::Object(stored), Value::Object(now)) => stored.iter().all(|(key, value)| {
            let is_estimate = key == "worth" && !value.is_array();
            let is_free = is_estimate || FREE.split(' ').any(|free| free == key);
            now.get(key).is_some_and(|own| is_free || keeps(value, own))
        }),
        (Value::Array(stored), Value::Array(now)) => {
            stored.len() == now.len()
                && stored
                    .iter()
                    .all(|value| now.iter().any(|own| keeps(value, own)))
        }
        (Value::Number(stored), Value::Number(now)) => {
            (stored.as_f64().unwrap() - now.as_f64().unwrap()).abs() < 1e-6
        }
        _ => stored == now,
    }
}

#[track_caller]
fn assert_keeps(now: &Value, stored: Value) {
    assert!(keeps(&stored, now), "{stored}\nis not kept in\n{now}");
}

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| row[key].clone())
        .collect()
}

/// Asserts that a stored result verifies, and that as a list it completes this weight.
#[track_caller]
fn assert_opens(folder: &Folder, input: &str, file: &str, weight: u64) {
    assert_has(
        &folder.json(&format!("verify {input} {file}")),
        json!({"valid": true}),
    );
    assert_has(
        &folder.json(&format!("evaluate {input} {file}")),
        json!({"weight": weight}),
    );
}

/// Asserts that a stored result of `densest` opens, and that its question gets the same answer today.
#[track_caller]
fn assert_stays(file: &str, input: &str, flags: &str, weight: u64) {
    let folder = folder();
    assert_opens(&folder, input, file, weight);
    let now = folder.json(&format!("densest {input} {flags}"));
    assert_keeps(&now, serde_json::from_str(&folder.read(file)).unwrap());
}

#[test]
fn limits_stay() {
    let flags = "-k 3 --limit bins<=5 --limit 'count>=1 where aisle=y' --limit 'count<=2 per aisle' --include e";
    assert_stays("limits.json", &format!("{LINKS} {CATALOG}"), flags, 13);
    assert_stays(
        "changes.json",
        LINKS,
        "-k 2 --current c,d --max-changes 1",
        9,
    );
}

#[test]
fn results_without_an_answer_stay() {
    let folder = folder();
    for (file, reading, flags) in [
        (
            "conflict.json",
            CATALOG,
            "-k 3 --limit 'count>=2 where aisle=x' --limit bins<=5",
        ),
        ("required.json", "", "-k 1 --include a,b"),
    ] {
        assert_has(
            &folder.json(&format!("verify {LINKS} {reading} {file}")),
            json!({"valid": true}),
        );
        let run = folder.run(&format!("densest {LINKS} {reading} {flags} --json"));
        assert_eq!(run.code, Some(1), "{file}");
        assert_keeps(
            &serde_json::from_str(&run.out).unwrap(),
            serde_json::from_str(&folder.read(file)).unwrap(),
        );
    }
}

#[test]
fn networks_stay() {
    assert_stays("connected.json", LINKS, "-k 4 --connected", 23);
    assert_stays("hops.json", LINKS, "-k 3 --include e --hops 1", 12);

    let folder = folder();
    assert_opens(&folder, LINKS, "layers.json", 35);
    let now = folder.json(&format!("layers {LINKS}"));
    assert_keeps(
        &now,
        serde_json::from_str(&folder.read("layers.json")).unwrap(),
    );
    assert_eq!(column(&now["layers"], "cost"), json!([2, 3, 1]));
}

#[test]
fn alternatives_and_replans_stay() {
    assert_stays(
        "alternatives.json",
        LINKS,
        "-k 2 --alternatives 2 --differ 1",
        16,
    );
    assert_stays("replan.json", LINKS, "-k 2 --explain --replan", 16);

    let now = folder().json(&format!(
        "densest {LINKS} -k 2 --alternatives 1 --differ all"
    ));
    assert_keeps(
        &now,
        json!({"differ": "all", "alternatives": [{"vertices": ["d", "e"]}]}),
    );
}

#[test]
fn tests_on_later_orders_stay() {
    assert_stays("holdout.json", ORDERS, "-k 2 --holdout 5d", 110);
    assert_stays("refit.json", ORDERS, "-k 2 --holdout 5d --refit", 125);
    assert_stays(
        "backtest.json",
        ORDERS,
        "-k 2 --holdout 1d --backtest 2",
        125,
    );
}

#[test]
fn parts_stay() {
    let folder = folder();
    assert_has(
        &folder.json(&format!("verify {ORDERS} --by store parts.json")),
        json!({"valid": true, "parts": 2}),
    );
    let now = folder.json(&format!("densest {ORDERS} --by store -k 2"));
    assert_keeps(
        &now,
        serde_json::from_str(&folder.read("parts.json")).unwrap(),
    );

    let pooled = folder.json(&format!("densest {ORDERS} --by store -k 2 --robust"));
    assert!(
        pooled["robust"].get("pool").is_some() && pooled["robust"]["by_popularity"].is_boolean(),
        "{pooled}"
    );
}

#[test]
fn copies_stay() {
    assert_stays("copies.json", PARTY, "-k 4", 3);

    let folder = folder();
    assert_has(
        &folder.json(&format!("verify {PARTY} owned.json")),
        json!({"valid": true}),
    );
    let now = folder.json(&format!("densest {PARTY} -k 2 --have '2 × rum'"));
    assert_keeps(
        &now,
        serde_json::from_str(&folder.read("owned.json")).unwrap(),
    );
}

#[test]
fn curves_stay() {
    let folder = folder();
    for question in ["frontier", "order"] {
        assert_opens(&folder, LINKS, &format!("{question}.json"), 35);
        assert_has(
            &folder.json(&format!("{question} {LINKS}")),
            json!({"status": "optimal", "knee": 2}),
        );
    }
    let order = folder.json(&format!("order {LINKS}"));
    assert_eq!(
        column(&order["steps"], "weight"),
        json!([0, 16, 19, 23, 32, 35])
    );
    assert_eq!(order["steps"][0]["towards"], "ab");

    let own = folder.json(&format!("evaluate {LINKS} e,d,b,a --in-order"));
    assert_eq!(column(&own["steps"], "weight"), json!([0, 9, 9, 25]));
    assert_eq!(
        column(&own["steps"], "towards"),
        json!(["de", null, "ab", null])
    );
    assert_has(&own, json!({"excluded": [], "unmet": [], "broken": []}));
}

#[test]
fn stored_certificates_are_accepted() {
    let folder = folder();
    for (name, input, reading) in [
        ("5-owned", PARTY, ""),
        ("4", LINKS, CATALOG),
        ("5", LINKS, "--substitutes substitutes.csv"),
        ("6-connected", LINKS, ""),
        ("6-hops", LINKS, ""),
        ("6-layers", LINKS, ""),
        ("frontier", LINKS, ""),
        ("frontier-limits", LINKS, CATALOG),
    ] {
        let verdict = folder.json(&format!("verify {input} {reading} certificate-{name}.json"));
        assert_has(&verdict, json!({"valid": true}));
        // The certificate of a connected answer proves only the bound of the question without that condition.
        if name != "6-connected" {
            assert_has(&verdict, json!({"status": "optimal"}));
        }
    }
}

#[test]
fn stored_tables_and_workbooks_are_lists() {
    let folder = folder();
    for file in ["list.csv", "list.xlsx"] {
        assert_keeps(
            &folder.json(&format!("evaluate {LINKS} {file}")),
            json!({"vertices": ["a", "b", "d", "e"]}),
        );
    }
    for file in ["copies.csv", "copies.xlsx"] {
        assert_has(
            &folder.json(&format!("evaluate {PARTY} {file}")),
            json!({"copies": {"rum": 3, "lime": 1}}),
        );
    }
    for file in ["frontier.csv", "layers.csv", "order.csv"] {
        assert_has(
            &folder.json(&format!("evaluate {LINKS} {file}")),
            json!({"weight": 35}),
        );
    }
}

#[test]
fn tables_keep_their_columns() {
    let folder = folder();
    for (question, columns) in [
        (format!("layers {LINKS}"), "vertex layer density"),
        (format!("order {LINKS}"), "towards"),
        (
            format!("densest {LINKS} -k 2 --explain --replan"),
            "worth replanned proved added removed",
        ),
        (
            format!("densest {ORDERS} -k 2 --by store"),
            "part vertex cost",
        ),
    ] {
        let table = folder.out(&format!("{question} --csv"));
        let header: Vec<_> = table.lines().next().unwrap().split(',').collect();
        assert!(
            columns.split(' ').all(|column| header.contains(&column)),
            "{table}"
        );
    }
}

#[test]
fn an_algorithm_runs_as_published() {
    let result = folder().json(&format!(
        "densest {LINKS} -k 2 --algorithm greedy --as-published"
    ));
    assert_has(
        &result,
        json!({"as_published": true, "algorithm": "greedy"}),
    );
}

#[test]
fn sets_are_filtered() {
    let folder = Folder::new().with("sizes.txt", "a\na b\na b\na b c\n");
    for (flags, edges) in [("--min-size 2", 3), ("--max-size 1", 1), ("--distinct", 3)] {
        assert_has(
            &folder.json(&format!("info sizes.txt --format lists {flags}")),
            json!({"edges": edges}),
        );
    }
}

#[test]
fn new_formats_are_read() {
    let arff = "@relation r\n@attribute a {0,1}\n@attribute b {0,1}\n@attribute c {0,1}\n@data\n1,1,0\n0,1,1\n";
    let split = r#"{"columns":["set","item"],"index":[0,1,2,3],"data":[["x","a"],["x","b"],["y","b"],["y","c"]]}"#;
    for (file, flags, text) in [
        ("in.txt", "--format pace", "p hs 3 2\n1 2\n2 3\n"),
        ("in.txt", "--format spmf", "@ITEM=1=gin\n1 2\n2 3\n"),
        ("in.gmt", "", "x\tfirst\ta\tb\ny\tsecond\tb\tc\n"),
        ("in.gmx", "", "x\ty\nfirst\tsecond\na\tb\nb\tc\n"),
        ("in.csv", "--format columns", "x,y\na,b\nb,c\n"),
        ("in.arff", "--format matrix", arff),
        ("in.json", "--edge set --vertex item", split),
        (
            "in.json",
            "--vertex *",
            r#"[{"a":true,"b":true},{"b":true,"c":true}]"#,
        ),
    ] {
        let info = Folder::new()
            .with(file, text)
            .json(&format!("info {file} {flags}"));
        assert_has(&info, json!({"vertices": 3, "edges": 2, "incidences": 4}));
    }
}

#[test]
fn a_filter_tests_the_catalogue() {
    let info = folder().json(&format!("info {LINKS} {CATALOG} --where aisle=x"));
    assert_has(&info, json!({"edges": 3, "incidences": 4}));
}

#[test]
fn the_names_of_folders_are_columns() {
    let folder = Folder::new();
    for (store, rows) in [(7, "x,a\nx,b\n"), (8, "y,b\ny,c\n")] {
        let part = folder.path("lines").join(format!("store={store}"));
        fs::create_dir_all(&part).unwrap();
        fs::write(part.join("part.csv"), format!("set,item\n{rows}")).unwrap();
    }
    let info = folder.json("info lines --edge set --vertex item --where store=7");
    assert_has(&info, json!({"edges": 1, "incidences": 2}));
}

#[test]
fn a_delta_table_is_read_in_its_current_version() {
    let folder = folder();
    let (table, log) = (
        folder.path("table"),
        folder.path("table").join("_delta_log"),
    );
    fs::create_dir_all(&log).unwrap();
    for file in ["old.parquet", "new.parquet"] {
        fs::copy(folder.path("lines.parquet"), table.join(file)).unwrap();
    }
    let field = |name| json!({"name": name, "type": "string", "nullable": true, "metadata": {}});
    let schema = json!({"type": "struct", "fields": [field("set"), field("item")]}).to_string();
    let size = fs::metadata(folder.path("lines.parquet")).unwrap().len();
    let add = |path| json!({"add": {"path": path, "partitionValues": {}, "size": size, "modificationTime": 0, "dataChange": true}});
    let protocol = json!({"protocol": {"minReaderVersion": 1, "minWriterVersion": 2}});
    let about = json!({"metaData": {
        "id": "lines", "format": {"provider": "parquet", "options": {}},
        "schemaString": schema, "partitionColumns": [], "configuration": {},
    }});
    let remove = json!({"remove": {"path": "old.parquet", "dataChange": true}});
    let versions = [
        format!("{protocol}\n{about}\n{}\n", add("old.parquet")),
        format!("{remove}\n{}\n", add("new.parquet")),
    ];
    for (version, actions) in versions.iter().enumerate() {
        fs::write(log.join(format!("{version:020}.json")), actions).unwrap();
    }
    // Each row is a hyperedge, so rows of the removed file would be counted.
    assert_has(
        &folder.json("info table --format wide"),
        json!({"edges": 4}),
    );
}
