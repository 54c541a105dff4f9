//! Deciding where a script stops.

use std::{
    collections::HashMap,
    path::PathBuf,
    rc::Rc,
    sync::{atomic::Ordering, mpsc::Receiver},
};

use mote_interpreter::{
    Host,
    debug::{Debugger, Position, Stopped},
};
use serde_json::json;

use super::{
    Console,
    breakpoints::{self, Breakpoint},
    connection::{Request, lock},
    inspection,
};

/// What the user has last asked for, and where the script stood then.
#[derive(Clone, Copy)]
enum Goal {
    Entry,
    Breakpoint,
    Into(Position),
    Over(Position),
    Out(Position),
}

type Line = Rc<(PathBuf, u32)>;

pub(super) struct Stepper {
    console: Console,
    requests: Receiver<Request>,
    goal: Goal,
    /// The line of each statement that has run, by its address.
    lines: HashMap<usize, Line>,
    /// For each thread, the statement that each of its calls in progress ran last.
    trails: HashMap<usize, Vec<(Position, Line)>>,
}

impl Stepper {
    pub(super) fn new(console: Console, requests: Receiver<Request>, stops_on_entry: bool) -> Self {
        Self {
            console,
            requests,
            goal: if stops_on_entry { Goal::Entry } else { Goal::Breakpoint },
            lines: HashMap::new(),
            trails: HashMap::new(),
        }
    }

    /// The line that the script has come to, unless it only goes on along the one that it was on.
    fn arrive(&mut self, script: &Stopped<'_>, here: Position) -> Option<Line> {
        let place = || {
            script
                .place()
                .map(|it| (breakpoints::identity(it.source.name.as_ref()), it.position().line))
                .unwrap_or_default()
        };
        let line = self.lines.entry(here.address).or_insert_with(|| place().into()).clone();
        let trail = self.trails.entry(here.thread).or_default();
        while trail.pop_if(|(it, _)| it.depth > here.depth).is_some() {}
        let goes_on = trail
            .pop_if(|(it, _)| it.depth == here.depth)
            .is_some_and(|(last, last_line)| last.address < here.address && last_line == line);
        trail.push((here, line.clone()));
        (!goes_on).then_some(line)
    }

    /// Whether `breakpoint` stops the script. One whose condition fails does, so that the user hears of it.
    fn is_hit(&mut self, script: &mut Stopped<'_>, breakpoint: &Breakpoint) -> bool {
        match breakpoint
            .condition
            .as_deref()
            .filter(|it| !it.trim().is_empty())
            .map(|it| script.evaluate(None, it))
        {
            Some(Err(reason)) => {
                return self
                    .console
                    .log(&format!("the breakpoint's condition fails: {reason}"))
                    .is_ok();
            }
            Some(Ok(condition)) if !condition.is_true => return false,
            _ => {}
        }
        let Some(message) = breakpoint.log_message.as_deref().filter(|it| !it.is_empty()) else {
            return true;
        };
        let (mut rest, mut line) = (message, String::new());
        while let Some((text, (expression, after))) =
            rest.split_once('{').and_then(|(text, tail)| Some((text, tail.split_once('}')?)))
        {
            line += text;
            line += &script
                .evaluate(None, expression)
                .map_or_else(|reason| format!("<{reason}>"), |it| it.value);
            rest = after;
        }
        self.console.shared.connection.output("console", &format!("{line}{rest}\n"));
        false
    }

    /// Answers the editor until it lets the script go on.
    fn stop(&mut self, script: &mut Stopped<'_>, reason: &str, text: Option<&str>) {
        let (here, shared) = (script.position(), self.console.shared.clone());
        _ = self.console.flush();
        shared.wants_pause.store(false, Ordering::Relaxed);
        shared.is_running.store(false, Ordering::SeqCst);
        shared.connection.event("stopped", json!({ "reason": reason, "threadId": here.thread, "allThreadsStopped": true, "text": text.unwrap_or_default() }));
        while let Ok(request) = self.requests.recv() {
            let thread =
                request.arguments["threadId"].as_u64().map_or(here.thread, |it| it as usize);
            let from = self
                .trails
                .get(&thread)
                .and_then(|it| it.last())
                .filter(|_| thread != here.thread)
                .map_or(here, |&(it, _)| it);
            self.goal = match request.command.as_str() {
                "continue" => Goal::Breakpoint,
                "stepIn" => Goal::Into(from),
                "next" => Goal::Over(from),
                "stepOut" => Goal::Out(from),
                _ => {
                    let answer = inspection::answer(&shared.connection, script, &request);
                    _ = self.console.flush();
                    shared.connection.respond(&request, answer);
                    continue;
                }
            };
            shared.is_running.store(true, Ordering::SeqCst);
            shared.connection.respond(&request, Ok(json!({ "allThreadsContinued": true })));
            return self
                .requests
                .try_iter()
                .for_each(|it| shared.connection.respond(&it, inspection::while_running(&it)));
        }
    }
}

impl Debugger for Stepper {
    fn at_statement(&mut self, script: &mut Stopped<'_>) {
        let here = script.position();
        let line = self.arrive(script, here);
        let breakpoints = line
            .as_ref()
            .map(|it| lock(&self.console.shared.breakpoints).at(&it.0, it.1))
            .unwrap_or_default();
        // A fiber that yields goes back to a thread that is less deep; one that is resumed is deeper.
        let is_in_reach = |from: Position| {
            here.thread == from.thread
                || script.is_fiber(from.thread)
                || script.is_fiber(here.thread)
        };
        let reason = match self.goal {
            Goal::Entry => Some("entry"),
            Goal::Into(from) if line.is_some() && is_in_reach(from) => Some("step"),
            Goal::Over(from) if line.is_some() && is_in_reach(from) && here.depth <= from.depth => {
                Some("step")
            }
            Goal::Out(from) if is_in_reach(from) && here.depth < from.depth => Some("step"),
            _ => self.console.shared.wants_pause.load(Ordering::Relaxed).then_some("pause"),
        };
        let hits = breakpoints.iter().filter(|it| self.is_hit(script, it)).count();
        if let Some(reason) = (hits > 0).then_some("breakpoint").or(reason) {
            self.stop(script, reason, None);
        }
    }

    fn at_failure(&mut self, script: &mut Stopped<'_>, message: &str) {
        if self.console.shared.stops_on_failure.load(Ordering::Relaxed) {
            self.stop(script, "exception", Some(message));
        }
    }
}
