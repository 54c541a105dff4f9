//! `io`. A failure is a result, as on the device; only a host that denies files stops the script.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, Seek, SeekFrom, Write},
};

use super::{State, bytes, from_int, int, size};
use crate::{
    error::Result,
    native::{NativeFn, path},
    runtime::Runtime,
    value::Value,
    wrench::ZERO,
};

// The values of the `io::O_` constants.
const READ_WRITE: i32 = 2;
const CREATE: i32 = 64;
const EXCLUSIVE: i32 = 128;
const TRUNCATE: i32 = 512;
const APPEND: i32 = 1024;

/// Descriptors below this are the standard streams'.
const FIRST_DESCRIPTOR: i32 = 3;
const FAILED: Value = Value::Int(-1);

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("io::readFile", |runtime, args| match open(runtime, &args[0], 0)? {
        Some(mut file) => Ok(read(runtime, &mut file, usize::MAX)?.unwrap_or(ZERO)),
        None => Ok(ZERO),
    }),
    ("io::writeFile", |runtime, args| {
        let data = bytes(&args[1])?;
        from_int(
            open(runtime, &args[0], READ_WRITE | CREATE | TRUNCATE)?
                .is_some_and(|mut file| file.write_all(data).is_ok()),
        )
    }),
    ("io::deleteFile", |runtime, args| {
        _ = fs::remove_file(path(runtime, &args[0])?);
        Ok(ZERO)
    }),
    ("io::getline", |runtime, _| {
        let line = runtime.read_line()?;
        Ok(line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(&line).into())
    }),
    ("io::open", |runtime, args| {
        let Some(file) = open(runtime, &args[0], args.get(1).map_or(READ_WRITE | CREATE, int))?
        else {
            return Ok(FAILED);
        };
        let files = &mut runtime.library_state::<State>().files;
        let descriptor =
            (FIRST_DESCRIPTOR..).find(|it| !files.contains_key(it)).unwrap_or_default();
        files.insert(descriptor, file);
        from_int(descriptor)
    }),
    ("io::close", |runtime, args| {
        Ok(runtime.library_state::<State>().files.remove(&int(&args[0])).map_or(FAILED, |_| ZERO))
    }),
    ("io::read", |runtime, args| {
        let Some(Ok(mut file)) =
            runtime.library_state::<State>().files.get(&int(&args[0])).map(File::try_clone)
        else {
            return Ok("".into());
        };
        Ok(read(runtime, &mut file, size(&args[1]))?.unwrap_or_else(|| "".into()))
    }),
    ("io::write", |runtime, args| {
        let data = bytes(&args[1])?;
        let data = &data[..args.get(2).map_or(usize::MAX, size).min(data.len())];
        with_file(runtime, args, |file| file.write_all(data).map(|()| data.len() as u64))
    }),
    ("io::seek", |runtime, args| {
        let offset = i64::from(int(&args[1]));
        with_file(runtime, args, |file| match args.get(2).map_or(0, int) {
            1 => file.seek(SeekFrom::Current(offset)),
            2 => file.seek(SeekFrom::End(offset)),
            _ => file.seek(SeekFrom::Start(offset.try_into().map_err(io::Error::other)?)),
        })
    }),
    ("io::fsync", |runtime, args| with_file(runtime, args, |file| file.sync_all().map(|()| 0))),
];

fn open(runtime: &mut Runtime, name: &Value, flags: i32) -> Result<Option<File>> {
    let has = |flag| flags & flag != 0;
    let mut options = OpenOptions::new();
    options
        .read(true)
        .write(has(READ_WRITE | CREATE | TRUNCATE | 1))
        .append(has(APPEND))
        .truncate(has(TRUNCATE) && !has(APPEND));
    options.create(has(CREATE)).create_new(has(CREATE) && has(EXCLUSIVE));
    Ok(options.open(path(runtime, name)?).ok())
}

fn read(runtime: &Runtime, file: &mut File, max: usize) -> Result<Option<Value>> {
    Ok(runtime.read(file, max)?.map(|data| data[..].into()))
}

fn with_file(
    runtime: &mut Runtime,
    args: &[Value],
    operation: impl FnOnce(&mut File) -> io::Result<u64>,
) -> Result<Value> {
    let file = runtime.library_state::<State>().files.get_mut(&int(&args[0]));
    file.and_then(|file| operation(file).ok()).map_or(Ok(FAILED), |result| from_int(result as i32))
}
