//! The process, files and folders.

use std::{env, fs, path::Path, time::SystemTime};

use super::{accessor, lossy};
use crate::{
    Capability, Cause,
    covscript::{is_of_2017, whole},
    error::{Result, TrapKind, thrown},
    native::{NativeFn, path},
    os::{self, Access},
    runtime::Runtime,
    value::Value,
};

/// In the order of their numbers.
const KINDS: [&str; 8] = ["unknown", "fifo", "sock", "chr", "dir", "blk", "reg", "lnk"];

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("system.run", run),
    ("system.getenv", |runtime, args| {
        runtime.require(Capability::Environment)?;
        let name = lossy(&args[0])?;
        runtime
            .host
            .variable(&name)
            .map(|it| it.as_encoded_bytes().into())
            .ok_or_else(|| thrown(format!("the environment has no `{name}`")))
    }),
    ("system.exit", |_, args| Err(TrapKind::Stop(Cause::Exit(whole(&args[0])? as i32)).into())),
    ("system.is_platform_windows", |_, _| Ok(cfg!(windows).into())),
    ("system.is_platform_linux", |_, _| Ok(cfg!(target_os = "linux").into())),
    ("system.is_platform_darwin", |_, _| Ok(cfg!(target_os = "macos").into())),
    ("system.is_platform_unix", |_, _| Ok(cfg!(unix).into())),
    ("system.file.copy", |runtime, args| {
        Ok(os::copy(&path(runtime, &args[0])?, &path(runtime, &args[1])?).is_ok().into())
    }),
    ("system.path.copy", |runtime, args| {
        Ok(os::copy(&path(runtime, &args[0])?, &path(runtime, &args[1])?).is_ok().into())
    }),
    ("system.file.rename", |runtime, args| {
        Ok(fs::rename(path(runtime, &args[0])?, path(runtime, &args[1])?).is_ok().into())
    }),
    ("system.path.rename", |runtime, args| {
        Ok(fs::rename(path(runtime, &args[0])?, path(runtime, &args[1])?).is_ok().into())
    }),
    ("system.file.exist", |runtime, args| test(runtime, args, Path::exists)),
    ("system.path.exist", |runtime, args| test(runtime, args, Path::exists)),
    ("system.file.exists", |runtime, args| test(runtime, args, Path::exists)),
    ("system.file.remove", |runtime, args| {
        test(runtime, args, |it| fs::remove_file(it).or_else(|_| fs::remove_dir(it)).is_ok())
    }),
    ("system.file.ctime", |runtime, args| {
        time(runtime, args, |it| it.created().or_else(|_| it.modified()))
    }),
    ("system.file.mtime", |runtime, args| time(runtime, args, |it| it.modified())),
    ("system.file.can_read", |runtime, args| {
        test(runtime, args, |it| os::allows(it, Access::Read))
    }),
    ("system.file.can_write", |runtime, args| {
        test(runtime, args, |it| os::allows(it, Access::Write))
    }),
    ("system.file.can_execute", |runtime, args| {
        test(runtime, args, |it| os::allows(it, Access::Execute))
    }),
    ("system.path.scan", scan),
    ("system.path.remove", |runtime, args| {
        test(runtime, args, |it| fs::remove_file(it).or_else(|_| fs::remove_dir_all(it)).is_ok())
    }),
    ("system.path.is_file", |runtime, args| test(runtime, args, Path::is_file)),
    ("system.path.is_directory", |runtime, args| test(runtime, args, Path::is_dir)),
    ("system.path.mkdir", |runtime, args| test(runtime, args, |it| fs::create_dir(it).is_ok())),
    ("system.path.mkdir_p", |runtime, args| {
        test(runtime, args, |it| fs::create_dir_all(it).is_ok())
    }),
    ("system.path.chmod", |runtime, args| {
        let mode = mode(&args[1])?;
        test(runtime, args, |it| os::set_mode(it, mode).is_ok())
    }),
    ("system.path.chmod_r", |runtime, args| {
        let mode = mode(&args[1])?;
        test(runtime, args, |it| {
            os::walk(it).is_ok_and(|all| all.iter().rev().all(|it| os::set_mode(it, mode).is_ok()))
        })
    }),
    ("system.path.info.name", |_, args| accessor(args, "name")),
    ("system.path.info.type", |_, args| accessor(args, "type")),
];

