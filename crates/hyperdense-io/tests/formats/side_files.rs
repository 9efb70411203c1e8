//! Costs, weights, aliases, labels and lists of names.

use hyperdense_io::{Input, Lookup, ReadError, ReadOptions, Source, read, read_segments};

use crate::support::{assert_mentions, graph, gzip, input, intervals, notes, options, shown, side};

const DRINKS: &str = "order,item\nfizz,gin\nfizz,crème de\nneat,Gin\nneat,7\n";

fn drinks(flags: &str, set: impl FnOnce(&mut ReadOptions)) -> Result<Input, ReadError> {
    let mut options = options(flags);
    set(&mut options);
    read(&Source::bytes("a", DRINKS), &options)
}

#[test]
fn costs_come_in_many_layouts() {
    for (flags, costs) in [
        ("", side("gin,2.5\ncrème de,4\n")),
        ("", side("gin 2.5\ncrème de 4\n")),
        (
            "",
            side("Price list\n\nname;price\nGIN;€ 2,50\ncre\u{300}me de;4\nTotal;6,5\n"),
        ),
        (
            "",
            side(gzip(
                b"sku\tstock level\tcost\ngin\t7\t2.5\ncr\xe8me de\t7\t4\n",
            )),
        ),
        (
            "--cost-column buy",
            side("buy,sell,item\n2.5,9,gin\n4,9,crème de\n"),
        ),
        ("", side("{\"gin\": 2.5, \"crème de\": \"4\"}")),
        ("", side("1\n2.5\n4\n")),
        (
            "",
            Some(Source::pairs("side", [("gin", 2.5), ("crème de", 4.0)])),
        ),
    ] {
        let input = drinks(&format!("--ignore-case {flags}"), |options| {
            options.costs = costs
        })
        .unwrap();
        assert_eq!(
            shown(&input),
            "pairs: fizz=crème de$4+gin$2.5 | neat=7+gin$2.5"
        );
    }
}

#[test]
fn gaps_in_costs_get_notes_and_faults_stop() {
    let input = drinks("", |options| options.costs = side("gin,2\ncreme de,4\n")).unwrap();
    assert_mentions(
        notes(&input),
        "side:2: skipped a cost: there is no vertex \"creme de\"; did you mean \"crème de\"?",
    );
    assert_mentions(notes(&input), "side: \"7\" is not listed");
    for (costs, cause) in [
        ("gin,-2\n", "side:1: the cost \"-2\" is negative"),
        (
            "gin,cheap\n7,1\n",
            "side:1: the cost \"cheap\" is not a number",
        ),
        ("gin,2\n7\n", "side:2: the cost is missing"),
        (
            "gin,2\ngin,3\n",
            "side:2: the cost of \"gin\" is 3 here and 2 on line 1",
        ),
        ("tea,2\n", "side:1: none of its names is in the input"),
        ("item,buy,sell\ngin,2,3\n", "--cost-column sell"),
        ("1\n2\n", "it has 2 costs without names, and 4 are needed"),
    ] {
        assert_mentions(
            drinks("", |options| options.costs = side(costs)).unwrap_err(),
            cause,
        );
    }
}

#[test]
fn weights_go_by_name_or_position() {
    let named = drinks("", |options| {
        options.weights = side("order,profit\nneat,0.5\n")
    })
    .unwrap();
    assert_eq!(shown(&named), "pairs: fizz=crème de+gin | neat=7+Gin*0.5");
    let mut options = options("");
    options.weights = side("2 3\n");
    let spans = read(
        &Source::bytes("a.bed", "chr1\t0\t4\nchr1\t2\t6\n"),
        &options,
    )
    .unwrap();
    assert_eq!(shown(&spans), "bed: chr1[0 4) | chr1[2 6)*3");
}

#[test]
fn aliases_join_vertices_under_the_name_to_keep() {
    for aliases in [
        "gin,spirit\nGin,spirit\n",
        "alias,name\nGin,gin\ngin,spirit\n",
        "name,alias\nspirit,gin\nspirit,Gin\n",
        "spirit,gin,Gin\n",
        "{\"spirit\": [\"gin\", \"Gin\"]}",
    ] {
        let input = drinks("", |options| {
            options.aliases = side(aliases);
            options.costs = side("Gin,3\n");
        })
        .unwrap();
        assert_eq!(
            shown(&input),
            "pairs: fizz=crème de+spirit$3 | neat=7+spirit$3",
            "{aliases}"
        );
    }
    let misspelt = drinks("", |options| options.aliases = side("Ginn,gin\n")).unwrap();
    assert_mentions(
        notes(&misspelt),
        "side:1: there is no vertex \"Ginn\"; did you mean \"Gin\"?",
    );
}

