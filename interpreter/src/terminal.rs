//! Single keys from the process's terminal. Outside Unix, a key comes only after Enter.

use std::io::{self, Read};

pub(crate) use self::platform::{Terminal, size};

pub(crate) const USUAL_SIZE: (u16, u16) = (80, 24);

fn next_byte(mut source: impl Read) -> io::Result<Option<u8>> {
    let mut byte = [0];
    Ok((source.read(&mut byte)? == 1).then_some(byte[0]))
}

#[cfg(unix)]
mod platform {
    use std::{
        fs::File,
        io::{self, IsTerminal},
        os::fd::AsFd,
    };

    use rustix::{
        event::{PollFd, PollFlags, Timespec, poll},
        termios::{LocalModes, OptionalActions, tcgetattr, tcgetwinsize, tcsetattr},
    };

    #[derive(Default)]
    pub(crate) struct Terminal {
        is_muted: bool,
    }

    pub(crate) fn size() -> (u16, u16) {
        let known = tcgetwinsize(io::stdout()).ok().filter(|it| it.ws_col > 0);
        known.map_or(super::USUAL_SIZE, |it| (it.ws_col, it.ws_row))
    }

    /// Does `work` while the terminal hands over each key at once, unseen.
    fn key_by_key<T>(work: impl FnOnce() -> T) -> T {
        let Ok(usual) = tcgetattr(io::stdin()) else { return work() };
        let mut direct = usual.clone();
        direct.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
        _ = tcsetattr(io::stdin(), OptionalActions::Now, &direct);
        let result = work();
        _ = tcsetattr(io::stdin(), OptionalActions::Now, &usual);
        result
    }

    impl Terminal {
        pub(crate) fn has_key(&self) -> io::Result<bool> {
            key_by_key(|| {
                Ok(poll(
                    &mut [PollFd::new(&io::stdin(), PollFlags::IN)],
                    Some(&Timespec::default()),
                )? > 0)
            })
        }

        pub(crate) fn read_key(&self) -> io::Result<Option<u8>> {
            if !io::stdin().is_terminal() {
                return super::next_byte(io::stdin());
            }
            // A buffer would take in further keys, which `has_key` could then not see.
            key_by_key(|| super::next_byte(File::from(io::stdin().as_fd().try_clone_to_owned()?)))
        }

        pub(crate) fn set_echo(&mut self, is_on: bool) {
            if std::mem::replace(&mut self.is_muted, !is_on) == is_on
                && let Ok(mut modes) = tcgetattr(io::stdin())
            {
                modes.local_modes.set(LocalModes::ECHO, is_on);
                _ = tcsetattr(io::stdin(), OptionalActions::Now, &modes);
            }
        }
    }
}

#[cfg(not(unix))]
mod platform {
    use std::io;

    #[derive(Default)]
    pub(crate) struct Terminal {}

    pub(crate) fn size() -> (u16, u16) {
        super::USUAL_SIZE
    }

    impl Terminal {
        pub(crate) fn has_key(&self) -> io::Result<bool> {
            Ok(false)
        }

        pub(crate) fn read_key(&self) -> io::Result<Option<u8>> {
            super::next_byte(io::stdin())
        }

        pub(crate) fn set_echo(&mut self, _is_on: bool) {}
    }
}
