//! Interval input, whose answers are segments.

use serde_json::json;

use crate::support::{Folder, assert_has};

const EXONS: &str = "chr1\t10\t20\nchr1\t15\t25\nchr1\t100\t400\nchr2\t0\t5\n";
const TRIPS: &str = "from,to\n2025-03-01 08:00:00,2025-03-01 08:10:00\n2025-03-01 08:05:00,2025-03-01 08:20:00\n\
                     2025-03-01 12:00:00,2025-03-01 15:00:00\n";

#[test]
fn segments_take_the_place_of_vertices() {
    let result = Folder::new()
        .with("exons.bed", EXONS)
        .json("densest exons.bed -k 20");
    let segments = json!([
        {"track": "chr1", "start": 10, "end": 25, "length": 15},
        {"track": "chr2", "start": 0, "end": 5, "length": 5},
    ]);
    assert_has(
        &result,
        json!({"segments": segments, "cost": 20, "weight": 3}),
    );
    assert!(result.get("vertices").is_none());
}

#[test]
fn bed_input_gives_bed_output_that_can_be_read_back() {
    let folder = Folder::new().with("exons.bed", EXONS);
    let bed = "chr1\t10\t25\nchr2\t0\t5\n";
    assert_eq!(folder.out("min-union exons.bed -p 3 --bed"), bed);
    let summary = folder.out("min-union exons.bed -p 3");
    let preamble = summary.strip_suffix(bed).unwrap();
    assert!(
        preamble.lines().all(|line| line.starts_with('#')),
        "{summary}"
    );
    folder.write("chosen.bed", &summary);
    assert_has(
        &folder.json("evaluate exons.bed chosen.bed"),
        json!({"cost": 20, "weight": 3}),
    );
}

#[test]
fn an_owned_segment_may_end_inside_an_interval() {
    let folder = Folder::new()
        .with("exons.bed", EXONS)
        .with("owned.bed", "chr1\t100\t398\n");
    let result = folder.json("densest exons.bed -k 2 --have owned.bed");
    assert_has(
        &result,
        json!({"segments": [{"track": "chr1", "start": 398, "end": 400, "length": 2}]}),
    );
}

#[test]
fn times_are_written_as_times_and_read_back() {
    let folder = Folder::new().with("trips.csv", TRIPS);
    let trips = "trips.csv --start-column from --end-column to";
    folder.out(&format!("min-union {trips} -p 2 --json -o result.json"));
    let table = folder.out(&format!("min-union {trips} -p 2 --csv"));
    assert_eq!(
        table,
        "start,end,length\n2025-03-01T08:00:00,2025-03-01T08:20:00,1200\n"
    );
    assert_has(
        &folder.json(&format!("evaluate {trips} result.json")),
        json!({"cost": 1200, "weight": 2}),
    );
    assert_has(
        &folder.json(&format!("verify {trips} result.json")),
        json!({"valid": true}),
    );
}
