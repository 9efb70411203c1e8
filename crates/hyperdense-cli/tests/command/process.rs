//! Standard input, closed pipes and Ctrl-C.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::json;

use crate::support::{Folder, Run, SETS, assert_has};

#[test]
fn a_dash_reads_standard_input() {
    let folder = Folder::new();
    let mut child = folder
        .command("densest - -k 3 --json")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(SETS.as_bytes()).unwrap();
    drop(input);
    let run = Run::from(child.wait_with_output().unwrap());
    assert_has(&run.json(), json!({"objective": 4}));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    folder.out("generate orders --orders 20000 --items 20000 -o big.txt");
    for arguments in [
        "densest sets.txt -k 3 -q",
        "densest big.txt -k 20000 --json -q",
        "densest big.txt -k 20000 --csv -q",
        "convert big.txt --to hif -q",
        "convert big.txt --to pairs -q",
        "generate orders",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let run = Run::from(folder.command(arguments).stdout(writer).output().unwrap());
        assert_eq!((run.code, run.err.as_str()), (Some(0), ""), "{arguments}");
    }
}

#[test]
fn ctrl_c_prints_the_best_answer_so_far() {
    let folder = Folder::new();
    folder.out("generate random --vertices 500 --edges 20000 -o hard.txt");
    let mut child = folder
        .command("densest hard.txt -k 100 --time-limit 60 --json")
        .spawn()
        .unwrap();
    // Ctrl-C is caught from before the line that says how the input was read.
    BufReader::new(child.stderr.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    std::thread::sleep(Duration::from_millis(100));
    let signalled = Command::new("kill")
        .args(["-INT", &child.id().to_string()])
        .status()
        .unwrap();
    assert!(signalled.success());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!(run.code, Some(0));
    assert_has(
        &run.json(),
        json!({"status": "feasible", "stop_reason": "interrupted"}),
    );
}

#[test]
fn a_signal_during_a_write_leaves_no_temporary_file() {
    let folder = Folder::new();
    folder.out("generate orders --orders 100000 --items 1000 -o in.txt");
    std::fs::create_dir(folder.path("out")).unwrap();
    let written = || -> Vec<_> {
        std::fs::read_dir(folder.path("out"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
            .collect()
    };
    let mut child = folder
        .command("convert in.txt --to lp -k 5 -o out/program.lp -q")
        .spawn()
        .unwrap();
    while written().is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    Command::new("kill")
        .arg(child.id().to_string())
        .status()
        .unwrap();
    child.wait().unwrap();
    assert!(
        written().iter().all(|name| name == "program.lp"),
        "{:?}",
        written()
    );
}
