//! `mq`: queues and topics between tasks.

use std::{collections::VecDeque, time::Duration};

use rustc_hash::FxHashMap;

use super::{optional, state, timeout};
use crate::{
    error::Result,
    heap::Charge,
    melang::operators::is_true,
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::{Value, Variable},
    vm::Wait,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("mq.send", |runtime, args| {
        state(runtime).mail.send(bytes(&args[0])?, &args[1], is_true(&optional(args, 2)));
        Ok(Value::Null)
    }),
    ("mq.recv", receive),
    ("mq.subscribe", |runtime, args| {
        let task = runtime.task;
        state(runtime).mail.channel(bytes(&args[0])?).subscribers.entry(task).or_default();
        Ok(Value::Null)
    }),
    ("mq.unsubscribe", |runtime, args| {
        let task = runtime.task;
        state(runtime).mail.channel(bytes(&args[0])?).subscribers.remove(&task);
        Ok(Value::Null)
    }),
];

/// Each message is in a variable, and so counts against the memory limit.
type Queue = VecDeque<Value>;

struct Channel {
    queue: Queue,
    /// The topic's messages that each task has yet to receive.
    subscribers: FxHashMap<usize, Queue>,
    _charge: Charge,
}

#[derive(Default)]
pub(super) struct Mail(FxHashMap<Vec<u8>, Channel>);

impl Mail {
    fn channel(&mut self, name: &[u8]) -> &mut Channel {
        self.0.entry(name.to_vec()).or_insert_with(|| Channel {
            queue: Queue::new(),
            subscribers: FxHashMap::default(),
            _charge: Charge::for_entry::<Channel>(name),
        })
    }

    pub(super) fn send(&mut self, name: &[u8], message: &Value, is_topic: bool) {
        let (channel, post) = (self.channel(name), |queue: &mut Queue| {
            queue.push_back(Value::Variable(Variable::new(message.clone())))
        });
        if is_topic {
            channel.subscribers.values_mut().for_each(post)
        } else {
            post(&mut channel.queue)
        }
    }

    fn take(&mut self, name: &[u8], task: usize) -> Option<Value> {
        let channel = self.0.get_mut(name)?;
        let message = channel
            .subscribers
            .get_mut(&task)
            .and_then(Queue::pop_front)
            .or_else(|| channel.queue.pop_front());
        if channel.queue.is_empty() && channel.subscribers.is_empty() {
            self.0.remove(name);
        }
        message.map(Value::into_plain)
    }
}

fn receive(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let name = args[0].plain();
    let task = runtime.task;
    Wait::until(timeout(args, 1, Duration::from_micros), move |runtime| {
        Ok(state(runtime).mail.take(bytes(&name)?, task))
    })
    .for_task()
    .start(runtime)
}
