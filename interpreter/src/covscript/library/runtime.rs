//! `runtime` and `context`.

use std::{env, path::Path, time::Duration};

use mote_analyzer::packages::Found;
use time::{OffsetDateTime, UtcOffset};

use super::{State, accessor, lossy, mismatch, nothing, numbers::real, object, system};
use crate::{
    Capability,
    bytecode::FunctionIndex,
    covscript::{
        copies::copy,
        hooks::{Hooks, with_hooks},
        keys, whole,
    },
    error::{Result, TrapKind, deferred, thrown},
    heap::Charge,
    native::{NativeFn, array, bytes},
    runtime::Runtime,
    value::{CompoundKind, Value},
    vm::{Exception, Vm},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("context.build", build),
    ("context.solve", solve),
    ("context.add_literal", add_literal),
    ("context.import", import),
    ("context.source_import", source_import),
    ("context.link_var", |_, args| rebind(&args[0], Some(args[1].clone().cell()))),
    ("context.unlink_var", |_, args| rebind(&args[0], None)),
    ("runtime.build", |runtime, args| build(runtime, &args[1..])),
    ("runtime.solve", |runtime, args| solve(runtime, &args[1..])),
    ("runtime.add_literal", |runtime, args| add_literal(runtime, &args[1..])),
    ("runtime.import", |runtime, args| import(runtime, &args[1..])),
    ("runtime.source_import", |runtime, args| source_import(runtime, &args[1..])),
    ("runtime.cmd_args", |runtime, _| Ok(system::arguments(runtime))),
    ("runtime.info", |runtime, _| {
        runtime
            .host
            .write(concat!("CovScript on mote ", env!("CARGO_PKG_VERSION"), "\n").as_bytes())?;
        nothing(runtime)
    }),
    ("runtime.time", |runtime, _| {
        Ok(Value::Int(runtime.library_state::<State>().started.elapsed().as_millis() as i64))
    }),
    ("runtime.delay", |runtime, args| {
        runtime.sleep(Duration::try_from_secs_f64(real(&args[0]) / 1e3).unwrap_or_default())?;
        nothing(runtime)
    }),
    ("runtime.utc_time", |runtime, args| moment(runtime, args).map(|it| Value::wrap(Time(it)))),
    ("runtime.local_time", |runtime, args| moment(runtime, args).map(Time::local)),
    ("runtime.exception", |_, args| Ok(Value::wrap(Exception(args[0].clone())))),
    ("runtime.hash", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            Ok(Value::Int((keys::hash(hooks, &args[0])? & i64::MAX as u64) as i64))
        })
    }),
    ("runtime.argument_count", |_, args| {
        let function = args[0].clone();
        Err(deferred(move |vm| argument_count(vm, &function).map(Value::from)))
    }),
    ("runtime.get_current_dir", |runtime, _| system::current_folder(runtime)),
    ("runtime.get_sdk_path", |runtime, _| system::current_folder(runtime)),
    ("runtime.get_import_path", |runtime, _| {
        runtime.require(Capability::Environment)?;
        let listed = runtime.host.variable("CS_IMPORT_PATH").unwrap_or_else(|| ".".into());
        Ok(listed.as_encoded_bytes().into())
    }),
    ("runtime.await", |_, args| {
        let frame = [&[args[0].plain(), Value::Unset], &args[1..]].concat();
        Err(deferred(move |vm| {
            if !can_be_awaited(vm, &frame[0]) {
                return Err(thrown(
                    "only a library function or a lambda without parameters can be awaited",
                ));
            }
            Err(TrapKind::Call(frame).into())
        }))
    }),
    ("runtime.wait_for", call_with_deadline),
    ("runtime.wait_until", call_with_deadline),
    ("runtime.time_type.sec", |_, args| accessor(args, "sec")),
    ("runtime.time_type.min", |_, args| accessor(args, "min")),
    ("runtime.time_type.hour", |_, args| accessor(args, "hour")),
    ("runtime.time_type.mday", |_, args| accessor(args, "mday")),
    ("runtime.time_type.wday", |_, args| accessor(args, "wday")),
    ("runtime.time_type.yday", |_, args| accessor(args, "yday")),
    ("runtime.time_type.mon", |_, args| accessor(args, "mon")),
    ("runtime.time_type.year", |_, args| accessor(args, "year")),
    ("runtime.time_type.is_dst", |_, args| accessor(args, "is_dst")),
    ("runtime.time_type.unixtime", |_, args| accessor(args, "unixtime")),
];

fn can_be_awaited(vm: &Vm, function: &Value) -> bool {
    let function = function
        .as_compound(CompoundKind::BoundMethod)
        .map_or_else(|| function.clone(), |it| it.part(0));
    let Value::Closure(closure) = function else { return true };
    let function = vm.image.function(closure.function);
    function.params.count == 0 && function.origin.name.as_deref() == Some("<anonymous>")
}

/// The function runs to its end, and only then is it found to be late.
fn call_with_deadline(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let allowed = Duration::try_from_secs_f64(real(&args[0]) / 1e3).unwrap_or(Duration::MAX);
    let frame = [&[args[1].clone(), Value::Unset], &array(&args[2])?.items()[..]].concat();
    let started = runtime.host.now();
    Err(deferred(move |vm| {
        let result = vm.call_value(frame)?;
        let taken = vm.runtime.host.now().duration_since(started).unwrap_or_default();
        if taken > allowed { Err(thrown("the function did not end in time")) } else { Ok(result) }
    }))
}

struct Expression(FunctionIndex);

