//! The files that a source stands for.

use std::fs::DirEntry;
use std::io;
use std::path::Path;

use foldhash::HashSet;

use super::delta;
use crate::Source;
use crate::message::{ReadError, Result};

/// Each file once, though a folder and one of its files, or two patterns, may name it twice.
pub(super) fn files(source: &Source) -> Result<Vec<Source>> {
    let mut named = Vec::new();
    add_files(source, &mut named)?;
    let mut seen = HashSet::default();
    let mut files = Vec::new();
    for file in named {
        let is_new = match file.file().map(Path::canonicalize) {
            Some(Ok(path)) => seen.insert(path),
            _ => true,
        };
        if is_new {
            files.push(file);
        }
    }
    Ok(files)
}

fn add_files(source: &Source, files: &mut Vec<Source>) -> Result<()> {
    let nested = if let Some(sources) = source.as_several() {
        sources.to_vec()
    } else if let Some(folder) = source.file().filter(|path| path.is_dir()) {
        contents(folder).map_err(|error| error.in_file(source.name()))?
    } else {
        files.push(source.clone());
        return Ok(());
    };
    for source in &nested {
        add_files(source, files)?;
    }
    Ok(())
}

/// What a folder holds, in the order of the names, without hidden files and the marks that Spark leaves.
fn contents(folder: &Path) -> Result<Vec<Source>> {
    if folder.join(delta::LOG_FOLDER).is_dir() {
        return Ok(delta::current_files(folder)?
            .into_iter()
            .map(Source::path)
            .collect());
    } else if let Some(kind) = versioned_table(folder) {
        return Err(ReadError::new(format!(
            "this is {kind} table, whose folder also keeps the files of old versions; export its current rows as Parquet"
        )));
    }
    let mut entries = entries(folder)?;
    entries.retain(|entry| {
        // A link to a folder could lead in a circle.
        let is_linked_folder = entry.path().is_symlink() && entry.path().is_dir();
        !is_linked_folder
            && !entry
                .file_name()
                .to_string_lossy()
                .starts_with(['.', '_', '~'])
    });
    Ok(entries
        .iter()
        .map(|entry| Source::path(entry.path()))
        .collect())
}

/// The entries of a folder, in the order of their names.
pub(super) fn entries(folder: &Path) -> Result<Vec<DirEntry>> {
    let entries = folder
        .read_dir()
        .and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries =
        entries.map_err(|error| ReadError::new(format!("cannot open it: {error}")))?;
    entries.sort_by_key(DirEntry::file_name);
    Ok(entries)
}

/// The kind of table, with its article, if the folder is one that only its own metadata can make sense of.
fn versioned_table(folder: &Path) -> Option<&'static str> {
    let has_iceberg_metadata = |table: &Path| {
        let mut names = table
            .join("metadata")
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        names.any(|entry| {
            entry
                .file_name()
                .to_string_lossy()
                .contains(".metadata.json")
        })
    };
    if has_iceberg_metadata(folder)
        || folder.ends_with("data") && folder.parent().is_some_and(has_iceberg_metadata)
    {
        Some("an Iceberg")
    } else if folder.join(".hoodie").is_dir() {
        Some("a Hudi")
    } else {
        None
    }
}
