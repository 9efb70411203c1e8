//! Where input comes from.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cells::{self, Table};
use crate::message::{ReadError, Result};
use crate::stream::{Stream, Unpacked};
use crate::text::percent_decoded;

/// A file, standard input, or data in memory. Cloning it is cheap.
#[derive(Clone)]
pub struct Source {
    name: String,
    origin: Origin,
}

/// Hyperedges in flat arrays, for [`Source::listing`].
#[derive(Clone, Debug)]
pub struct Listing {
    /// The names of all vertices, in a hyperedge or not.
    pub vertices: Vec<String>,
    /// The name of each hyperedge, or nothing to name them by position.
    pub edges: Vec<String>,
    /// Hyperedge `i` is `members[starts[i]..starts[i + 1]]`.
    pub starts: Vec<u32>,
    /// Positions in `vertices`.
    pub members: Vec<u32>,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    StandardInput,
    Bytes(Arc<[u8]>),
    Table(Arc<dyn Table>),
    Listing(Arc<Listing>),
    Several(Arc<[Source]>),
}

impl Source {
    /// A file, or standard input if the path is `-`.
    pub fn path(path: impl AsRef<Path>) -> Self {
        match path.as_ref() {
            path if path == Path::new("-") => Self {
                name: "standard input".into(),
                origin: Origin::StandardInput,
            },
            path => Self {
                name: path.display().to_string(),
                origin: Origin::File(path.into()),
            },
        }
    }

    /// Several files or folders, which together are one input.
    pub fn several(sources: impl IntoIterator<Item = Self>) -> Self {
        let sources: Arc<[Self]> = sources.into_iter().collect();
        let name = match &sources[..] {
            [only] => return only.clone(),
            [] => "no file".into(),
            [first, others @ ..] => format!("{} and {} more", first.name, others.len()),
        };
        Self {
            name,
            origin: Origin::Several(sources),
        }
    }

