//! What library functions can reach: the host, and the limits.

use std::{
    any::Any,
    cell::{Cell, OnceCell},
    hash::{BuildHasher, RandomState},
    io::Read,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU8, Ordering},
    },
    time::Duration,
};

use mote_analyzer::Environment;
use mote_syntax::Position;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{
    Capability, Cause, Host,
    bytecode::{FileIndex, FunctionIndex},
    error::{Result, Trap, TrapKind},
    heap,
    value::{Map, MapKind, Value},
    warnings::Warnings,
};

/// The largest single string or array, in bytes.
const MAX_OBJECT_SIZE: usize = 256 << 20;

// About how many bytes of code and tables a script becomes, and each byte of its source.
const BYTES_PER_SCRIPT: usize = 512;
const BYTES_PER_SOURCE_BYTE: usize = 8;

const ONE_KIND_OF_STATE: &str = "a runtime has one language, and so one kind of state";

/// Stops a running script from any thread.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicU8>);

// Why the dispatch loop must call the runtime at each step. With neither, a step costs one load.
const INTERRUPTED: u8 = 1;
const COUNTING: u8 = 2;

impl Interrupter {
    /// Makes the script fail with [`Cause::Interrupted`] at its next jump or call.
    pub fn interrupt(&self) {
        self.0.fetch_or(INTERRUPTED, Ordering::Relaxed);
    }

    /// Withdraws a request that no script has acted on.
    pub fn reset(&self) {
        self.0.fetch_and(!INTERRUPTED, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed) & INTERRUPTED != 0
    }

