//! Crontab schedules.

use std::ops::RangeInclusive;

use time::{Duration, OffsetDateTime};

const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";
const DAYS: &str = "sun mon tue wed thu fri sat";

/// The calendar repeats after this many days, so what has not come by then never will.
const HORIZON: i64 = 28 * 366;

/// A bit for each value that a field such as `1-5,*/10` allows. `names` stand for the first values.
fn field(text: &str, allowed: RangeInclusive<u8>, names: &str) -> Option<u64> {
    let value = |word: &str| {
        let named = || {
            names
                .split(' ')
                .position(|it| !it.is_empty() && it.eq_ignore_ascii_case(word))
                .map(|it| it as u8 + allowed.start())
        };
        word.parse().ok().or_else(named).filter(|it| allowed.contains(it))
    };
    text.split(',').try_fold(0, |bits, part| {
        let (span, step) =
            part.split_once('/').map_or((part, None), |(span, step)| (span, Some(step)));
        let span = match span.split_once('-') {
            _ if span == "*" => allowed.clone(),
            Some((first, last)) => value(first)?..=value(last)?,
            None => value(span)?..=if step.is_some() { *allowed.end() } else { value(span)? },
        };
        let step = step.map_or(Some(1), |it| it.parse().ok().filter(|&it| it > 0))?;
        Some(span.step_by(step).fold(bits, |bits, it| bits | 1 << it))
    })
}

/// The first time after `seconds` that fits `schedule`, and has the same second.
pub(super) fn next(schedule: &str, seconds: i64) -> Option<i64> {
    let schedule = match schedule.trim() {
        "@yearly" | "@annually" => "0 0 1 1 *",
        "@monthly" => "0 0 1 * *",
        "@weekly" => "0 0 * * 0",
        "@daily" | "@midnight" => "0 0 * * *",
        "@hourly" => "0 * * * *",
        fields => fields,
    };
    let [minute, hour, day, month, weekday] = schedule.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let (minutes, hours, days, months) = (
        field(minute, 0..=59, "")?,
        field(hour, 0..=23, "")?,
        field(day, 1..=31, "")?,
        field(month, 1..=12, MONTHS)?,
    );
    let weekdays = field(weekday, 0..=7, DAYS).map(|it| it | it >> 7)?;
    let has = |bits: u64, value: u8| bits >> value & 1 == 1;
    let start = OffsetDateTime::from_unix_timestamp(seconds).ok()?;
    let dates = (0..HORIZON).map_while(|offset| start.checked_add(Duration::days(offset)));
    let fitting = dates.filter(|it| {
        let (by_day, by_weekday) =
            (has(days, it.day()), has(weekdays, it.weekday().number_days_from_sunday()));
        has(months, it.month() as u8)
            && if day == "*" || weekday == "*" {
                by_day && by_weekday
            } else {
                by_day || by_weekday
            }
    });
    let times = || {
        (0..24).filter(|&it| has(hours, it)).flat_map(|hour| {
            (0..60).filter(|&it| has(minutes, it)).map(move |minute| (hour, minute))
        })
    };
    let moments = fitting.flat_map(|date| {
        times().filter_map(move |(hour, minute)| {
            date.replace_hour(hour).ok()?.replace_minute(minute).ok()
        })
    });
    moments.map(OffsetDateTime::unix_timestamp).find(|&it| it > seconds)
}

#[cfg(test)]
mod tests {
    use super::next;

    #[test]
    fn schedules() {
        const DAY: i64 = 86_400;
        assert_eq!(next("*/15 * * * *", 7), Some(907));
        assert_eq!(next("0 0 29 feb *", 0), Some((365 * 2 + 59) * DAY));
        assert_eq!(next("0 0 20 * 7", 0), Some(3 * DAY));
        assert_eq!(
            [next("0 0 31 2 *", 0), next("60 * * * *", 0), next("*/0 * * * *", 0)],
            [None; 3]
        );
    }
}