#[test]
fn labels_name_numbered_vertices() {
    for labels in [
        "gin\ndry rum\nice\n",
        "id,name\n3,ice\n1,gin\n2,\"dry rum\"\n",
    ] {
        let mut options = options("");
        options.labels = side(labels);
        assert_eq!(
            shown(&read(&Source::bytes("a", "1 2 3\n2\n"), &options).unwrap()),
            "lists: dry rum+gin+ice | dry rum"
        );
    }
}

#[test]
fn lists_of_names_come_in_many_layouts() {
    let input = input("a", "gin,\"salt, coarse\",whole milk\n=x,7,item\ngin\n");
    let graph = graph(&input);
    let options = options("");
    let lookup = Lookup::new(graph, &options).unwrap();
    let names = |source: &Source| {
        let numbers = lookup.vertices(source).unwrap().numbers;
        numbers
            .into_iter()
            .map(|vertex| graph.vertex_name(vertex))
            .collect::<Vec<_>>()
            .join("/")
    };
    for (text, expected) in [
        ("whole milk\ngin\n", "gin/whole milk"),
        ("salt, coarse\ngin\n", "gin/salt, coarse"),
        ("# mine\nwhole milk, gin", "gin/whole milk"),
        ("gin 7 gin", "7/gin"),
        ("item\ngin\n", "gin/item"),
        (
            "\u{feff}k,vertex\r\n7,'=x\r\n8,\"salt, coarse\"\r\n",
            "salt, coarse/=x",
        ),
        ("{\"objective\": 1, \"vertices\": [\"gin\", 7]}", "7/gin"),
        ("[\"gin\"]", "gin"),
        ("", ""),
    ] {
        assert_eq!(names(&Source::bytes("side", text)), expected, "{text:?}");
    }
    assert_eq!(
        names(&Source::names("side", ["salt, coarse"])),
        "salt, coarse"
    );
    let misspelt = Source::bytes("side", "gin\nwhole mlik\n");
    assert_mentions(
        lookup.vertices(&misspelt).unwrap_err(),
        "side:2: there is no vertex \"whole mlik\"; did you mean \"whole milk\"?",
    );
    let known = lookup.known_vertices(&misspelt).unwrap();
    assert_eq!(known.numbers.len(), 1);
    assert_eq!(known.notes.len(), 1);
    assert_eq!(
        lookup
            .edges(&Source::bytes("side", "{\"edges\": [3, 1]}"))
            .unwrap()
            .numbers,
        [0, 2]
    );
}

#[test]
fn segments_come_in_many_layouts() {
    let bases = input("a.bed", "chr1\t0\t4\nchr2\t2\t6\n");
    let times = input("a", "start,end\n2024-01-31 09:00,2024-01-31 10:00\n");
    for (input, text) in [
        (&bases, "track name=mine\nchr2\t2\t6\n"),
        (&bases, "track,start,end,length\nchr2,2,6,4\n"),
        (&bases, "chr2:2..6"),
        (
            &bases,
            "{\"segments\": [{\"track\": \"chr2\", \"start\": 2, \"end\": 6}]}",
        ),
        (
            &times,
            "start,end,length\n2024-01-31T09:00:00,2024-01-31T10:00:00,3600\n",
        ),
        (&times, "2024-01-31T09:00..2024-01-31T10:00"),
    ] {
        let segments =
            read_segments(&Source::bytes("side", text), intervals(input), &options("")).unwrap();
        assert_eq!(
            segments,
            [*intervals(input).intervals().last().unwrap()],
            "{text}"
        );
    }
    let error = read_segments(
        &Source::bytes("side", "chr3\t0\t1\n"),
        intervals(&bases),
        &options(""),
    )
    .unwrap_err();
    assert_mentions(error, "side:1: there is no track \"chr3\"");
}

/// A last line without a line break has to be ended even if the file ends exactly with a block.
#[test]
fn a_list_that_ends_with_a_block_keeps_its_last_name() {
    let graph = hyperdense::Hypergraph::from_sets([["gin", "tonic"]]).unwrap();
    let lookup = Lookup::new(&graph, &ReadOptions::default()).unwrap();
    for length in (17..=19).map(|bits| 1 << bits) {
        let text = format!("{}\n\n\ntonic", "gin,gin\n".repeat(length / 8 - 1));
        assert_eq!(text.len(), length);
        assert_eq!(
            lookup
                .vertices(&Source::bytes("side", text))
                .unwrap()
                .numbers,
            [0, 1]
        );
    }
}
