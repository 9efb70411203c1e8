//! Where input comes from.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cells::{self, Table};
use crate::formats::Listing;
use crate::message::{ReadError, Result};
use crate::text::{Stream, Unpacked};

/// A file, standard input, or data in memory. Cloning it is cheap.
#[derive(Clone)]
pub struct Source {
    name: String,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    StandardInput,
    Bytes(Arc<[u8]>),
    Table(Arc<dyn Table>),
    Listing(Arc<Listing>),
}

impl Source {
    /// A file, or standard input if the path is `-`.
    pub fn path(path: impl AsRef<Path>) -> Self {
        match path.as_ref() {
            path if path == Path::new("-") => Self { name: "standard input".into(), origin: Origin::StandardInput },
            path => Self { name: path.display().to_string(), origin: Origin::File(path.into()) },
        }
    }

    /// The contents of a file. Its name appears in messages, and its extension helps detection.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), origin: Origin::Bytes(bytes.into().into()) }
    }

    /// A table in memory, whose columns are chosen as those of a CSV file are.
    #[doc(hidden)]
    pub fn table(name: impl Into<String>, table: impl Table + 'static) -> Self {
        Self { name: name.into(), origin: Origin::Table(Arc::new(table)) }
    }

    /// Sets in memory. They skip detection, and the options that shape a hypergraph still apply.
    #[doc(hidden)]
    pub fn listing(name: impl Into<String>, listing: Listing) -> Self {
        Self { name: name.into(), origin: Origin::Listing(Arc::new(listing)) }
    }

    /// A list of names, for a [`Lookup`](crate::Lookup).
    pub fn names(name: impl Into<String>, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::table(name, names.into_iter().map(|name| vec![name.into()]).collect::<Vec<_>>())
    }

    /// Names with their costs or weights, or aliases with the names that they stand for.
    pub fn pairs(name: impl Into<String>, pairs: impl IntoIterator<Item = (impl Into<String>, impl ToString)>) -> Self {
        Self::table(
            name,
            pairs.into_iter().map(|(name, value)| vec![name.into(), value.to_string()]).collect::<Vec<_>>(),
        )
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path, if it is a file.
    pub fn file(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin { Some(path) } else { None }
    }

    pub(crate) fn as_listing(&self) -> Option<&Listing> {
        if let Origin::Listing(listing) = &self.origin { Some(listing) } else { None }
    }

    /// The extension in lower case, looking past that of a compression.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_lowercase();
        let name = [".gz", ".bgz", ".zst", ".zstd"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
        Path::new(name).extension().map(|extension| extension.to_string_lossy().into_owned()).unwrap_or_default()
    }

    /// Starts to read it as text, whatever it is stored as.
    pub(crate) fn open(&self, encoding: Option<&str>, sheet: Option<&str>) -> Result<Stream> {
        let bytes: Box<dyn Read + Send> = match &self.origin {
            Origin::File(path) if path.is_dir() => return Err(ReadError::new("this is a folder, not a file")),
            Origin::File(path) => Box::new(File::open(path).map_err(|error| cannot_open(path, &error))?),
            Origin::Listing(_) => return Err(ReadError::new("sets cannot stand in for a side file")),
            Origin::StandardInput => Box::new(io::stdin()),
            Origin::Bytes(bytes) => Box::new(Cursor::new(bytes.clone())),
            Origin::Table(table) => return Ok(Stream::of_table(table.clone(), None)),
        };
        let unpacked = Unpacked::new(bytes)?;
        if cells::is_workbook(unpacked.magic()) {
            return cells::open_workbook(unpacked.whole()?, sheet);
        }
        if sheet.is_some() {
            return Err(ReadError::of_option("sheet", "applies to a workbook, and this is none"));
        }
        match self.file() {
            _ if !cells::is_parquet(unpacked.magic()) => Stream::of_bytes(unpacked, encoding),
            Some(path) if path.is_file() && unpacked.compression().is_none() => {
                cells::open_parquet(File::open(path).map_err(|error| cannot_open(path, &error))?)
            }
            _ => cells::open_parquet(bytes::Bytes::from(unpacked.whole()?)),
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
    let files = folder(path).read_dir().into_iter().flatten().flatten().map(|file| file.file_name());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let hint = crate::text::suggestion(&name, files.filter_map(|file| file.into_string().ok()));
    ReadError::missing_file(&hint)
}

/// The folder that a path lies in.
pub(crate) fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
