//! Deciding where a script stops.

use std::{
    collections::HashMap,
    path::PathBuf,
    rc::Rc,
    sync::{Arc, atomic::Ordering, mpsc::Receiver},
};

use dapts::{
    ContinueResponse, OutputEventCategory, Request, StoppedEvent, StoppedEventReason as Reason,
    event,
};
use mote_interpreter::debug::{Debugger, Extent, Position, Scope, Stopped};

use super::{
    Shared,
    breakpoints::{self, Breakpoint},
    connection::{answer, done, lock},
    inspection::inspect,
    output::Output,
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
    shared: Arc<Shared>,
    output: Rc<Output>,
    requests: Receiver<Request>,
    goal: Goal,
    /// How often each breakpoint has been reached with its condition true.
    hits: HashMap<u64, u64>,
    /// The line of each statement that has run, by its address.
    lines: HashMap<usize, Line>,
    /// For each thread, the statement that each of its calls in progress ran last.
    trails: HashMap<usize, Vec<(Position, Line)>>,
}

impl Stepper {
    pub(super) fn new(
        shared: Arc<Shared>,
        output: Rc<Output>,
        requests: Receiver<Request>,
        stops_on_entry: bool,
    ) -> Self {
        Self {
            shared,
            output,
            requests,
            goal: if stops_on_entry { Goal::Entry } else { Goal::Breakpoint },
            hits: HashMap::new(),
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
    fn is_hit(&mut self, script: &mut Stopped<'_>, Breakpoint { id, rule }: &Breakpoint) -> bool {
        if let Some(condition) = &rule.condition {
            match script.evaluate(Scope::Running, condition, Extent::BRIEF) {
                Ok(result) if result.is_true => {}
                Ok(_) => return false,
                Err(reason) => {
                    let complaint = format!("the breakpoint's condition fails: {reason}\n");
                    _ = self.output.complain(complaint.as_bytes());
                    return true;
                }
            }
        }
        let hits = self.hits.entry(*id).or_default();
        *hits += 1;
        if rule.hit_count.is_some_and(|wanted| !wanted.includes(*hits)) {
            return false;
        }
        let Some(message) = &rule.log_message else { return true };
        let line = interpolate(script, message);
        self.output.drain();
        self.shared.connection.output(OutputEventCategory::Console, line + "\n");
        false
    }

    /// Answers the editor until it lets the script go on.
    fn stop(&mut self, script: &mut Stopped<'_>, why: StoppedEvent) {
        let shared = self.shared.clone();
        let here = script.position();
        self.output.drain();
        shared.stop_running();
        shared.wants_pause.store(false, Ordering::Relaxed);
        shared.connection.event::<event::Stopped>(StoppedEvent {
            thread_id: Some(here.thread as u64),
            all_threads_stopped: Some(true),
            ..why
        });
        while let Ok(request) = self.requests.recv() {
            if let Some(goal) = self.goal_of(&request, here) {
                self.goal = goal;
                script.set_stepping(!matches!(goal, Goal::Breakpoint));
                let resumed = ContinueResponse { all_threads_continued: Some(true) };
                shared.start_running(&self.requests);
                return shared.connection.respond(&request, answer(resumed));
            }
            let client = *lock(&shared.client);
            let answer = match request.command.as_str() {
                "pause" | "configurationDone" => done(),
                _ => inspect(script, &request, client),
            };
            self.output.drain();
            shared.connection.respond(&request, answer);
        }
    }

    /// `None` unless `request` lets the script go on.
    fn goal_of(&self, request: &Request, here: Position) -> Option<Goal> {
        let thread = request.arguments["threadId"].as_u64().map_or(here.thread, |it| it as usize);
        let from = match self.trails.get(&thread).and_then(|it| it.last()) {
            Some(&(last, _)) if thread != here.thread => last,
            _ => here,
        };
        match request.command.as_str() {
            "continue" => Some(Goal::Breakpoint),
            "stepIn" => Some(Goal::Into(from)),
            "next" => Some(Goal::Over(from)),
            "stepOut" => Some(Goal::Out(from)),
            _ => None,
        }
    }

    /// Whether the step that the user has asked for ends `here`.
    fn ends_step(&self, script: &Stopped<'_>, here: Position, is_new_line: bool) -> bool {
        let (Goal::Into(from) | Goal::Over(from) | Goal::Out(from)) = self.goal else {
            return false;
        };
        // A fiber that yields goes back to a thread that is less deep; one that is resumed is deeper.
        let is_in_reach = here.thread == from.thread
            || script.is_fiber(from.thread)
            || script.is_fiber(here.thread);
        let has_returned = here.depth < from.depth;
        let has_advanced = match self.goal {
            Goal::Into(_) => is_new_line,
            Goal::Over(_) => is_new_line && here.depth == from.depth,
            _ => false,
        };
        is_in_reach && (has_returned || has_advanced)
    }
}

/// `message`, with the value of each expression that stands in braces.
fn interpolate(script: &mut Stopped<'_>, message: &str) -> String {
    let mut line = String::new();
    let mut rest = message;
    while let Some((text, tail)) = rest.split_once('{')
        && let Some((expression, after)) = tail.split_once('}')
    {
        line += text;
        line += &match script.evaluate(Scope::Running, expression, Extent::WHOLE) {
            Ok(result) => result.value,
            Err(reason) => format!("<{reason}>"),
        };
        rest = after;
    }
    line + rest
}

fn because(reason: Reason) -> StoppedEvent {
    StoppedEvent { reason, ..StoppedEvent::default() }
}

impl Debugger for Stepper {
    fn at_statement(&mut self, script: &mut Stopped<'_>) {
        let here = script.position();
        let line = self.arrive(script, here);
        let mut hit = match line.as_deref() {
            Some((file, line)) => lock(&self.shared.breakpoints).at(file, *line),
            None => Vec::new(),
        };
        hit.retain(|it| self.is_hit(script, it));
        let why = if !hit.is_empty() {
            let hit_breakpoint_ids = Some(hit.iter().map(|it| it.id).collect());
            StoppedEvent { hit_breakpoint_ids, ..because(Reason::Breakpoint) }
        } else if matches!(self.goal, Goal::Entry) {
            because(Reason::Entry)
        } else if self.ends_step(script, here, line.is_some()) {
            because(Reason::Step)
        } else if self.shared.wants_pause.load(Ordering::Relaxed) {
            because(Reason::Pause)
        } else {
            return;
        };
        self.stop(script, why);
    }

    fn after_call(&mut self, script: &mut Stopped<'_>) {
        if self.ends_step(script, script.position(), false) {
            self.stop(script, because(Reason::Step));
        }
    }

    fn at_failure(&mut self, script: &mut Stopped<'_>, message: &str) {
        if self.shared.stops_on_failure.load(Ordering::Relaxed) {
            let text = Some(message.to_owned());
            self.stop(script, StoppedEvent { text, ..because(Reason::Exception) });
        }
    }
}
