//! Files that are written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};

/// Writes a file by way of a temporary one beside it, so that a failure leaves the old file as it was.
///
/// A symbolic link is followed, and a file keeps its permissions. A device or a pipe, such as
/// `/dev/stdout`, is written directly.
///
/// # Errors
/// Where `write` fails or the file cannot be written.
pub fn atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    let written = match replaceable(path) {
        Ok(Some(target)) => replace(&target, write),
        Ok(None) => OpenOptions::new().append(true).open(path).and_then(|file| fill(&file, write)),
        Err(error) => Err(error),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write {}: {error}", path.display())))
        }
        _ => Ok(()),
    }
}

/// The full name of the file that [`atomically`] would replace or create, by which two outputs can
/// be told to collide. A device, a pipe or a path that cannot be written has none.
pub fn destination(path: impl AsRef<Path>) -> Option<PathBuf> {
    let file = std::path::absolute(replaceable(path.as_ref()).ok()??).ok()?;
    Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
}

/// The ordinary file, old or new, that a path leads to; `None` for a device, a pipe or an open descriptor.
fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(Path::new(""));
        if folder.ends_with("fd") && (folder.starts_with("/dev") || folder.starts_with("/proc")) {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(None),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffer = BufWriter::new(file);
    write(&mut buffer)?;
    buffer.flush()
}

fn replace(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let permissions = fs::metadata(target).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let (temporary, file) = create_beside(target)?;
    let written = permissions
        .map_or(Ok(()), |permissions| file.set_permissions(permissions))
        .and_then(|()| fill(&file, write))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&temporary, target));
    if written.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    written
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0u64;
    loop {
        let path = target.with_file_name(format!(".polydet-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            file => return Ok((path, file?)),
        }
    }
}
