//! Output is whole, spares the input, and keeps names as text.

use std::{fs, io};

use hyperdense::{Builder, Hypergraph, Options, Question};
use hyperdense_io::internal::write_file;
use hyperdense_io::{Export, write, write_bed, write_lp};

use crate::support::{assert_mentions, input, intervals, notes, refusal};

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn a_file_is_written_whole_or_left_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.csv");
    write_file(&path, &[], |out| out.write_all(b"first")).unwrap();
    let failure = write_file(&path, &[], |out| {
        out.write_all(&[b'x'; 100_000])?;
        Err::<(), _>(io::Error::other("disk full"))
    });
    assert_mentions(failure.unwrap_err(), "result.csv: disk full");
    assert_eq!(fs::read_to_string(&path).unwrap(), "first");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    assert_mentions(
        write_file(&folder.path().join("no/result.csv"), &[], |_| Ok(())).unwrap_err(),
        "folder does not exist",
    );
}

#[test]
fn an_input_is_never_written_over_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let inputs = [folder.path().join("orders.csv")];
    fs::write(&inputs[0], "data").unwrap();
    let mut names = vec![inputs[0].clone(), folder.path().join("./orders.csv")];
    #[cfg(unix)]
    {
        names.extend(["soft", "hard"].map(|name| folder.path().join(name)));
        std::os::unix::fs::symlink(&inputs[0], &names[2]).unwrap();
        fs::hard_link(&inputs[0], &names[3]).unwrap();
    }
    for name in names {
        assert_mentions(
            write_file(&name, &inputs, |out| out.write_all(b"lost")).unwrap_err(),
            "it is an input",
        );
    }
    assert_eq!(fs::read_to_string(&inputs[0]).unwrap(), "data");
}

#[test]
fn a_name_is_no_formula_in_csv() {
    let graph = Hypergraph::from_sets([["=1+1", "@sum", "-2"]]).unwrap();
    assert_eq!(
        written(|out| write(&graph, Export::Lists, out).map(drop)),
        "\"'=1+1\",\"'@sum\",\"-2\"\n"
    );
}

#[test]
fn messages_hold_no_control_sequences() {
    let error = refusal("a\x1b[2J --vertex x", "\x1b[31morder,item\n1,2\n").to_string();
    let noted = notes(&input("a", "\x1b[1mGin,rum\n\x1b[1mgin\n"));
    for text in [error, noted] {
        assert!(
            text.contains("\\u{1b}[") && !text.contains('\x1b'),
            "{text}"
        );
    }
}

#[test]
fn an_integer_program_has_names_only_in_comments() {
    let mut builder = Builder::new();
    let gin = builder.vertex("gin\nEnd");
    let rum = builder.vertex("rum");
    builder.set_cost(gin, "2.5".parse().unwrap());
    builder.edge([gin, rum]);
    builder.edge([rum]);
    let graph = builder.build().unwrap();
    let mut options = Options::default();
    let body = " y1 - x1 <= 0\n y1 - x2 <= 0\n y2 - x2 <= 0\n";
    let densest = written(|out| {
        write_lp(
            &graph,
            Question::Densest { budget: 3.into() },
            &options,
            out,
        )
    });
    assert_mentions(&densest, "\\ x1 is gin\\nEnd\n");
    assert_mentions(
        &densest,
        &format!(
            "Maximize\n weight: 1 y1 + 1 y2\nSubject To\n cost: 5 x1 + 2 x2 <= 6\n{body}Bounds\n"
        ),
    );
    assert!(densest.ends_with(" 0 <= y2 <= 1\nBinary\n x1\n x2\nEnd\n"));

    options.have = vec![rum];
    options.require = vec![0];
    let union = written(|out| {
        write_lp(
            &graph,
            Question::MinUnion {
                target: "60%".parse().unwrap(),
            },
            &options,
            out,
        )
    });
    assert_mentions(
        union,
        &format!(
            "Minimize\n cost: 2.5 x1 + 0 x2\nSubject To\n weight: 1 y1 + 1 y2 >= 2\n{body} x2 = 1\n y1 = 1\n"
        ),
    );
}

#[test]
fn segments_are_written_as_bed() {
    let text = "chr2\t5\t9\nchrX\t0\t4\n";
    let input = input("a.bed", text);
    assert_eq!(
        written(|out| write_bed(intervals(&input), intervals(&input).intervals(), out)),
        text
    );
}
