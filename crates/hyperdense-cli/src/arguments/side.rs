//! An argument that gives something to read.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use hyperdense_io::Source;

/// A missing file with one of these endings is reported as missing, and not looked up as a name.
const FILE_ENDINGS: [&str; 8] = ["txt", "csv", "tsv", "json", "bed", "gz", "xlsx", "parquet"];

/// A file, names from the command line, or data in memory.
#[derive(Clone)]
pub struct Side {
    pub(crate) source: Source,
    pub(crate) path: Option<PathBuf>,
}

impl Side {
    /// Parses a path.
    pub(super) fn file() -> impl TypedValueParser<Value = Self> {
        PathBufValueParser::new().map(Self::from)
    }

    /// Parses the path of a file if there is one, and otherwise names with commas between them.
    pub(super) fn list() -> impl TypedValueParser<Value = Self> {
        PathBufValueParser::new().map(|path| match path.to_str() {
            Some(text) if !is_file(&path) => {
                let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
                Source::names("the command line", names).into()
            }
            _ => path.into(),
        })
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.as_os_str() == "-")
    }
}

fn is_file(path: &Path) -> bool {
    let has_ending = |ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
    path.as_os_str() == "-" || (path.exists() && !path.is_dir()) || FILE_ENDINGS.into_iter().any(has_ending)
}

impl From<PathBuf> for Side {
    fn from(path: PathBuf) -> Self {
        Self { source: Source::path(&path), path: Some(path) }
    }
}

impl From<Source> for Side {
    fn from(source: Source) -> Self {
        Self { source, path: None }
    }
}
