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

use super::{Cpu, Stack, Vm};
use crate::{
    Cause, Source,
    bytecode::{FileIndex, FunctionIndex},
    compiler::{self, Role},
    error::{Result, Trap, TrapKind},
    heap::Charge,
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

    /// Waits without letting anything else run.
    pub(super) fn block(mut self, runtime: &mut Runtime) -> Result<Value> {
        loop {
            match self.result(runtime)? {
                Some(result) => return Ok(result),
                None if self.is_for_task => {
                    return Err("no other task can run while this waits".into());
                }
                None => runtime.sleep(NAPS[1])?,
            }
        }
    }

    fn result(&mut self, runtime: &mut Runtime) -> Result<Option<Value>> {
        Ok((self.poll)(runtime)?
            .or(self.deadline.filter(|&it| it <= Instant::now()).map(|_| Value::Null)))
    }
}

#[derive(Default)]
pub(crate) struct Identity {
    pub(crate) id: usize,
    pub(crate) alias: Option<String>,
    script_name: String,
    file: FileIndex,
    _charge: Charge,
}

pub(crate) struct Task {
    pub(crate) identity: Identity,
    pub(crate) stack: Stack,
    pub(crate) globals: Rc<Map>,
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
pub(crate) struct Tasks {
    pub(crate) running: Identity,
    /// The others, in the order of their turns.
    pub(crate) queue: VecDeque<Task>,
    started: usize,
    failed: usize,
    /// That of the first task, once it has ended.
    result: Value,
    /// By name and text.
    programs: FxHashMap<(String, String), Rc<Program>>,
}

pub(crate) enum Progress {
    Finished(Value),
    /// The budget is spent, or every task waits.
    Paused,
    Reported(Value),
}

impl Tasks {
    pub(super) fn has_others(&self) -> bool {
        !self.queue.is_empty()
    }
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
        self.runtime.charge_for_code(text)?;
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
        stack.start(self.image.function(program.main), [], &self.runtime)?;
        self.tasks.started += 1;
        let script_name =
            if name.starts_with('<') { self.runtime.script_name.clone() } else { name.to_owned() };
        let _charge = Charge::for_entry::<Task>(alias.as_deref().unwrap_or_default().as_bytes());
        let identity =
            Identity { id: self.tasks.started, alias, script_name, file: program.file, _charge };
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
        let killed = self
            .tasks
            .queue
            .iter()
            .find(|it| it.identity.alias.as_deref() == Some(alias))
            .map(|it| it.identity.id);
        self.tasks.queue.retain(|it| Some(it.identity.id) != killed);
        self.resources.release_tasks(|it| Some(it) == killed);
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

    /// Takes up the next task that can go on, and tells whether one could. Only a host with a budget is
    /// not kept waiting for that. A failure is that task's.
    fn switch(&mut self) -> Result<bool> {
        let (mut asked, mut nap) = (0, NAPS[0]);
        while let Some(mut task) = self.tasks.queue.pop_front() {
            self.runtime.task = task.identity.id;
            let Some(wait) = &mut task.wait else {
                self.take_up(task);
                return Ok(true);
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
                Ok(None) if self.runtime.steps.in_budget.is_some() => {
                    self.tasks.queue.push_back(task);
                    return Ok(false);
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
                    return result
                        .and_then(|it| self.finish_instruction(it))
                        .or_else(|trap| self.handle(trap))
                        .map(|()| true);
                }
            }
        }
        Ok(false)
    }

    pub(super) fn take_pending_jump(&mut self) {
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

    /// Runs the task that has the stack or, if none has, the next. `None` if none can go on.
    fn take_turn(&mut self) -> Result<Option<Value>> {
        if self.stack.depth() == 0 && !self.switch()? { Ok(None) } else { self.execute().map(Some) }
    }

    /// Runs the stack and every task that it starts, to their ends or until the host is to have control.
    pub(super) fn run_tasks(&mut self) -> Result<Progress> {
        while self.is_busy() {
            match self.take_turn().map_err(|trap| *trap.0) {
                Ok(None) => return Ok(Progress::Paused),
                Ok(Some(result)) if self.tasks.running.id == 0 => self.tasks.result = result,
                Ok(_) => {}
                Err(TrapKind::Report { value, result }) => {
                    return self.finish_instruction(result).map(|()| Progress::Reported(value));
                }
                Err(TrapKind::Pause) => {
                    self.take_pending_jump();
                    if self.runtime.steps.in_budget == Some(0) {
                        return Ok(Progress::Paused);
                    }
                    self.park(None);
                    continue;
                }
                Err(TrapKind::Wait(wait)) => {
                    self.park(Some(wait));
                    continue;
                }
                Err(failure @ TrapKind::Stop(Cause::Script(_)))
                    if self.tasks.has_others() && self.runtime.steps.in_all != Some(0) =>
                {
                    self.report_failure(failure.into())?
                }
                Err(other) => return Err(other.into()),
            }
            self.stack = Stack::default();
            self.resources.release_tasks(|it| it == self.runtime.task);
        }
        match self.tasks.failed {
            0 => Ok(Progress::Finished(self.tasks.result.take())),
            1 => Err("a task has failed".into()),
            count => Err(format!("{count} tasks have failed").into()),
        }
    }
}
