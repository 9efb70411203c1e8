//! Kinds of file that are not read. Each is named, with a way to convert it.

/// Where a kind has its mark, the mark, and the advice.
const MARKS: [(usize, &[u8], &str); 15] = [
    (
        0,
        b"SQLite format 3\0",
        "this is a SQLite database; export a table with: sqlite3 -csv -header FILE 'select * from TABLE'",
    ),
    (
        8,
        b"DUCK\x40\0",
        "this is a DuckDB database; export a table with: COPY TABLE TO 'table.parquet'",
    ),
    (
        257,
        b"ustar\0",
        "this is a tar archive; unpack it first, and give the folder or a file in it",
    ),
    (
        257,
        b"ustar  \0",
        "this is a tar archive; unpack it first, and give the folder or a file in it",
    ),
    (0, b"Rar!\x1a\x07", "this is a RAR archive; unpack it first"),
    (0, b"7z\xbc\xaf", "this is a 7-Zip archive; unpack it first"),
    (
        4,
        b"1AY&SY",
        "this is bzip2 data; unpack it first, or pipe it in (gzip and zstd are read as they are)",
    ),
    (
        0,
        b"\xfd7zXZ",
        "this is xz data; unpack it first, or pipe it in (gzip and zstd are read as they are)",
    ),
    (
        0,
        b"Obj\x01",
        "this is an Avro file; save it as Parquet or CSV",
    ),
    (
        0,
        b"\x89HDF\r\n",
        "this is an HDF5 file; save its table as Parquet or CSV",
    ),
    (
        0,
        b"%PDF-",
        "this is a PDF; export the data as CSV or a workbook",
    ),
    (
        0,
        b"\x93NUMPY",
        "this is a NumPy array; load it in Python, and pass it as lists or as a sparse matrix",
    ),
    (
        0,
        b"X\n\0\0\0",
        "this is an R data file; save it with write.csv",
    ),
    (
        0,
        b"RDX3\nX",
        "this is an R data file; save it with write.csv",
    ),
    (
        0,
        b"FEA1\0",
        "this is Feather version 1; save it again as Feather or Parquet",
    ),
];

pub(crate) fn by_magic(magic: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| magic.get(at..).is_some_and(|rest| rest.starts_with(mark));
    MARKS
        .iter()
        .find(|&&(at, mark, _)| has(at, mark))
        .map(|&(.., advice)| advice)
}

/// The same for text, by its start or by the extension of its name.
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