pub(super) fn constant(name: &str, runtime: &Runtime) -> Option<Value> {
    Some(match name {
        "context.cmd_args" | "system.args" => arguments(runtime),
        "runtime.std_version" if is_of_2017(runtime) => Value::Int(20171201),
        "runtime.std_version" => Value::Int(251101),
        "system.os_name" => {
            if cfg!(target_os = "macos") { "darwin" } else { env::consts::OS }.into()
        }
        "system.arch_name" => match env::consts::ARCH {
            "x86_64" => "amd64",
            "aarch64" => "arm64",
            other => other,
        }
        .into(),
        "system.compiler_name" => "rustc".into(),
        "system.path.separator" => Value::Byte(std::path::MAIN_SEPARATOR as i64),
        "system.path.delimiter" => Value::Byte(if cfg!(windows) { ';' } else { ':' } as i64),
        _ => kind_number(name.strip_prefix("system.path.type.")?),
    })
}

fn kind_number(kind: &str) -> Value {
    KINDS.iter().position(|&it| it == kind).unwrap_or(0).into()
}

pub(super) fn arguments(runtime: &Runtime) -> Value {
    [&runtime.script_name]
        .into_iter()
        .chain(&runtime.args)
        .map(|it| it.as_str().into())
        .collect::<Vec<_>>()
        .into()
}

pub(super) fn current_folder(runtime: &Runtime) -> Result<Value> {
    runtime.require(Capability::Environment)?;
    Ok(env::current_dir()
        .map_err(|error| thrown(error.to_string()))?
        .as_os_str()
        .as_encoded_bytes()
        .into())
}

/// Gives what C's `system` does, which on Unix has the exit status in its second byte.
fn run(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut child = os::shell(runtime, &lossy(&args[0])?)?
        .spawn()
        .map_err(|error| thrown(error.to_string()))?;
    let status = os::wait(runtime, &mut child)?;
    Ok(Value::Int(
        status.code().map_or(-1, |code| i64::from(code) << if cfg!(unix) { 8 } else { 0 }),
    ))
}

fn test(runtime: &Runtime, args: &[Value], test: impl FnOnce(&Path) -> bool) -> Result<Value> {
    Ok(test(&path(runtime, &args[0])?).into())
}

fn time(
    runtime: &Runtime,
    args: &[Value],
    pick: fn(fs::Metadata) -> std::io::Result<SystemTime>,
) -> Result<Value> {
    path(runtime, &args[0])?
        .metadata()
        .and_then(pick)
        .map(|time| time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default())
        .map(|age| Value::Int(age.as_secs() as i64))
        .map_err(|error| thrown(error.to_string()))
}

/// Permissions, written as `755` or as `rwxr-xr-x`.
fn mode(text: &Value) -> Result<u32> {
    let text = lossy(text)?;
    let letters = (text.len() == 9)
        .then(|| text.bytes().fold(0, |mode, letter| mode << 1 | u32::from(letter != b'-')));
    u32::from_str_radix(&text, 8)
        .ok()
        .or(letters)
        .ok_or_else(|| thrown(format!("`{text}` is not a mode such as `755`")))
}

pub(super) struct Entry {
    name: Value,
    kind: Value,
}

impl Entry {
    pub(super) fn part(&self, name: &[u8]) -> Option<Value> {
        match name {
            b"name" => Some(self.name.clone()),
            b"type" => Some(self.kind.clone()),
            _ => None,
        }
    }
}

fn scan(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut found: Vec<_> = fs::read_dir(path(runtime, &args[0])?)
        .map_err(|error| thrown(error.to_string()))?
        .flatten()
        .collect();
    found.sort_by_key(fs::DirEntry::file_name);
    let entries = found.iter().map(|entry| {
        let kind = kind_number(entry.file_type().map_or("unknown", os::kind_name));
        Value::wrap(Entry { name: entry.file_name().as_encoded_bytes().into(), kind })
    });
    Ok(entries.collect::<Vec<_>>().into())
}
