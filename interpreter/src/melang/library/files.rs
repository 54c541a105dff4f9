//! The set `File`, and the folders of `sys`.

use std::{
    fs::{self, File},
    io::{self, Seek, SeekFrom, Write},
    rc::Rc,
};

use mote_analyzer::melang::INTERPRETER_QUIRK;

use super::{int, lossy, optional, state};
use crate::{
    error::Result,
    melang::objects,
    native::{NativeFn, bytes, path},
    os,
    runtime::Runtime,
    value::{Map, Value},
};

/// The key of the open file in its object. No script can name it.
const HANDLE: Value = Value::True;

/// `EBADF`.
const NOT_OPEN: i32 = 9;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("File.open", open),
    ("File.read", |runtime, args| {
        let handle = this(&args[0])?.get(&HANDLE).unwrap_or_default();
        let data = handle
            .foreign::<File>()
            .map(|file| runtime.read(file, usize::try_from(int(&args[1])).unwrap_or(0)))
            .transpose()?
            .flatten();
        Ok(reported(
            this(&args[0])?,
            data.map(|it| it[..].into()).ok_or(io::Error::from_raw_os_error(NOT_OPEN)),
        ))
    }),
    ("File.write", |_, args| {
        let data = bytes(&args[1])?;
        with_file(&args[0], |mut file| file.write_all(data).map(|()| data.len().into()))
    }),
    ("File.size", |_, args| {
        with_file(&args[0], |file| Ok(Value::Int(file.metadata()?.len() as i64)))
    }),
    ("File.lseek", |runtime, args| {
        if int(&args[1]) < 0 {
            runtime.warn(&INTERPRETER_QUIRK, || {
                "Melang fails on a negative offset; count from 'begin'".to_owned()
            });
        }
        let to = match (lossy(&args[2])?.as_str(), int(&args[1])) {
            ("begin", offset) => SeekFrom::Start(offset as u64),
            ("current", offset) => SeekFrom::Current(offset),
            ("end", offset) => SeekFrom::End(offset),
            (other, _) => {
                return Err(format!("`{other}` is not `begin`, `current` or `end`").into());
            }
        };
        with_file(&args[0], |mut file| file.seek(to).map(|_| Value::True))
    }),
    ("File.close", |_, args| {
        attach(this(&args[0])?, Value::Null, -1);
        Ok(Value::Null)
    }),
    ("File.errmsg", |_, args| {
        let message = io::Error::from_raw_os_error(
            this(&args[0])?.named("errno").map_or(0, |it| int(&it)) as i32,
        )
        .to_string();
        Ok(message.split(" (os error").next().unwrap_or_default().into())
    }),
    ("sys.mkdir", |runtime, args| {
        let folder = path(runtime, &args[0])?;
        Ok(fs::create_dir(&folder)
            .and_then(|()| {
                optional(args, 1).int().map_or(Ok(()), |mode| os::set_mode(&folder, mode as u32))
            })
            .is_ok()
            .into())
    }),
    ("sys.remove", |runtime, args| {
        let path = path(runtime, &args[0])?;
        Ok(fs::remove_file(&path).or_else(|_| fs::remove_dir(&path)).is_ok().into())
    }),
    ("sys.exist", |runtime, args| Ok(path(runtime, &args[0])?.exists().into())),
    ("sys.isdir", |runtime, args| Ok(path(runtime, &args[0])?.is_dir().into())),
    ("sys.lsdir", |runtime, args| {
        let Ok(entries) = fs::read_dir(path(runtime, &args[0])?) else { return Ok(Value::False) };
        let mut names: Vec<_> =
            entries.flatten().map(|it| it.file_name()).chain([".".into(), "..".into()]).collect();
        names.sort();
        Ok(names.iter().map(|it| it.as_encoded_bytes().into()).collect::<Vec<_>>().into())
    }),
];

fn this(object: &Value) -> Result<&Rc<Map>> {
    objects::as_object(object).ok_or_else(|| "this is a method of a `File`".into())
}

fn attach(object: &Rc<Map>, handle: Value, descriptor: i64) {
    object.insert(&HANDLE, handle);
    object.insert(&"fd".into(), Value::Int(descriptor));
}

/// The result, or else false with `errno` set.
fn reported(object: &Rc<Map>, outcome: io::Result<Value>) -> Value {
    outcome.unwrap_or_else(|error| {
        object.insert(&"errno".into(), Value::Int(error.raw_os_error().unwrap_or(NOT_OPEN).into()));
        Value::False
    })
}

fn with_file(object: &Value, work: impl FnOnce(&File) -> io::Result<Value>) -> Result<Value> {
    let handle = this(object)?.get(&HANDLE).unwrap_or_default();
    Ok(reported(
        this(object)?,
        handle.foreign().ok_or(io::Error::from_raw_os_error(NOT_OPEN)).and_then(work),
    ))
}

fn open(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (object, path, mode) = (this(&args[0])?, path(runtime, &args[1])?, lossy(&args[2])?);
    let (writes, is_new) = (mode.contains(['w', 'a']), !path.exists());
    let opened = File::options()
        .read(mode.contains('r') || !writes)
        .write(writes)
        .create(writes)
        .append(mode.contains('a'))
        .truncate(writes && !mode.contains(['a', '+']))
        .open(&path);
    let outcome = opened.and_then(|file| {
        optional(args, 3)
            .int()
            .filter(|_| is_new)
            .map_or(Ok(()), |mode| os::set_mode(&path, mode as u32))?;
        state(runtime).files_opened += 1;
        // The numbers below 3 are those of the standard streams.
        attach(object, Value::wrap(file), state(runtime).files_opened + 2);
        Ok(Value::True)
    });
    Ok(reported(object, outcome))
}

/// A string itself, or what is left to read of a `File`.
pub(super) fn content(runtime: &Runtime, source: &Value) -> Result<Vec<u8>> {
    if let Value::Str(text) = source {
        return Ok(text.bytes().to_vec());
    }
    let handle = this(source)?.get(&HANDLE).unwrap_or_default();
    Ok(runtime
        .read(handle.foreign::<File>().ok_or("the `File` is not open")?, usize::MAX)?
        .ok_or("the `File` cannot be read")?)
}
