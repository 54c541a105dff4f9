//! `mote explain`.

use mote_analyzer::rules::Rule;

use crate::{
    Status,
    report::{self, Stream},
};

pub(crate) fn explain(rule: Option<&str>) -> Status {
    match rule.map(Rule::named) {
        Some(Ok(rule)) => Stream::Stdout.write(rule.markdown(1)),
        Some(Err(message)) => report::trouble(&message),
        None => {
            let width = Rule::all().map(|rule| rule.name.len()).max().unwrap_or_default();
            let row = |rule: &Rule| {
                format!("{:width$}  {:7}  {}\n", rule.name, rule.level.to_string(), rule.summary)
            };
            Stream::Stdout.write(Rule::all().map(row).collect::<String>())
        }
    }
}
