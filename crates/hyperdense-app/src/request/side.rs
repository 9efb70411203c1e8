//! An option that gives something to read.

use std::path::{Path, PathBuf};

use hyperdense_io::Source;

/// A missing file with one of these endings is reported as missing, unless it is a name.
const FILE_ENDINGS: [&str; 8] = ["txt", "csv", "tsv", "json", "bed", "gz", "xlsx", "parquet"];

/// A file, a few names, or data in memory.
#[derive(Clone, Debug)]
pub struct Side {
    /// What to read.
    pub source: Source,
    pub(crate) path: Option<PathBuf>,
    /// The text that was taken for a path, if it might as well have been a name.
    pub(crate) guessed_from: Option<String>,
    is_result: bool,
}

impl Side {
    /// The file at this path if there is one, and otherwise names with commas between them.
    pub(super) fn file_or_names(path: PathBuf) -> Self {
        match path.to_str() {
            Some(text) if is_file(&path) => Self {
                guessed_from: Some(text.into()),
                ..path.into()
            },
            Some(text) => Source::names(
                "the list",
                text.split(',')
                    .map(str::trim)
                    .filter(|name| !name.is_empty()),
            )
            .into(),
            None => path.into(),
        }
    }

    /// Marks a list as the vertices of a result.
    pub fn into_result(self) -> Self {
        Self {
            is_result: true,
            ..self
        }
    }

    /// Whether it was marked as a result. The readers know a result that is a file by its contents.
    pub(crate) fn is_result(&self) -> bool {
        self.is_result
    }

    /// Whether it is `-`.
    pub fn is_standard_input(&self) -> bool {
        self.path
            .as_ref()
            .is_some_and(|path| path.as_os_str() == "-")
    }
}

fn is_file(path: &Path) -> bool {
    let has_ending = |ending| {
        path.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(ending))
    };
    path.as_os_str() == "-"
        || (path.exists() && !path.is_dir())
        || FILE_ENDINGS.into_iter().any(has_ending)
}

impl From<PathBuf> for Side {
    fn from(path: PathBuf) -> Self {
        Self {
            source: Source::path(&path),
            path: Some(path),
            guessed_from: None,
            is_result: false,
        }
    }
}

impl From<Source> for Side {
    fn from(source: Source) -> Self {
        Self {
            source,
            path: None,
            guessed_from: None,
            is_result: false,
        }
    }
}
