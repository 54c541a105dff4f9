//! Replacing a file's content so that a full disk or a killed process loses nothing and leaves no litter.

use std::{
    fs::{self, File, Metadata},
    io::{self, Read, Seek, Write},
    path::Path,
    sync::{Mutex, PoisonError, RwLock},
};

/// Shared by the writes that are under way.
static WRITES: RwLock<()> = RwLock::new(());

/// Held to read or write a file with several names, since another thread may have it under another.
static HARD_LINKED: Mutex<()> = Mutex::new(());

/// Waits for the writes that are under way, and calls `end` before any other starts.
pub fn between_writes(end: impl FnOnce()) {
    let _none_under_way = WRITES.write().unwrap_or_else(PoisonError::into_inner);
    end();
}

pub(crate) fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let _alone = has_hard_links(&metadata).then(|| HARD_LINKED.lock());
    let mut bytes = Vec::with_capacity(metadata.len().min(limit as u64) as usize);
    file.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Puts `new` in the file that holds `old`. `blank` is text that may follow either.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8], blank: &[u8]) -> io::Result<()> {
    let _under_way = WRITES.read().unwrap_or_else(PoisonError::into_inner);
    // A symbolic link stays a link to the file that is replaced.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let alone = has_hard_links(&metadata).then(|| HARD_LINKED.lock());
    let present = fs::read(&target)?;
    if present == new {
        return Ok(());
    }
    if present != old {
        return Err(io::Error::other("it has changed since it was read"));
    }
    if alone.is_some() {
        return overwrite(&target, old.len(), new, blank);
    }
    let folder = target.parent().unwrap_or(&target);
    #[cfg(target_os = "linux")]
    if let Ok(file) = nameless::create(folder) {
        fill(&file, new, &metadata)?;
        if nameless::put_at(&file, &target, folder).is_ok() {
            return Ok(());
        }
    }
    let temporary = tempfile::Builder::new().prefix(".mote-").tempfile_in(folder)?;
    fill(temporary.as_file(), new, &metadata)?;
    temporary.persist(&target)?;
    Ok(())
}

#[cfg(unix)]
fn has_hard_links(metadata: &Metadata) -> bool {
    metadata.is_file() && std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_hard_links(_: &Metadata) -> bool {
    false
}

/// Makes `file` ready to take the place of the one that `model` describes.
fn fill(mut file: &File, content: &[u8], model: &Metadata) -> io::Result<()> {
    file.write_all(content)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user may give a file away, but any member of its group may keep that.
        _ = fchown(file, Some(model.uid()), Some(model.gid()))
            .or_else(|_| fchown(file, None, Some(model.gid())));
    }
    file.set_permissions(model.permissions())?;
    file.sync_data()
}

/// Writes in place, as a new file would part this name from the others. Between any two steps the
/// file holds a whole script, followed by blanks at worst.
fn overwrite(target: &Path, old_length: usize, new: &[u8], blank: &[u8]) -> io::Result<()> {
    let blanks = |length: usize| blank.repeat(length / blank.len());
    let mut file = File::options().write(true).open(target)?;
    // Room is taken first, so that a full disk stops this before the script is touched.
    file.seek(io::SeekFrom::End(0))?;
    if let Err(error) = file.write_all(&blanks(new.len().saturating_sub(old_length))) {
        file.set_len(old_length as u64)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(&[new, &blanks(old_length.saturating_sub(new.len()))].concat())?;
    file.set_len(new.len() as u64)?;
    file.sync_data()
}

/// A file that has no name until it is complete, and so vanishes with a process that is killed.
#[cfg(target_os = "linux")]
mod nameless {
    use std::{
        env,
        fs::{File, Permissions},
        io,
        os::{
            fd::AsRawFd,
            unix::fs::{MetadataExt, PermissionsExt},
        },
        path::{Path, PathBuf},
    };

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::RUSR | Mode::WUSR)?.into())
    }

    /// Only a file with a name can replace another. It has that name for an instant, and outside
    /// `folder` if a folder for temporary files is on the same file system.
    pub(super) fn put_at(file: &File, target: &Path, folder: &Path) -> io::Result<()> {
        let device = file.metadata()?.dev();
        let cache = env::home_dir().map(|home| home.join(".cache"));
        let mut scratch = [env::temp_dir(), "/var/tmp".into()].into_iter().chain(cache);
        let through = |scratch: PathBuf| {
            let private = Permissions::from_mode(0o700);
            let own = tempfile::Builder::new()
                .prefix("mote-")
                .permissions(private)
                .tempdir_in(scratch)?;
            move_through(own.path(), "new-", file, target)
        };
        match scratch.find(|it| it.metadata().is_ok_and(|it| it.dev() == device)).map(through) {
            Some(Ok(())) => Ok(()),
            _ => move_through(folder, ".mote-", file, target),
        }
    }

    fn move_through(folder: &Path, prefix: &str, file: &File, target: &Path) -> io::Result<()> {
        let own = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link =
            |name: &Path| Ok(rustix::fs::linkat(CWD, &own, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        Ok(tempfile::Builder::new().prefix(prefix).make_in(folder, link)?.persist(target)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_was_saved_meanwhile_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "saved").unwrap();
        let error = replace(&path, b"read", b"formatted", b"\n").unwrap_err();
        assert_eq!(error.to_string(), "it has changed since it was read");
        assert_eq!(fs::read(&path).unwrap(), b"saved");
    }
}
