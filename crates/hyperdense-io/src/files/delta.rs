//! The current files of a Delta Lake table. Its folder also keeps those of old versions, whose rows would count twice.
//!
//! By the Delta protocol, the log has a file for each version with an action on each line. Replaying the actions that
//! add and remove files gives the table.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::folder::entries;
use crate::Source;
use crate::formats::json::syntax_error;
use crate::message::{ReadError, Result};
use crate::side::read_text;
use crate::text::percent_decoded;

pub(super) const LOG_FOLDER: &str = "_delta_log";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object")]
struct Action {
    add: Option<File>,
    remove: Option<File>,
    meta_data: Option<Metadata>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object")]
struct File {
    path: String,
    /// If there is one, some rows of the file are deleted.
    deletion_vector: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Metadata {
    configuration: Option<BTreeMap<String, Option<String>>>,
}

/// The table after some versions.
#[derive(Default)]
struct State {
    /// The path of each file, with whether rows of it are deleted.
    files: BTreeMap<String, bool>,
    /// Whether the columns have other names in the files than in the table.
    maps_columns: bool,
}

pub(super) fn current_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut state = State::default();
    let mut next_version: u64 = 0;
    for entry in entries(&folder.join(LOG_FOLDER))? {
        let name = entry.file_name();
        let Some(Ok(version)) = name
            .to_string_lossy()
            .strip_suffix(".json")
            .map(str::parse::<u64>)
        else {
            continue;
        };
        if version != next_version {
            return Err(unread("whose log lacks early versions"));
        }
        let commit = Source::path(entry.path());
        state
            .apply(&read_text(&commit)?)
            .map_err(|error| error.in_file(commit.name()))?;
        next_version += 1;
    }
    if next_version == 0 {
        return Err(unread("whose log lacks early versions"));
    } else if state.maps_columns {
        return Err(unread("with column mapping"));
    } else if state
        .files
        .values()
        .any(|&has_deleted_rows| has_deleted_rows)
    {
        return Err(unread("with deletion vectors"));
    }
    let mut files = Vec::new();
    for path in state.files.keys() {
        let is_within = Path::new(path)
            .components()
            .all(|part| matches!(part, Component::Normal(_)));
        if !is_within || path.contains("://") || path.is_empty() || folder.join(path).is_dir() {
            return Err(unread(
                "that lists something other than the files of its folder",
            ));
        }
        files.push(folder.join(path));
    }
    Ok(files)
}

impl State {
    fn apply(&mut self, commit: &str) -> Result<()> {
        let decoded = |file: &File| percent_decoded(&file.path);
        let mut added = Vec::new();
        for (number, line) in (1..)
            .zip(commit.lines())
            .filter(|(_, line)| !line.trim().is_empty())
        {
            let action: Action =
                serde_json::from_str(line).map_err(|error| syntax_error(&error, number))?;
            if let Some(file) = action.remove {
                self.files.remove(&decoded(&file));
            }
            if let Some(metadata) = action.meta_data {
                let mode = metadata
                    .configuration
                    .unwrap_or_default()
                    .remove("delta.columnMapping.mode")
                    .flatten();
                self.maps_columns = mode.is_some_and(|mode| mode != "none");
            }
            if let Some(file) = action.add {
                added.push(file);
            }
        }
        // A version may remove a file and add it again with other deleted rows, in either order.
        for file in added {
            self.files
                .insert(decoded(&file), file.deletion_vector.is_some());
        }
        Ok(())
    }
}

fn unread(feature: &str) -> ReadError {
    ReadError::new(format!(
        "this is a Delta table {feature}, which is not read; export its current rows as Parquet"
    ))
}
