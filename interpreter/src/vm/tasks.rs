//! Tasks: scripts that share a VM and nothing else, and take turns.

use std::{
    collections::VecDeque,
    mem,
    rc::Rc,
    time::{Duration, Instant},
};

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_syntax::LineIndex;
use rustc_hash::FxHashMap;

use super::{Cpu, Stack, Vm, import::BYTES_PER_SOURCE_BYTE};
use crate::{
    Cause, Source,
    bytecode::{FileIndex, FunctionIndex},
    compiler::{self, Role},
    error::{Result, Trap, TrapKind},
    runtime::Runtime,
    value::{Map, MapKind, Value},
};

/// The jumps and calls in one turn.
const TURN: u64 = 1000;

/// When every task waits, they are asked again after a pause that grows from the one to the other.
const NAPS: [Duration; 2] = [Duration::from_micros(50), Duration::from_millis(2)];

type Poll = dyn FnMut(&mut Runtime) -> Result<Option<Value>>;

/// What a call that has blocked waits for.
pub(crate) struct Wait {
    poll: Box<Poll>,
    /// When the call gives up, with `null`.
    deadline: Option<Instant>,
    /// Whether only another task can end it.
    is_for_task: bool,
}

impl Wait {
    /// Blocks the running task until `poll` gives the result of its call.
    pub(crate) fn until(
        timeout: Option<Duration>,
        poll: impl FnMut(&mut Runtime) -> Result<Option<Value>> + 'static,
    ) -> Self {
        Self {
            poll: Box::new(poll),
            deadline: timeout.and_then(|it| Instant::now().checked_add(it)),
            is_for_task: false,
        }
    }

    pub(crate) fn for_task(self) -> Self {
        Self { is_for_task: self.deadline.is_none(), ..self }
    }

    /// The call's result if it has one already.
    pub(crate) fn start(mut self, runtime: &mut Runtime) -> Result<Value> {
        (self.poll)(runtime)?.ok_or_else(|| TrapKind::Wait(self).into())
    }

    fn result(&mut self, runtime: &mut Runtime) -> Result<Option<Value>> {
        Ok((self.poll)(runtime)?
            .or(self.deadline.filter(|&it| it <= Instant::now()).map(|_| Value::Null)))
    }
}

#[derive(Default)]
struct Identity {
    id: usize,
    alias: Option<String>,
    script_name: String,
    file: FileIndex,
}

struct Task {
    identity: Identity,
    stack: Stack,
    globals: Rc<Map>,
    wait: Option<Wait>,
}

/// A script that has been compiled for tasks.
struct Program {
    file: FileIndex,
    main: FunctionIndex,
    /// Its top-level variables as they are before it runs.
    globals: Vec<(Value, Value)>,
}

#[derive(Default)]
pub(super) struct Tasks {
    running: Identity,
    /// The others, in the order of their turns.
    queue: VecDeque<Task>,
    started: usize,
    failed: usize,
    /// By name and text.
    programs: FxHashMap<(String, String), Rc<Program>>,
}

impl Vm {
    fn compile_task(
        &mut self,
        name: &str,
        text: &str,
        environment: Environment,
    ) -> Result<Result<Rc<Program>, String>> {
        let key = (name.to_owned(), text.to_owned());
        if let Some(known) = self.tasks.programs.get(&key) {
            return Ok(Ok(known.clone()));
        }
        self.runtime.charge_for_good(text.len() * BYTES_PER_SOURCE_BYTE)?;
        let script = Analysis::new(text, environment);
        if let Some(refusal) = script.refusals(&Levels::default()).first() {
            return Ok(Err(format!(
                "{name}:{}: {}",
                LineIndex::new(text).line(refusal.range.start()) + 1,
                refusal.message
            )));
        }
        let (file, globals) = self.runtime.add_file();
        let main =
            compiler::compile_in(file, &script, Source::of(name, &script), Role::Script, self)
                .map_err(|error| error.to_string())?
                .main;
        let program = Rc::new(Program {
            file,
            main,
            globals: globals.collect(|name, value| (name.clone(), value.clone())),
        });
        Ok(Ok(self.tasks.programs.entry(key).or_insert(program).clone()))
    }

    /// Starts a task, and gives its top-level variables; or says on the log why it does not compile.
    pub(crate) fn spawn(
        &mut self,
        name: &str,
        text: &str,
        environment: Environment,
        alias: Option<String>,
    ) -> Result<Option<Rc<Map>>> {
        let program = match self.compile_task(name, text, environment)? {
            Ok(program) => program,
            Err(reason) => {
                return Ok(self
                    .runtime
                    .host
                    .log(&format!("warning: a task was not started: {reason}"))
                    .map(|()| None)?);
            }
        };
        let (mut stack, globals) =
            (Stack::default(), Map::new(MapKind::Namespace, program.globals.clone()));
        stack.start(self.image.function(program.main), [])?;
        self.tasks.started += 1;
        let script_name =
            if name.starts_with('<') { self.runtime.script_name.clone() } else { name.to_owned() };
        let identity = Identity { id: self.tasks.started, alias, script_name, file: program.file };
        if self.tasks.queue.is_empty() {
            self.runtime.start_turn(Some(TURN));
        }
        self.tasks.queue.push_back(Task { identity, stack, globals: globals.clone(), wait: None });
        self.runtime.after_allocation().map(|()| Some(globals))
    }

