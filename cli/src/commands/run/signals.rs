//! Ending the process from outside the script, without losing what the script has printed.

use std::{sync::mpsc, thread, time::Duration};

use mote_interpreter::SystemHost;

/// How long a reader that has stopped reading can hold up the end.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) fn save_output() {
    let (done, finished) = mpsc::channel();
    thread::spawn(move || done.send(SystemHost::flush_output()));
    _ = finished.recv_timeout(PATIENCE);
}

/// The process still dies of the signal, so that a shell's loop around it ends too.
#[cfg(unix)]
pub(crate) fn save_output_when_stopped() {
    use signal_hook::{
        consts::{SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };
    let ignored = ignored_signals();
    let fatal = [SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let Ok(mut signals) = Signals::new(fatal) else { return };
    thread::spawn(move || {
        for signal in &mut signals {
            save_output();
            _ = emulate_default_handler(signal);
        }
    });
}

/// A bit for each, where the system tells. A shell starts `mote run a.zs &` deaf to Ctrl-C.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|it| u64::from_str_radix(it.trim(), 16).ok()).unwrap_or(0)
}

#[cfg(not(unix))]
pub(crate) fn save_output_when_stopped() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    _ = ctrlc::set_handler(|| {
        save_output();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    });
}
