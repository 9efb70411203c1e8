//! Checks that each module uses only those that `lib.rs` lists before it, so that there is no import circle.

use std::fs;
use std::path::{Path, PathBuf};

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The modules of the crate, from the lowest up.
fn layers() -> Vec<String> {
    let root = fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let declared = |line: &str| {
        Some(
            line.trim_start_matches("pub ")
                .strip_prefix("mod ")?
                .strip_suffix(';')?
                .into(),
        )
    };
    root.lines().filter_map(declared).collect()
}

/// The source files at or below a path, without those of tests.
fn source_files(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|name| name == "tests") || !path.exists() {
        return Vec::new();
    }
    if path.is_file() {
        return vec![path.into()];
    }
    let entries = fs::read_dir(path).unwrap();
    entries
        .flat_map(|entry| source_files(&entry.unwrap().path()))
        .collect()
}

/// The name after each `crate::` in a source text, outside its comments and its tests.
fn used_modules(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1));
    paths
        .map(|path| {
            path.split(|letter: char| !letter.is_alphanumeric())
                .next()
                .unwrap()
        })
        .collect()
}

#[test]
fn a_module_uses_only_those_below_it() {
    let layers = layers();
    let mut checked = 0;
    for (height, layer) in layers
        .iter()
        .enumerate()
        .filter(|(_, layer)| *layer != "testing")
    {
        let folder = source_folder().join(layer);
        for file in [
            source_files(&folder),
            source_files(&folder.with_extension("rs")),
        ]
        .concat()
        {
            for used in used_modules(&fs::read_to_string(&file).unwrap()) {
                let is_below = layers[..=height].iter().any(|lower| lower == used);
                assert!(
                    is_below,
                    "{} uses crate::{used}, which is no module below {layer}",
                    file.display()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} imports were found");
}

#[test]
fn the_checker_uses_no_solver() {
    // Of `interval` it uses only the data types.
    let allowed = ["error", "model", "proof", "terms", "interval", "verify"];
    for file in source_files(&source_folder().join("verify")) {
        for used in used_modules(&fs::read_to_string(&file).unwrap()) {
            assert!(
                allowed.contains(&used),
                "{} uses crate::{used}",
                file.display()
            );
        }
    }
}
