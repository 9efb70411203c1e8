//! Kinds of file that are not read. Each is named, with a way to convert it.

/// The bytes that give a kind of file away, where they stand, and what to do with such a file.
struct Signature {
    offset: usize,
    bytes: &'static [u8],
    advice: &'static str,
}

const SIGNATURES: [Signature; 15] = [
    Signature {
        offset: 0,
        bytes: b"SQLite format 3\0",
        advice: "this is a SQLite database; export a table with: sqlite3 -csv -header FILE 'select * from TABLE'",
    },
    Signature {
        offset: 8,
        bytes: b"DUCK\x40\0",
        advice: "this is a DuckDB database; export a table with: COPY TABLE TO 'table.parquet'",
    },
    Signature {
        offset: 257,
        bytes: b"ustar\0",
        advice: "this is a tar archive; unpack it first, and give the folder or a file in it",
    },
    Signature {
        offset: 257,
        bytes: b"ustar  \0",
        advice: "this is a tar archive; unpack it first, and give the folder or a file in it",
    },
    Signature {
        offset: 0,
        bytes: b"Rar!\x1a\x07",
        advice: "this is a RAR archive; unpack it first",
    },
    Signature {
        offset: 0,
        bytes: b"7z\xbc\xaf",
        advice: "this is a 7-Zip archive; unpack it first",
    },
    Signature {
        offset: 4,
        bytes: b"1AY&SY",
        advice: "this is bzip2 data; unpack it first, or pipe it in (gzip and zstd are read as they are)",
    },
    Signature {
        offset: 0,
        bytes: b"\xfd7zXZ",
        advice: "this is xz data; unpack it first, or pipe it in (gzip and zstd are read as they are)",
    },
    Signature {
        offset: 0,
        bytes: b"Obj\x01",
        advice: "this is an Avro file; save it as Parquet or CSV",
    },
    Signature {
        offset: 0,
        bytes: b"\x89HDF\r\n",
        advice: "this is an HDF5 file; save its table as Parquet or CSV",
    },
    Signature {
        offset: 0,
        bytes: b"%PDF-",
        advice: "this is a PDF; export the data as CSV or a workbook",
    },
    Signature {
        offset: 0,
        bytes: b"\x93NUMPY",
        advice: "this is a NumPy array; load it in Python, and pass it as lists or as a sparse matrix",
    },
    Signature {
        offset: 0,
        bytes: b"X\n\0\0\0",
        advice: "this is an R data file; save it with write.csv",
    },
    Signature {
        offset: 0,
        bytes: b"RDX3\nX",
        advice: "this is an R data file; save it with write.csv",
    },
    Signature {
        offset: 0,
        bytes: b"FEA1\0",
        advice: "this is Feather version 1; save it again as Feather or Parquet",
    },
];

/// The advice for a binary file, by its first bytes.
pub(crate) fn by_magic(magic: &[u8]) -> Option<&'static str> {
    let found = SIGNATURES.iter().find(|signature| {
        magic
            .get(signature.offset..)
            .is_some_and(|rest| rest.starts_with(signature.bytes))
    })?;
    Some(found.advice)
}

/// The advice for a text, by its start or by the extension of its name.
pub(crate) fn by_text(head: &str, extension: &str) -> Option<&'static str> {
    let is_remark = |line: &&str| {
        line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("Creator \"")
    };
    let mut lines = head.lines().map(str::trim).filter(|line| !is_remark(line));
    let first: String = lines
        .next()?
        .chars()
        .take(40)
        .flat_map(char::to_lowercase)
        .collect();
    let second = lines.next().unwrap_or_default();
    let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    let is_yaml = (first == "---" && second.contains(':'))
        || (first.ends_with(':') && second.starts_with("- "));
    Some(match extension {
        _ if starts(&["<!doctype", "<html", "<?xml", "<table", "<graphml"]) => {
            "this is HTML or XML; export the data as CSV, JSON or a workbook"
        }
        _ if starts(&["version https://git-lfs"]) => {
            "this is a Git LFS pointer and not the data; run git lfs pull"
        }
        _ if starts(&["graph ["]) || (first == "graph" && second == "[") => {
            "this is a graph in GML; load it with networkx.read_gml, and pass it to the Python package or write an edge list"
        }
        _ if starts(&["*vertices ", "*network "]) => {
            "this is a graph in the Pajek format; load it with networkx.read_pajek, and pass it to the Python package or write an edge list"
        }
        _ if starts(&[
            "adjacencyhypergraph",
            "weightedadjacencyhypergraph",
            "adjacencygraph",
            "weightedadjacencygraph",
        ]) =>
        {
            "this is in the adjacency format of Hygra or Ligra, which has offsets in place of lines; write a line for each edge"
        }
        _ if starts(&["digraph ", "graph ", "strict "]) && first.ends_with('{') => {
            "this is a graph in DOT; write it as an edge list"
        }
        _ if is_yaml || (matches!(extension, "yaml" | "yml") && !starts(&["{", "["])) => {
            "this is YAML; convert it with: yq -o json FILE"
        }
        _ => return None,
    })
}