    /// The contents of a file. Its name appears in messages, and its extension helps detection.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            origin: Origin::Bytes(bytes.into().into()),
        }
    }

    /// A table in memory, whose columns are chosen as those of a CSV file are.
    #[doc(hidden)]
    pub fn table(name: impl Into<String>, table: impl Table + 'static) -> Self {
        Self {
            name: name.into(),
            origin: Origin::Table(Arc::new(table)),
        }
    }

    /// Sets in memory. They skip detection, and the options that shape a hypergraph still apply.
    #[doc(hidden)]
    pub fn listing(name: impl Into<String>, listing: Listing) -> Self {
        Self {
            name: name.into(),
            origin: Origin::Listing(Arc::new(listing)),
        }
    }

    /// A list of names, for a [`Lookup`](crate::Lookup).
    pub fn names(
        name: impl Into<String>,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::table(
            name,
            names
                .into_iter()
                .map(|name| vec![name.into()])
                .collect::<Vec<_>>(),
        )
    }

    /// Names with their costs or weights, or aliases with the names that they stand for.
    pub fn pairs(
        name: impl Into<String>,
        pairs: impl IntoIterator<Item = (impl Into<String>, impl ToString)>,
    ) -> Self {
        Self::table(
            name,
            pairs
                .into_iter()
                .map(|(name, value)| vec![name.into(), value.to_string()])
                .collect::<Vec<_>>(),
        )
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path, if it is a file.
    pub fn file(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin {
            Some(path)
        } else {
            None
        }
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        matches!(self.origin, Origin::StandardInput)
    }

    /// The same in memory, so that it can be read again even if it is a pipe, or the file changes. A path at which there
    /// is nothing to read stays a path.
    pub(crate) fn held(&self) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = match &self.origin {
            Origin::StandardInput => io::stdin().read_to_end(&mut bytes),
            Origin::File(path)
                if !path.is_dir()
                    && let Ok(mut file) = File::open(path) =>
            {
                file.read_to_end(&mut bytes)
            }
            _ => return Ok(self.clone()),
        };
        read.map_err(|error| {
            ReadError::new(format!("cannot read it: {error}")).in_file(&self.name)
        })?;
        Ok(Self::bytes(&self.name, bytes))
    }

    pub(crate) fn as_several(&self) -> Option<&[Self]> {
        match &self.origin {
            Origin::Several(sources) => Some(sources),
            _ => None,
        }
    }

    pub(crate) fn as_listing(&self) -> Option<&Listing> {
        if let Origin::Listing(listing) = &self.origin {
            Some(listing)
        } else {
            None
        }
    }

    /// The names and values that folders such as `store=7` give a file, as Hive and Spark write them.
    pub(crate) fn folder_columns(&self) -> Vec<(String, String)> {
        let folders = self.file().and_then(Path::parent).into_iter().flatten();
        let mut columns = Vec::new();
        for folder in folders.rev() {
            match folder.to_string_lossy().split_once('=') {
                Some((name, "__HIVE_DEFAULT_PARTITION__")) => {
                    columns.push((percent_decoded(name), String::new()))
                }
                Some((name, value)) => {
                    columns.push((percent_decoded(name), percent_decoded(value)))
                }
                None => {}
            }
        }
        columns
    }

    /// The extension in lower case, looking past that of a compression.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_lowercase();
        let name = [".gz", ".bgz", ".zst", ".zstd"]
            .iter()
            .find_map(|end| name.strip_suffix(end))
            .unwrap_or(&name);
        Path::new(name)
            .extension()
            .map(|extension| extension.to_string_lossy().into_owned())
            .unwrap_or_default()
    }

    /// Starts to read it as text, whatever it is stored as.
    pub(crate) fn open(&self, encoding: Option<&str>, sheet: Option<&str>) -> Result<Stream> {
        let bytes: Box<dyn Read + Send> = match &self.origin {
            Origin::File(path) if path.is_dir() => {
                return Err(ReadError::new("this is a folder, not a file"));
            }
            Origin::File(path) => {
                Box::new(File::open(path).map_err(|error| cannot_open(path, &error))?)
            }
            Origin::Several(_) => return Err(ReadError::new("a side file is one file")),
            Origin::Listing(_) => {
                return Err(ReadError::new("sets cannot stand in for a side file"));
            }
            Origin::StandardInput => Box::new(io::stdin()),
            Origin::Bytes(bytes) => Box::new(Cursor::new(bytes.clone())),
            Origin::Table(table) => return Ok(Stream::of_table(table.clone())),
        };
        let unpacked = Unpacked::new(bytes)?;
        if cells::is_workbook(unpacked.magic()) {
            return cells::open_workbook(unpacked.whole()?, sheet).map(Stream::of_stored);
        }
        if sheet.is_some() {
            return Err(ReadError::of_option(
                "sheet",
                "applies to a workbook, and this is none",
            ));
        }
        match self.file() {
            _ if cells::is_arrow(unpacked.magic()) => {
                cells::open_arrow(&unpacked.whole()?).map(Stream::of_stored)
            }
            _ if !cells::is_parquet(unpacked.magic()) => Stream::of_bytes(unpacked, encoding),
            Some(path) if path.is_file() && unpacked.compression().is_none() => {
                let path = path.to_owned();
                cells::open_parquet(move || File::open(&path)).map(Stream::of_stored)
            }
            _ => {
                let whole = bytes::Bytes::from(unpacked.whole()?);
                cells::open_parquet(move || Ok(whole.clone())).map(Stream::of_stored)
            }
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Source").field(&self.name).finish()
    }
}

fn cannot_open(path: &Path, error: &io::Error) -> ReadError {
    if error.kind() != io::ErrorKind::NotFound {
        return ReadError::new(format!("cannot open it: {error}"));
    }
    let files = folder(path)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|file| file.file_name());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let hint = crate::text::suggestion(&name, files.filter_map(|file| file.into_string().ok()));
    ReadError::missing_file(&hint)
}

/// The folder that a path lies in.
pub(crate) fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