    /// In the order in which their tasks were started.
    pub(crate) fn aliases(&self) -> Vec<&str> {
        let mut all: Vec<_> =
            self.tasks.queue.iter().map(|it| &it.identity).chain([&self.tasks.running]).collect();
        all.sort_by_key(|it| it.id);
        all.into_iter().filter_map(|it| it.alias.as_deref()).collect()
    }

    pub(crate) fn kill(&mut self, alias: &str) {
        self.tasks.queue.retain(|it| it.identity.alias.as_deref() != Some(alias));
        if self.tasks.running.alias.as_deref() == Some(alias) {
            self.stack = Stack::default();
        }
    }

    fn park(&mut self, wait: Option<Wait>) {
        let identity = Identity {
            script_name: self.runtime.script_name.clone(),
            ..mem::take(&mut self.tasks.running)
        };
        let globals = self.runtime.files[identity.file.0 as usize].clone();
        self.tasks.queue.push_back(Task {
            identity,
            stack: mem::take(&mut self.stack),
            globals,
            wait,
        });
    }

    fn take_up(&mut self, Task { identity, stack, globals, .. }: Task) {
        self.runtime.files[identity.file.0 as usize] = globals;
        (self.runtime.task, self.runtime.script_name) = (identity.id, identity.script_name.clone());
        (self.tasks.running, self.stack) = (identity, stack);
        self.runtime.start_turn((!self.tasks.queue.is_empty()).then_some(TURN));
    }

    /// Takes up the next task that can go on, when there is one. A failure is that task's.
    fn switch(&mut self) -> Result<()> {
        let (mut asked, mut nap) = (0, NAPS[0]);
        while let Some(mut task) = self.tasks.queue.pop_front() {
            self.runtime.task = task.identity.id;
            let Some(wait) = &mut task.wait else {
                self.take_up(task);
                return Ok(());
            };
            asked += 1;
            let outcome = match wait.result(&mut self.runtime) {
                Ok(None) if asked <= self.tasks.queue.len() => Ok(None),
                Ok(None)
                    if wait.is_for_task
                        && self
                            .tasks
                            .queue
                            .iter()
                            .all(|it| it.wait.as_ref().is_some_and(|it| it.is_for_task)) =>
                {
                    self.tasks.queue.clear();
                    Err("this waits for ever: no task is left that could send a message".into())
                }
                Ok(None) => {
                    (asked, nap) = (0, NAPS[1].min(nap * 2));
                    self.runtime.sleep(nap).map(|()| None)
                }
                ready => ready,
            };
            match outcome.transpose() {
                None => self.tasks.queue.push_back(task),
                Some(result) => {
                    self.take_up(task);
                    return self.finish_instruction(result?);
                }
            }
        }
        Ok(())
    }

    fn take_pending_jump(&mut self) {
        if let (Some(to), Some(mut cpu)) = (
            self.current_instruction().and_then(|it| it.jump()),
            Cpu::resume(&self.image, &mut self.stack),
        ) {
            cpu.jump(to);
            cpu.suspend();
        }
    }

    /// A task's failure ends that task alone.
    fn report_failure(&mut self, trap: Trap) -> Result<()> {
        let error = self.error(trap);
        let place = error.trace.first().map(|it| format!("{it}: ")).unwrap_or_default();
        self.tasks.failed += 1;
        Ok(self.runtime.host.log(&format!("{place}error: {error}"))?)
    }

    /// Runs the stack, and every task that it starts, to their ends.
    pub(super) fn run_tasks(&mut self) -> Result<Value> {
        let (mut outcome, mut result) = (self.execute(), Value::Null);
        loop {
            match outcome.map_err(|trap| *trap.0) {
                Ok(value) if self.tasks.running.id == 0 => result = value,
                Ok(_) => {}
                Err(TrapKind::Pause) => {
                    self.take_pending_jump();
                    self.park(None);
                }
                Err(TrapKind::Wait(wait)) => self.park(Some(wait)),
                Err(failure @ TrapKind::Stop(Cause::Script(_))) if !self.tasks.queue.is_empty() => {
                    self.report_failure(failure.into())?
                }
                Err(other) => return Err(other.into()),
            }
            if self.tasks.queue.is_empty() {
                self.stack = Stack::default();
                return match self.tasks.failed {
                    0 => Ok(result),
                    1 => Err("a task has failed".into()),
                    count => Err(format!("{count} tasks have failed").into()),
                };
            }
            outcome = self.switch().and_then(|()| self.execute());
        }
    }
}
