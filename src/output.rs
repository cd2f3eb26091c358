//! Writing to standard output and to files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use lagproof_claims::fixture::InputError;

/// Prints `text`. A closed pipe is not an error, so that the exit status still tells the verdicts.
pub(crate) fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a file, and any folder above it. A reader sees the old content or the new, never a part.
pub(crate) fn write_file(path: &Path, text: &str) -> Result<(), InputError> {
    replace(path, text).map_err(|error| {
        // The error of a temporary file would name that file.
        InputError::in_file(path.display(), format!("cannot be written: {}", error.kind()))
    })
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe must stay what it is.
        return fs::write(path, text);
    }
    // A link stays a link, and its target is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::InvalidFilename)?;
    fs::create_dir_all(folder)?;
    // Made like any other file, since tempfile's own are private to their owner.
    let mut draft =
        tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failed| failed.error)
}
