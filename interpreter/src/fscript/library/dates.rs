//! Dates, in UTC, and a clock that only the script sees set.

use std::{cell::Cell, time::UNIX_EPOCH};

use mote_analyzer::fscript::LIBRARY_QUIRK;
use time::{Month, UtcDateTime};

use super::{State, receiver};
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, bits, int, unsigned},
        objects::Members,
    },
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("date_time_create", |runtime, _| {
        Ok(Value::wrap(Date(Cell::new(fields(at((now(runtime) / MICROSECONDS) as i64))))))
    }),
    ("date_time_from_time", |_, args| {
        this(args).map(|it| it.0.set(fields(at(seconds(&args[1]))))).and(Ok(Value::True))
    }),
    ("date_time_to_time", |_, args| Ok(Kind::U64.wrap(this(args)?.seconds().into()))),
    ("date_time_format", format),
    ("date_time_set", set_clock),
    ("is_leap_year", |_, args| Ok(time::util::is_leap_year(int(&args[0])).into())),
    ("get_days_of_month", |_, args| {
        Ok(unsigned(month(int(&args[1])).map_or(usize::MAX, |it| it.length(int(&args[0])).into())))
    }),
    ("time_now", |runtime, _| Ok(Kind::U64.wrap(now(runtime) / MICROSECONDS))),
    ("time_now_s", |runtime, _| Ok(Kind::U64.wrap(now(runtime) / MICROSECONDS))),
    ("time_now_ms", |runtime, _| Ok(Kind::U64.wrap(now(runtime) / 1000))),
    ("time_now_us", |runtime, _| Ok(Kind::U64.wrap(now(runtime)))),
];

/// The room for a formatted date, and how much of it the device wants free for each number.
const MAX_FORMATTED: usize = 63;
const NUMBER_ROOM: usize = 32;

const MICROSECONDS: i128 = 1_000_000;

/// How the name of each member starts, which is all that the device looks at, and the least and
/// the greatest value that it takes.
const FIELDS: [(&str, i32, i32); 6] =
    [("y", 0, 9999), ("m", 1, 12), ("d", 1, 31), ("h", 0, 23), ("mi", 0, 59), ("s", 0, 59)];
const DAYS: [&str; 7] = ["Sun", "Mon", "Tues", "Wed", "Thur", "Fri", "Sat"];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sept", "Oct", "Nov", "Dec"];

/// The values of [`FIELDS`]. They are set one by one, so the day may be past its month's end.
pub(super) struct Date(Cell<[i32; 6]>);

fn this(args: &[Value]) -> Result<&Date> {
    receiver(args, "a date")
}

/// In microseconds.
fn now(runtime: &mut Runtime) -> i128 {
    let real = runtime.host.now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
    real.cast_signed() + i128::from(runtime.library_state::<State>().clock_offset) * MICROSECONDS
}

fn seconds(value: &Value) -> i64 {
    bits(&Kind::U64.convert(value)) as i64
}

fn at(seconds: i64) -> UtcDateTime {
    UtcDateTime::from_unix_timestamp(seconds).unwrap_or(if seconds < 0 {
        UtcDateTime::MIN
    } else {
        UtcDateTime::MAX
    })
}

fn month(number: i32) -> Option<Month> {
    u8::try_from(number).ok()?.try_into().ok()
}

fn fields(time: UtcDateTime) -> [i32; 6] {
    [
        time.year(),
        u8::from(time.month()).into(),
        time.day().into(),
        time.hour().into(),
        time.minute().into(),
        time.second().into(),
    ]
}

impl Date {
    fn seconds(&self) -> i64 {
        let [year, number, day, hour, minute, second] = self.0.get();
        let first =
            month(number).and_then(|month| time::Date::from_calendar_date(year, month, 1).ok());
        first.map_or(0, |it| it.midnight().as_utc().unix_timestamp())
            + i64::from((((day - 1) * 24 + hour) * 60 + minute) * 60 + second)
    }

    /// -1 while the day is past its month's end.
    fn weekday(&self) -> i32 {
        let time = at(self.seconds());
        let exists = fields(time) == self.0.get();
        if exists { time.weekday().number_days_from_sunday().into() } else { -1 }
    }
}

fn field_index(name: &[u8]) -> Option<usize> {
    FIELDS.iter().rposition(|it| name.starts_with(it.0.as_bytes()))
}

impl Members for Date {
    fn get(&self, name: &[u8]) -> Option<Value> {
        let number = match name {
            [b'w', ..] => self.weekday(),
            _ => self.0.get()[field_index(name)?],
        };
        Some(Kind::U32.wrap(number.into()))
    }

    /// A value outside its range is dropped without a word.
    fn set(&self, name: &[u8], value: Value) -> bool {
        let Some(index) = field_index(name) else { return false };
        let (_, least, greatest) = FIELDS[index];
        if (least..=greatest).contains(&int(&value)) {
            self.0.as_array_of_cells()[index].set(int(&value));
        }
        true
    }
}

fn set_clock(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let ahead = this(args)?.seconds() - (now(runtime) / MICROSECONDS) as i64;
    runtime.library_state::<State>().clock_offset += ahead;
    Ok(Value::True)
}

fn format(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let time = at(args[0].foreign().map_or_else(|| seconds(&args[0]), Date::seconds));
    let ([year, month, day, hour, minute, second], weekday) =
        (fields(time), time.weekday().number_days_from_sunday());
    let mut out = Vec::new();
    for run in bytes(&args[1])?.chunk_by(|a, b| a == b) {
        let number = |number: i32| {
            let width = if run.len() == 2 { 2 } else { 1 };
            (format!("{number:0width$}").into_bytes(), NUMBER_ROOM)
        };
        let word = |word: &[u8]| (word.to_vec(), word.len());
        let (part, room) = match run[0] {
            b'Y' => number(if run.len() == 2 { year % 100 } else { year }),
            b'M' if run.len() == 3 => word(MONTHS[month as usize - 1].as_bytes()),
            b'M' => number(month),
            b'D' => number(day),
            b'h' => number(hour),
            b'H' => number((hour + 11) % 12 + 1),
            b'm' => number(minute),
            b's' => number(second),
            b'w' => (weekday.to_string().into_bytes(), NUMBER_ROOM),
            b'W' => word(DAYS[usize::from(weekday)].as_bytes()),
            b'T' => word(if hour < 12 { b"AM" } else { b"PM" }),
            _ => word(run),
        };
        if out.len() + room <= MAX_FORMATTED {
            out.extend(part);
        } else {
            runtime.warn(&LIBRARY_QUIRK, || {
                "the device has no room for the end of this date; format it in parts".into()
            });
        }
    }
    Ok(out[..].into())
}
