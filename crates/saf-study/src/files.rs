//! Output files that are either whole or left as they were.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

/// All that this process has made. Most have long taken their files' places.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Writes `contents` to `path` as [`write_with`] does.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    write_with(path, |file| file.write_all(contents.as_ref()))
}

/// Lets `fill` write a new file, which takes the place of `path` once it is complete.
///
/// Missing folders are made. An error names the path.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    replace(path, fill).map_err(|error| naming(path, &error))
}

/// Fails as writing would, but leaves nothing behind. A long study calls it first.
pub fn check_writable(path: &Path) -> io::Result<()> {
    let check = || {
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        match fs::metadata(&target) {
            Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => Ok(()),
            _ => {
                let folder = target.ancestors().skip(1).find(|it| it.exists());
                draft_in(folder.unwrap_or(Path::new("."))).map(drop)
            }
        }
    };
    check().map_err(|error| naming(path, &error))
}

/// For a signal's handler: removes the files that are half written, and ends the process.
pub fn exit_without_drafts(status: i32) -> ! {
    // The lock is kept, so that no new draft is made.
    let drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    std::process::exit(status)
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot write {}: {error}", path.display()),
    )
}

fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    // File::create_new gives the usual permissions; a temporary file's own are private.
    let draft = tempfile::Builder::new()
        .prefix(".saf-")
        .make_in(folder, |name| fs::File::create_new(name))?;
    drafts.push(draft.path().into());
    Ok(draft)
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let buffered = |file: &fs::File| {
        let mut writer = BufWriter::new(file);
        fill(&mut writer)?;
        writer.flush()
    };
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is written to, not replaced.
        return buffered(&fs::File::create(path)?);
    }
    // Write through a link, not over it.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let draft = draft_in(folder)?;
    buffered(draft.as_file())?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/result.csv");
        write(&path, "old").unwrap();
        let failed = write_with(&path, |file| {
            file.write_all(b"half")?;
            Err(io::Error::other("disk full"))
        });
        assert!(failed.unwrap_err().to_string().contains("result.csv"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}
