//! What several libraries ask of the operating system, with the differences between systems.

use std::{
    fs::{self, FileType},
    io,
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus},
    thread,
    time::Duration,
};

use crate::{Capability, error::Result, runtime::Runtime};

pub(crate) enum Access {
    Read,
    Write,
    Execute,
}

#[cfg(unix)]
pub(crate) fn allows(path: &Path, access: Access) -> bool {
    use rustix::fs::Access as Flags;
    let flags = match access {
        Access::Read => Flags::READ_OK,
        Access::Write => Flags::WRITE_OK,
        Access::Execute => Flags::EXEC_OK,
    };
    rustix::fs::access(path, flags).is_ok()
}

#[cfg(not(unix))]
pub(crate) fn allows(path: &Path, access: Access) -> bool {
    path.metadata().is_ok_and(|it| !matches!(access, Access::Write) || !it.permissions().readonly())
}

pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    let mut permissions = path.metadata()?.permissions();
    #[cfg(unix)]
    std::os::unix::fs::PermissionsExt::set_mode(&mut permissions, mode);
    #[cfg(not(unix))]
    permissions.set_readonly(mode & 0o200 == 0);
    fs::set_permissions(path, permissions)
}

/// The name that C's `dirent` has for `kind`, after `DT_`.
pub(crate) fn kind_name(kind: FileType) -> &'static str {
    #[cfg(unix)]
    use std::os::unix::fs::FileTypeExt;
    match kind {
        _ if kind.is_dir() => "dir",
        _ if kind.is_file() => "reg",
        _ if kind.is_symlink() => "lnk",
        #[cfg(unix)]
        _ if kind.is_fifo() => "fifo",
        #[cfg(unix)]
        _ if kind.is_socket() => "sock",
        #[cfg(unix)]
        _ if kind.is_char_device() => "chr",
        #[cfg(unix)]
        _ if kind.is_block_device() => "blk",
        _ => "unknown",
    }
}

/// `root` and all below it, each folder before what it holds. Links inside are left out.
pub(crate) fn walk(root: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut next) = (vec![root.to_owned()], 0);
    while let Some(path) = found.get(next).cloned() {
        if path.is_dir() {
            found.extend(
                fs::read_dir(path)?.flatten().map(|it| it.path()).filter(|it| !it.is_symlink()),
            );
        }
        next += 1;
    }
    Ok(found)
}

/// Copies a file or a folder, but not onto itself, which would empty it.
pub(crate) fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if to.canonicalize().ok() == Some(from.canonicalize()?) {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    walk(from)?.iter().try_for_each(|source| {
        let target: PathBuf =
            to.components().chain(source.components().skip(from.components().count())).collect();
        if source.is_dir() {
            fs::create_dir_all(target)
        } else {
            fs::copy(source, target).map(drop)
        }
    })
}

/// The command that has the system's shell run `line`.
pub(crate) fn shell(runtime: &mut Runtime, line: &str) -> Result<Command> {
    runtime.require(Capability::Processes)?;
    runtime.host.flush()?;
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut command = Command::new(shell);
    command.args([flag, line]);
    runtime.host.prepare_program(&mut command)?;
    Ok(command)
}

/// Waits for `child`, and kills it if the script is interrupted.
pub(crate) fn wait(runtime: &Runtime, child: &mut Child) -> Result<ExitStatus> {
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        runtime.check_interrupt().inspect_err(|_| _ = child.kill())?;
        thread::sleep(Duration::from_millis(1));
    }
}
