//! `net`. No socket blocks: a call that cannot finish makes its task wait.

use std::{
    io::{self, ErrorKind, Read, Write},
    net::{Shutdown, TcpListener, TcpStream, UdpSocket},
    sync::mpsc,
    thread,
    time::Duration,
};

use rustc_hash::FxHashMap;

use super::{int, lossy, optional, state, timeout};
use crate::{
    Capability,
    error::Result,
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
    vm::Wait,
};

/// The most that one call receives.
const MAX_PIECE: usize = 1 << 16;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("net.tcp_listen", |runtime, args| {
        let address = address(runtime, args)?;
        Ok(register(runtime, TcpListener::bind(address).map(Socket::Listener)))
    }),
    ("net.tcp_accept", |runtime, args| {
        retry(runtime, args, 1, |sockets, number| match sockets.open.get(&number) {
            Some(Socket::Listener(listener)) => {
                listener.accept().and_then(|(stream, _)| sockets.add(Socket::Stream(stream)))
            }
            _ => Ok(Value::False),
        })
    }),
    ("net.tcp_connect", connect),
    ("net.tcp_send", send),
    ("net.tcp_recv", |runtime, args| {
        retry(runtime, args, 1, |sockets, number| {
            let (mut stream, mut piece) = (sockets.stream(number)?, [0; 4096]);
            stream
                .read(&mut piece)
                .map(|count| if count == 0 { Value::True } else { piece[..count].into() })
        })
    }),
    ("net.tcp_shutdown", |runtime, args| {
        let direction = if lossy(&args[1])? == "send" { Shutdown::Write } else { Shutdown::Read };
        _ = state(runtime).sockets.stream(int(&args[0])).and_then(|it| it.shutdown(direction));
        Ok(Value::Null)
    }),
    ("net.tcp_close", |runtime, args| {
        state(runtime).sockets.open.remove(&int(&args[0]));
        Ok(Value::Null)
    }),
    ("net.udp_close", |runtime, args| {
        state(runtime).sockets.open.remove(&int(&args[0]));
        Ok(Value::Null)
    }),
    ("net.udp_create", |runtime, args| {
        let address = address(runtime, args)?;
        Ok(register(runtime, UdpSocket::bind(address).map(Socket::Datagram)))
    }),
    ("net.udp_send", |runtime, args| {
        let (data, address) = (bytes(&args[1])?.to_vec(), address(runtime, &args[2..])?);
        retry(runtime, &args[..1], 1, move |sockets, number| {
            sockets.datagram(number)?.send_to(&data, &address).map(|_| Value::True)
        })
    }),
    ("net.udp_recv", receive_datagram),
];

enum Socket {
    Listener(TcpListener),
    Stream(TcpStream),
    Datagram(UdpSocket),
}

#[derive(Default)]
pub(super) struct Sockets {
    open: FxHashMap<i64, Socket>,
    last_number: i64,
}

impl Sockets {
    fn add(&mut self, socket: Socket) -> io::Result<Value> {
        match &socket {
            Socket::Listener(it) => it.set_nonblocking(true),
            Socket::Stream(it) => it.set_nonblocking(true),
            Socket::Datagram(it) => it.set_nonblocking(true),
        }?;
        self.last_number += 1;
        self.open.insert(self.last_number, socket);
        Ok(Value::Int(self.last_number))
    }

    fn stream(&self, number: i64) -> io::Result<&TcpStream> {
        if let Some(Socket::Stream(it)) = self.open.get(&number) {
            Ok(it)
        } else {
            Err(ErrorKind::NotConnected.into())
        }
    }

    fn datagram(&self, number: i64) -> io::Result<&UdpSocket> {
        if let Some(Socket::Datagram(it)) = self.open.get(&number) {
            Ok(it)
        } else {
            Err(ErrorKind::NotConnected.into())
        }
    }
}

/// A host and a service. Either may be nil, for any.
fn address(runtime: &Runtime, args: &[Value]) -> Result<(String, u16)> {
    runtime.require(Capability::Network)?;
    let port = match lossy(&optional(args, 1)).as_deref().unwrap_or("0") {
        "http" => 80,
        "https" => 443,
        digits => {
            digits.parse().map_err(|_| format!("the service `{digits}` is not a port's number"))?
        }
    };
    Ok((lossy(&optional(args, 0)).unwrap_or_else(|_| "0.0.0.0".to_owned()), port))
}

fn register(runtime: &mut Runtime, socket: io::Result<Socket>) -> Value {
    socket.and_then(|it| state(runtime).sockets.add(it)).unwrap_or(Value::False)
}

/// Makes `attempt` on the socket that is the first argument until it need not wait.
fn retry(
    runtime: &mut Runtime,
    args: &[Value],
    timeout_position: usize,
    mut attempt: impl FnMut(&mut Sockets, i64) -> io::Result<Value> + 'static,
) -> Result<Value> {
    let number = int(&args[0]);
    let poll = move |runtime: &mut Runtime| match attempt(&mut state(runtime).sockets, number) {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(None)
        }
        outcome => Ok(Some(outcome.unwrap_or(Value::False))),
    };
    Wait::until(timeout(args, timeout_position, Duration::from_millis), poll).start(runtime)
}

/// Looking a name up and connecting both block, so they get a thread.
fn connect(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (address, (sender, receiver)) = (address(runtime, args)?, mpsc::channel());
    if thread::Builder::new().spawn(move || sender.send(TcpStream::connect(address))).is_err() {
        return Ok(Value::False);
    }
    let poll = move |runtime: &mut Runtime| {
        Ok(receiver.try_recv().ok().map(|stream| register(runtime, stream.map(Socket::Stream))))
    };
    Wait::until(timeout(args, 2, Duration::from_millis), poll).start(runtime)
}

fn send(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (data, mut sent) = (bytes(&args[1])?.to_vec(), 0);
    retry(runtime, &args[..1], 1, move |sockets, number| {
        let mut stream = sockets.stream(number)?;
        while sent < data.len() {
            sent += stream.write(&data[sent..])?;
        }
        Ok(Value::True)
    })
}

fn receive_datagram(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut piece = vec![0; MAX_PIECE.min(int(&args[1]) as usize)];
    let [mut ip, mut port] = [2, 3].map(|position| args.get(position).cloned().unwrap_or_default());
    retry(runtime, args, 4, move |sockets, number| {
        let (count, sender) = sockets.datagram(number)?.recv_from(&mut piece)?;
        ip.assign(sender.ip().to_string().as_str().into());
        port.assign(Value::Int(sender.port().into()));
        Ok(piece[..count].into())
    })
}
