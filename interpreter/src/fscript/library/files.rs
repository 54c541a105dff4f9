//! Files and folders.

use std::{
    env,
    fs::{self, File, FileType, Metadata},
    io::{self, Write},
    path::{Path, PathBuf},
    time::{SystemTime, UNIX_EPOCH},
};

use super::{core::read_file, streams::check_flushed, whole_or_sized_data};
use crate::{
    Capability,
    error::Result,
    fscript::{BAD_PARAMS, ZERO, error, memory::Binary, numbers::Kind, objects::record, text},
    native::{NativeFn, path},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("file_read_text", |runtime, args| Ok(text::string(&read_file(runtime, &args[0])?))),
    ("file_read_binary", |runtime, args| Ok(Binary::new(&read_file(runtime, &args[0])?))),
    ("file_write", |runtime, args| {
        let (path, content) = (path(runtime, &args[0])?, whole_or_sized_data(runtime, &args[1..])?);
        Ok(content.is_some_and(|it| fs::write(path, it).is_ok()).into())
    }),
    ("file_write_append", append),
    ("file_exist", |runtime, args| Ok(path(runtime, &args[0])?.is_file().into())),
    ("file_get_size", |runtime, args| {
        let path = path(runtime, &args[0])?;
        check_flushed(runtime, &path);
        Ok(Kind::I32.wrap(path.metadata().map_or(-1, |it| it.len().into())))
    }),
    ("file_remove", |runtime, args| Ok(fs::remove_file(path(runtime, &args[0])?).is_ok().into())),
    ("file_rename", |runtime, args| {
        Ok(fs::rename(path(runtime, &args[0])?, path(runtime, &args[1])?).is_ok().into())
    }),
    ("path_rename", |runtime, args| {
        Ok(fs::rename(path(runtime, &args[0])?, path(runtime, &args[1])?).is_ok().into())
    }),
    ("file_copy", copy),
    ("file_stat", |runtime, args| Ok(status(&path(runtime, &args[0])?).unwrap_or(ZERO))),
    ("path_create", |runtime, args| {
        Ok(fs::create_dir_all(path(runtime, &args[0])?).is_ok().into())
    }),
    ("path_remove", |runtime, args| {
        Ok(fs::remove_dir_all(path(runtime, &args[0])?).is_ok().into())
    }),
    ("path_exist", |runtime, args| Ok(path(runtime, &args[0])?.is_dir().into())),
    ("path_list", list),
    ("path_get_exe", |runtime, _| known_path(runtime, || env::current_exe().ok())),
    ("path_get_cwd", |runtime, _| known_path(runtime, || env::current_dir().ok())),
    ("path_get_app_root", |runtime, _| known_path(runtime, || env::current_dir().ok())),
    ("path_get_temp", |runtime, _| named_path(runtime, TEMP_VARIABLE, || Some(env::temp_dir()))),
    ("path_get_user_storage_root", |runtime, _| named_path(runtime, HOME_VARIABLE, env::home_dir)),
    ("fs_get_disk_info", |runtime, args| Ok(disk_space(&path(runtime, &args[0])?).unwrap_or(ZERO))),
];

/// With nothing to write, it still makes the file, but gives false.
fn append(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let path = path(runtime, &args[0])?;
    let content = whole_or_sized_data(runtime, &args[1..])?.unwrap_or_default();
    let file = File::options().append(true).create(true).open(&path);
    let mut file =
        file.map_err(|_| error(BAD_PARAMS, format!("cannot open `{}`", path.display())))?;
    Ok((!content.is_empty() && file.write_all(&content).is_ok()).into())
}

#[cfg(unix)]
fn unix_status(metadata: &Metadata) -> [(&'static str, Value); 7] {
    use std::os::unix::fs::MetadataExt;
    [
        ("dev", Kind::U32.wrap(metadata.dev().into())),
        ("ino", Kind::U16.wrap(metadata.ino().into())),
        ("mode", Kind::U16.wrap(metadata.mode().into())),
        ("nlink", Kind::I16.wrap(metadata.nlink().into())),
        ("uid", Kind::I16.wrap(metadata.uid().into())),
        ("gid", Kind::I16.wrap(metadata.gid().into())),
        ("rdev", Kind::U32.wrap(metadata.rdev().into())),
    ]
}

#[cfg(not(unix))]
fn unix_status(_: &Metadata) -> [(&'static str, Value); 0] {
    []
}

fn copy(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (from, to) = (path(runtime, &args[0])?, path(runtime, &args[1])?);
    check_flushed(runtime, &from);
    Ok((from.is_file() && crate::os::copy(&from, &to).is_ok()).into())
}

fn kinds(kind: FileType) -> [(&'static str, Value); 3] {
    [
        ("is_dir", kind.is_dir().into()),
        ("is_link", kind.is_symlink().into()),
        ("is_reg_file", kind.is_file().into()),
    ]
}

fn status(path: &Path) -> Option<Value> {
    let metadata = path.metadata().ok()?;
    let seconds = |time: io::Result<SystemTime>| {
        time.ok().and_then(|it| it.duration_since(UNIX_EPOCH).ok()).map_or(0, |it| it.as_secs())
    };
    let numbers = [
        ("size", metadata.len()),
        ("atime", seconds(metadata.accessed())),
        ("mtime", seconds(metadata.modified())),
        ("ctime", seconds(metadata.created())),
    ];
    Some(record(
        numbers
            .map(|(name, it)| (name, Value::UnsignedLong(it)))
            .into_iter()
            .chain(kinds(metadata.file_type()))
            .chain(unix_status(&metadata)),
    ))
}

/// In order of name.
fn list(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let folder = path(runtime, &args[0])?;
    let entries = folder
        .read_dir()
        .map_err(|_| error(BAD_PARAMS, format!("cannot list `{}`", folder.display())))?;
    let mut entries: Vec<_> =
        entries.flatten().filter_map(|it| Some((it.file_name(), it.file_type().ok()?))).collect();
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    let describe = |(name, kind): (std::ffi::OsString, _)| {
        record([("name", name.as_encoded_bytes().into())].into_iter().chain(kinds(kind)))
    };
    Ok(entries.into_iter().map(describe).collect::<Vec<_>>().into())
}

const TEMP_VARIABLE: &str = if cfg!(windows) { "TMP" } else { "TMPDIR" };
const HOME_VARIABLE: &str = if cfg!(windows) { "USERPROFILE" } else { "HOME" };

/// The path in the host's `variable`, or else the system's own.
fn named_path(runtime: &Runtime, variable: &str, usual: fn() -> Option<PathBuf>) -> Result<Value> {
    let named = || runtime.host.variable(variable).filter(|it| !it.is_empty());
    known_path(runtime, || named().map(PathBuf::from).or_else(usual))
}

fn known_path(runtime: &Runtime, find: impl FnOnce() -> Option<PathBuf>) -> Result<Value> {
    runtime.require(Capability::Environment)?;
    Ok(find().map_or(ZERO, |it| it.as_os_str().as_encoded_bytes().into()))
}

#[cfg(unix)]
fn disk_space(path: &Path) -> Option<Value> {
    let disk = rustix::fs::statvfs(path).ok()?;
    let kilobytes = |blocks: u64| {
        Value::Int((blocks.saturating_mul(disk.f_frsize) / 1024).min(i32::MAX as u64) as i64)
    };
    Some(record([("free_kb", kilobytes(disk.f_bavail)), ("total_kb", kilobytes(disk.f_blocks))]))
}

#[cfg(not(unix))]
fn disk_space(_: &Path) -> Option<Value> {
    None
}
