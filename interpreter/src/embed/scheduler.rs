//! Several scripts in turn, on one thread.

use std::collections::VecDeque;

use super::{Engine, Error, Progress, Script};

/// Gives each of its engines the same number of steps in turn. They may be of different languages.
pub struct Scheduler {
    steps: u64,
    engines: Vec<Engine>,
    /// Those whose scripts have not ended.
    queue: VecDeque<usize>,
}

impl Scheduler {
    pub fn new(steps_in_a_turn: u64) -> Self {
        Self { steps: steps_in_a_turn, engines: Vec::new(), queue: VecDeque::new() }
    }

    /// Starts `script`, and gives the number of its engine.
    pub fn add(&mut self, mut engine: Engine, script: Script) -> Result<usize, Error> {
        engine.start(script)?;
        self.queue.push_back(self.engines.len());
        self.engines.push(engine);
        Ok(self.engines.len() - 1)
    }

    pub fn engine(&mut self, number: usize) -> Option<&mut Engine> {
        self.engines.get_mut(number)
    }

    /// Runs the next turn, and gives whose it was and how it ended; `None` once all scripts have ended.
    pub fn turn(&mut self) -> Option<(usize, Result<Progress, Error>)> {
        let number = self.queue.pop_front()?;
        let progress = self.engines[number].resume(self.steps);
        self.queue.extend(
            matches!(progress, Ok(Progress::Paused | Progress::Yielded(_))).then_some(number),
        );
        Some((number, progress))
    }
}
