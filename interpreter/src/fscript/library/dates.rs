//! Dates, in UTC, and a clock that only the script sees set.

use std::{cell::Cell, time::UNIX_EPOCH};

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

const MICROSECONDS: i128 = 1_000_000;

/// Each member that can be set, with its least and greatest value.
const FIELDS: [(&str, i32, i32); 6] = [
    ("year", 0, 9999),
    ("month", 1, 12),
    ("day", 1, 31),
    ("hour", 0, 23),
    ("minute", 0, 59),
    ("second", 0, 59),
];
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
    bits(&Kind::I64.convert(value)) as i64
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
}

impl Members for Date {
    fn get(&self, name: &[u8]) -> Option<Value> {
        Some(Value::Int(match name {
            b"wday" => at(self.seconds()).weekday().number_days_from_sunday().into(),
            _ => self.0.get()[FIELDS.iter().position(|it| it.0.as_bytes() == name)?].into(),
        }))
    }

    fn set(&self, name: &[u8], value: Value) -> bool {
        let field = FIELDS.iter().position(|&(it, least, greatest)| {
            it.as_bytes() == name && (least..=greatest).contains(&int(&value))
        });
        field.map(|index| self.0.as_array_of_cells()[index].set(int(&value))).is_some()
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
    let parts = bytes(&args[1])?.chunk_by(|a, b| a == b).map(|run| {
        let number =
            |number: i32| if run.len() == 2 { format!("{number:02}") } else { number.to_string() };
        let text = match run[0] {
            b'Y' => number(if run.len() == 2 { year % 100 } else { year }),
            b'M' if run.len() > 2 => MONTHS[month as usize - 1].to_owned(),
            b'M' => number(month),
            b'D' => number(day),
            b'h' => number(hour),
            b'H' => number((hour + 11) % 12 + 1),
            b'm' => number(minute),
            b's' => number(second),
            b'w' => weekday.to_string(),
            b'W' => DAYS[usize::from(weekday)].to_owned(),
            b'T' => if hour < 12 { "AM" } else { "PM" }.to_owned(),
            _ => return run.to_vec(),
        };
        text.into_bytes()
    });
    runtime.join(parts, b"")
}
