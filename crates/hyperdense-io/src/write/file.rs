//! Writes a file whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::safe::terminal_safe;
use crate::source::folder;

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the temporary files of all writes that are under way, and keeps any other from starting. This is for a
/// process that is about to end by a signal.
pub fn abandon_writes() {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // Nothing more can be done about a file that cannot be removed.
        let _ = fs::remove_file(path);
    }
    std::mem::forget(unfinished);
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lists a temporary file as unfinished for as long as it lives.
struct Unfinished(PathBuf);

impl Drop for Unfinished {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

/// Refuses a path that [`write_file`] would, so that a long run need not fail at its end.
///
/// # Errors
/// If it is one of the inputs under any name, is a folder, or lies in a folder that does not exist.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> io::Result<()> {
    let refuse = |kind, cause| Err(named(path, &io::Error::new(kind, cause)));
    if path.is_file() && inputs.iter().any(|input| is_same_file(path, input)) {
        refuse(
            io::ErrorKind::InvalidInput,
            "it is an input, and is never written over",
        )
    } else if path.is_dir() {
        refuse(io::ErrorKind::IsADirectory, "it is a folder")
    } else if !folder(path).is_dir() {
        refuse(io::ErrorKind::NotFound, "its folder does not exist")
    } else {
        Ok(())
    }
}

/// Lets `fill` write a temporary file beside `path`, and moves that into place only if all went well.
///
/// # Errors
/// If [`check_output`] refuses the path, or if writing fails. The message names the path.
pub fn write_file<T>(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    check_output(path, inputs)?;
    replace(path, fill).map_err(|error| named(path, &error))
}

fn replace<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let fill_file = |file: &File| {
        let mut out = BufWriter::new(file);
        let outcome = fill(&mut out)?;
        out.flush()?;
        io::Result::Ok(outcome)
    };
    let existing = fs::metadata(path).ok();
    // A pipe or a device such as /dev/stdout must not be replaced.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return fill_file(&File::options().write(true).open(path)?);
    }
    // Through a link, it is the file that is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    // Opened as any new file is, since the usual temporary file is for its owner's eyes only.
    let create = |temporary: &Path| File::create_new(temporary);
    // The list is held meanwhile, so that no signal finds a file that is not on it.
    let mut listed = unfinished();

    let temporary = tempfile::Builder::new()
        .prefix(".hyperdense-")
        .make_in(folder(&target), create)?;
    listed.push(temporary.path().into());
    drop(listed);
    let _entry = Unfinished(temporary.path().into());
    if let Some(existing) = existing {
        temporary
            .as_file()
            .set_permissions(existing.permissions())?;
    }
    let outcome = fill_file(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    Ok(outcome)
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(left).is_some_and(|left| Some(left) == identity(right))
}

fn named(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!(
            "cannot write {}: {error}",
            terminal_safe(&path.display().to_string())
        ),
    )
}