    pub(crate) fn flag(&self) -> Arc<AtomicU8> {
        self.0.clone()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NamedFunction {
    pub(crate) call: FunctionIndex,
    /// The form that gives an instance, in a language that has them.
    pub(crate) construct: Option<FunctionIndex>,
}

pub(crate) struct Flagged {
    pub(crate) code: i32,
    pub(crate) message: String,
    pub(crate) position: Position,
}

/// The deepest that calls may nest.
pub(crate) const MAX_CALL_DEPTH: usize = 200_000;

/// How many more jumps and calls may be taken. Where nothing is set, they are not counted.
#[derive(Clone, Copy, Default)]
pub(crate) struct Steps {
    /// Before it is the next task's turn.
    pub(crate) in_turn: Option<u64>,
    /// Before the host has control again.
    pub(crate) in_budget: Option<u64>,
    /// Before the script fails.
    pub(crate) in_all: Option<u64>,
}

pub(crate) struct Runtime {
    pub(crate) host: Box<dyn Host>,
    /// What the next script is analysed in.
    pub(crate) environment: Environment,
    /// The top-level functions of every script so far, for calls that are bound by name.
    pub(crate) functions: FxHashMap<SmolStr, NamedFunction>,
    /// Whether calls to the device's own functions are logged, rather than errors.
    pub(crate) stubs_host: bool,
    /// Whether a debugger wants to hear of each call that returns.
    pub(crate) is_stepping: bool,
    /// The variables that are found by name.
    pub(crate) variables: Rc<Map>,
    /// In a language with cells, the top-level variables of each file. The first is the script's own.
    pub(crate) files: Vec<Rc<Map>>,
    /// There, the library's modules by their full names. The one without a name is the top level.
    pub(crate) modules: FxHashMap<SmolStr, Rc<Map>>,
    pub(crate) script_name: String,
    /// What is written when the script ends, to leave the terminal as it was.
    pub(crate) farewell: String,
    /// The last fault that set the error flag, until the script clears it.
    pub(crate) flagged: Option<Flagged>,
    pub(crate) warnings: Warnings,
    /// What the language's library keeps between calls.
    library_state: OnceCell<Box<dyn Any>>,
    /// In a language whose floats are longer than doubles, whether the run has gone over to doubles.
    pub(crate) has_narrowed_floats: Cell<bool>,
    pub(crate) args: Vec<String>,
    pub(crate) interrupter: Interrupter,
    pub(crate) memory_limit: usize,
    /// What this thread's values took before this runtime existed.
    pub(crate) memory_baseline: usize,
    permanent: usize,
    pub(crate) steps: Steps,
    pub(crate) max_depth: usize,
    /// The functions that the host has defined.
    pub(crate) host_functions: FxHashMap<SmolStr, Value>,
    /// Tells the running task from every other.
    pub(crate) task: usize,
    pub(crate) random_state: u64,
}

#[cold]
fn interrupted() -> Trap {
    TrapKind::Stop(Cause::Interrupted).into()
}

#[cold]
fn too_large() -> Trap {
    format!("one value cannot be larger than {} MiB", MAX_OBJECT_SIZE >> 20).into()
}

#[cold]
pub(crate) fn out_of_memory(limit: usize) -> Trap {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let exact = units.into_iter().find(|&(bits, _)| limit > 0 && limit.trailing_zeros() >= bits);
    let (bits, unit) = exact.unwrap_or((0, "bytes"));
    format!("the script needs more memory than its limit of {} {unit}", limit >> bits).into()
}

impl Runtime {
    pub(crate) fn new(environment: Environment, host: Box<dyn Host>) -> Self {
        Self {
            host,
            environment,
            functions: FxHashMap::default(),
            stubs_host: false,
            is_stepping: false,
            variables: Map::new(MapKind::ByValue, Vec::new()),
            files: vec![Map::new(MapKind::Namespace, Vec::new())],
            modules: FxHashMap::default(),
            script_name: String::new(),
            farewell: String::new(),
            flagged: None,
            warnings: Warnings::default(),
            library_state: OnceCell::new(),
            has_narrowed_floats: Cell::new(false),
            args: Vec::new(),
            interrupter: Interrupter::default(),
            memory_limit: usize::MAX,
            memory_baseline: heap::used(),
            permanent: 0,
            steps: Steps::default(),
            max_depth: MAX_CALL_DEPTH,
            host_functions: FxHashMap::default(),
            task: 0,
            random_state: RandomState::new().hash_one(0),
        }
    }

    pub(crate) fn library_state<T: Any + Default>(&mut self) -> &mut T {
        self.shared_library_state::<T>();
        self.library_state.get_mut().and_then(|it| it.downcast_mut()).expect(ONE_KIND_OF_STATE)
    }

    pub(crate) fn shared_library_state<T: Any + Default>(&self) -> &T {
        let state = self.library_state.get_or_init(|| Box::new(T::default()));
        state.downcast_ref().expect(ONE_KIND_OF_STATE)
    }

    /// Makes the top-level variables of one more file.
    pub(crate) fn add_file(&mut self) -> (FileIndex, Rc<Map>) {
        let index = FileIndex(self.files.len() as u32);
        (index, self.files.push_mut(Map::new(MapKind::Namespace, Vec::new())).clone())
    }

    /// The library's state, if it has any yet.
    pub(crate) fn peek_library_state<T: Any>(&self) -> Option<&T> {
        self.library_state.get()?.downcast_ref()
    }

    /// Must be called before anything that needs `capability`.
    pub(crate) fn require(&self, capability: Capability) -> Result<()> {
        let what = match capability {
            _ if self.host.grants(capability) => return Ok(()),
            Capability::Files => "files",
            Capability::Network => "the network",
            Capability::Environment => "the environment",
            Capability::Processes => "other programs",
            Capability::Libraries => "native libraries",
        };
        Err(format!("the sandbox denies access to {what}").into())
    }

    /// Reads up to `max` bytes, a piece at a time so that the limits hold even for an endless file.
    pub(crate) fn read(&self, mut source: impl Read, max: usize) -> Result<Option<Vec<u8>>> {
        const PIECE: usize = 1 << 16;
        let mut data = Vec::new();
        loop {
            self.reserve(data.len())?;
            self.check_interrupt()?;
            match source.by_ref().take(PIECE.min(max - data.len()) as u64).read_to_end(&mut data) {
                Ok(0) => return Ok(Some(data)),
                Ok(_) => {}
                Err(_) => return Ok(None),
            }
        }
    }

    /// The next line of input with its line end, or nothing at the end of input.
    pub(crate) fn read_line(&mut self) -> Result<Vec<u8>> {
        self.host.flush()?;
        // One byte more than fits is enough to refuse a line that never ends.
        let line = self.host.read_line(self.memory_limit.min(MAX_OBJECT_SIZE) + 1)?;
        self.check_interrupt()?;
        self.reserve(line.len())?;
        Ok(line)
    }

    /// `parts` as one string, with `separator` between them.
    pub(crate) fn join(
        &self,
        parts: impl IntoIterator<Item = impl AsRef<[u8]>>,
        separator: &[u8],
    ) -> Result<Value> {
        let mut joined = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            self.reserve(joined.len() + separator.len() + part.as_ref().len())?;
            joined.extend_from_slice(if index > 0 { separator } else { &[] });
            joined.extend_from_slice(part.as_ref());
        }
        Ok(joined[..].into())
    }

    /// An array of `items`, of which there may be more than the limits allow.
    pub(crate) fn gather(&self, items: impl IntoIterator<Item = Value>) -> Result<Value> {
        let mut gathered = Vec::new();
        for item in items {
            self.reserve(size_of_val(&gathered[..]))?;
            self.check_interrupt()?;
            gathered.push(item);
        }
        Ok(gathered.into())
    }

    pub(crate) fn set_steps(&mut self, steps: Steps) {
        self.steps = steps;
        match steps.in_turn.or(steps.in_budget).or(steps.in_all) {
            Some(_) => self.interrupter.0.fetch_or(COUNTING, Ordering::Relaxed),
            None => self.interrupter.0.fetch_and(!COUNTING, Ordering::Relaxed),
        };
    }

    pub(crate) fn start_turn(&mut self, in_turn: Option<u64>) {
        self.set_steps(Steps { in_turn, ..self.steps });
    }

    /// Counts a jump or a call. Only a jump can be finished later, and so `may_pause`.
    #[cold]
    pub(crate) fn take_step(&mut self, may_pause: bool) -> Result<()> {
        self.check_interrupt()?;
        let Steps { in_turn, in_budget, in_all } = &mut self.steps;
        if *in_all == Some(0) {
            return Err("the script has taken more steps than its limit".into());
        }
        [&mut *in_turn, in_budget, in_all]
            .into_iter()
            .flatten()
            .for_each(|left| *left = left.saturating_sub(1));
        if may_pause && [*in_turn, *in_budget].contains(&Some(0)) {
            Err(TrapKind::Pause.into())
        } else {
            Ok(())
        }
    }

    /// What text is analysed in that a script hands over. It may name files only if the script may.
    pub(crate) fn inner_environment(&self) -> Environment {
        let packages =
            self.environment.packages.clone().filter(|_| self.host.grants(Capability::Files));
        Environment { shares_globals: false, packages, ..self.environment.clone() }
    }

    /// Called by anything that may take long.
    #[inline]
    pub(crate) fn check_interrupt(&self) -> Result<()> {
        if self.interrupter.is_set() { Err(interrupted()) } else { Ok(()) }
    }

    /// Collects cycles if it is time to, and enforces the memory limit.
    #[inline]
    pub(crate) fn after_allocation(&self) -> Result<()> {
        self.reserve(0)
    }

    /// Asks for one object of `bytes` before building it.
    #[inline]
    pub(crate) fn reserve(&self, bytes: usize) -> Result<()> {
        self.reserve_growth(0, bytes)
    }

    /// Counts the code that `source` is about to become, which is never freed, against the memory limit.
    pub(crate) fn charge_for_code(&mut self, source: &str) -> Result<()> {
        self.permanent += BYTES_PER_SCRIPT + source.len() * BYTES_PER_SOURCE_BYTE;
        self.after_allocation()
    }

    /// Asks to add `more` bytes to an object of `size` bytes. No container may be borrowed mutably.
    #[inline]
    pub(crate) fn reserve_growth(&self, size: usize, more: usize) -> Result<()> {
        if heap::wants_collection() || self.would_pass_limit(more) {
            self.collect(more)?;
        }
        if size.saturating_add(more) > MAX_OBJECT_SIZE { Err(too_large()) } else { Ok(()) }
    }

    #[inline]
    fn would_pass_limit(&self, more: usize) -> bool {
        (heap::used() + self.permanent).saturating_sub(self.memory_baseline).saturating_add(more)
            > self.memory_limit
    }

    #[cold]
    fn collect(&self, more: usize) -> Result<()> {
        heap::collect_cycles();
        match self.would_pass_limit(more) {
            true => Err(out_of_memory(self.memory_limit)),
            false => Ok(()),
        }
    }

    pub(crate) fn sleep(&mut self, mut remaining: Duration) -> Result<()> {
        const SLICE: Duration = Duration::from_millis(50);
        self.host.flush()?;
        while !remaining.is_zero() {
            self.check_interrupt()?;
            self.host.sleep(remaining.min(SLICE));
            remaining = remaining.saturating_sub(SLICE);
        }
        Ok(())
    }

    /// A float in `0.0..1.0`, from SplitMix64.
    pub(crate) fn random(&mut self) -> f64 {
        self.random_state = self.random_state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
            .into_iter()
            .fold(self.random_state, |z, (shift, factor)| (z ^ (z >> shift)).wrapping_mul(factor));
        (mixed >> 11) as f64 / (1_u64 << 53) as f64
    }
}