fn build(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let source = lossy(&args[0])?;
    Err(deferred(move |vm| Ok(Value::wrap(Expression(vm.compile_expression(&source)?)))))
}

fn solve(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let &Expression(function) = object(&args[0], "what `build` gives")?;
    Err(deferred(move |vm| vm.call_function(function)))
}

fn add_literal(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let suffix = bytes(&args[0])?;
    let charge = Charge::for_entry::<(Value, Charge)>(suffix);
    runtime.library_state::<State>().suffixes.insert(suffix.to_vec(), (args[1].clone(), charge));
    nothing(runtime)
}

/// Makes a variable another name for `cell`, or else for a copy of its value.
fn rebind(name: &Value, cell: Option<Value>) -> Result<Value> {
    let Value::Str(name) = name.plain() else { return Err(mismatch("a string", name)) };
    Err(deferred(move |vm| {
        let file = vm.current_file();
        let own = vm.find_name(file, &name, None)?;
        let cell =
            cell.map_or_else(|| copy(&mut Hooks::of(vm), &own).map(|mut it| it.cell()), Ok)?;
        vm.find_name(file, &name, Some(cell))?;
        nothing(&vm.runtime)
    }))
}

/// The first of `files` that is a package, or `null`.
fn load<'p>(runtime: &Runtime, files: impl IntoIterator<Item = &'p Path>) -> Result<Value> {
    runtime.require(Capability::Files)?;
    let environment = &runtime.environment;
    let mut found = environment
        .packages
        .iter()
        .flat_map(std::iter::repeat)
        // The name of each file that is asked for is remembered, so ask only for those that exist.
        .zip(files.into_iter().filter(|it| it.is_file()))
        .map(|(packages, file)| packages.open(file, environment));
    match found.find(|it| !matches!(it, Found::Missing)) {
        Some(Found::Package(package)) => Err(package
            .fault()
            .map(thrown)
            .unwrap_or_else(|| deferred(move |vm| vm.load_package(&package)))),
        Some(Found::Unreadable(why)) => Err(thrown(why)),
        _ => Ok(Value::Null),
    }
}

fn import(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let name = lossy(&args[1])?;
    let files: Vec<_> = env::split_paths(&lossy(&args[0])?)
        .map(|folder| folder.join(format!("{name}.csp")))
        .collect();
    let library = &runtime.environment.library;
    match library
        .find(&name)
        .filter(|&it| library[it].needs_import() && library[it].origin.is_none())
        .and(runtime.modules.get(name.as_str()))
    {
        Some(extension) => Ok(Value::Map(extension.clone())),
        None => load(runtime, files.iter().map(AsRef::as_ref)),
    }
}

fn source_import(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    load(runtime, [Path::new(&lossy(&args[0])?)])
}

fn argument_count(vm: &Vm, function: &Value) -> Result<usize> {
    match function {
        Value::Closure(closure) => {
            let params = vm.image.function(closure.function).params;
            Ok(usize::from(params.count) + usize::from(params.has_rest))
        }
        &Value::Native(native) => Ok(vm.image.natives[native].arity().min),
        Value::Compound(bound) if bound.kind == CompoundKind::BoundMethod => {
            Ok(argument_count(vm, &bound.part(0))?
                .saturating_sub(matches!(bound.part(0), Value::Native(_)).into()))
        }
        other => Err(mismatch("a function", other)),
    }
}

pub(super) struct Time(OffsetDateTime);

fn moment(runtime: &mut Runtime, args: &[Value]) -> Result<OffsetDateTime> {
    let Some(seconds) = args.first() else { return Ok(runtime.host.now().into()) };
    OffsetDateTime::from_unix_timestamp(whole(seconds)?)
        .map_err(|_| thrown("the time is out of range"))
}

impl Time {
    fn local(moment: OffsetDateTime) -> Value {
        let local = UtcOffset::local_offset_at(moment)
            .ok()
            .and_then(|offset| moment.checked_to_offset(offset));
        Value::wrap(Self(local.unwrap_or(moment)))
    }

    /// Whether the clock is ahead of where it stands at some other time of the year.
    fn is_in_summer_time(&self) -> bool {
        let offset_after =
            |days| UtcOffset::local_offset_at(self.0.checked_add(time::Duration::days(days))?).ok();
        !self.0.offset().is_utc()
            && [91, 182, 273].into_iter().filter_map(offset_after).any(|it| it < self.0.offset())
    }

    /// The fields of C's `tm`.
    pub(super) fn part(&self, name: &[u8]) -> Option<Value> {
        let time = self.0;
        Some(Value::Int(match name {
            b"sec" => time.second().into(),
            b"min" => time.minute().into(),
            b"hour" => time.hour().into(),
            b"mday" => time.day().into(),
            b"wday" => time.weekday().number_days_from_sunday().into(),
            b"yday" => i64::from(time.ordinal()) - 1,
            b"mon" => time.month() as i64 - 1,
            b"year" => i64::from(time.year()) - 1900,
            b"unixtime" => time.unix_timestamp(),
            b"is_dst" => return Some(self.is_in_summer_time().into()),
            _ => return None,
        }))
    }

    /// As C's `asctime` has it.
    pub(super) fn describe(&self) -> String {
        let (time, (hour, minute, second)) = (self.0, self.0.to_hms());
        format!(
            "{:.3} {:.3} {:2} {hour:02}:{minute:02}:{second:02} {}\n",
            time.weekday().to_string(),
            time.month().to_string(),
            time.day(),
            time.year()
        )
    }
}
