//! Files and sockets as streams. A socket is one object, whichever of its sides is asked for.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    fs::File,
    io::{self, ErrorKind, Read, Seek, SeekFrom, Write},
    net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs, UdpSocket},
    path::{Path, PathBuf},
    rc::{Rc, Weak},
    time::{Duration, Instant},
};

use mote_analyzer::fscript::{LIBRARY_QUIRK, UNSIZED_WRITE};

use super::{State, data, for_each_number, receiver};
use crate::{
    Capability,
    error::{Fault, Result, TrapKind},
    fscript::{
        BAD_PARAMS,
        memory::Binary,
        numbers::{Kind, int, size, unsigned},
        text,
    },
    heap::Charge,
    native::{NativeFn, bytes, path},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("istream_file_create", |runtime, args| open(runtime, args, b"rb")),
    ("ostream_file_create", |runtime, args| open(runtime, args, b"wb+")),
    ("iostream_tcp_create", |runtime, args| {
        connect(runtime, args, |address| {
            TcpStream::connect_timeout(&address, CONNECT_TIMEOUT).map(Channel::Tcp)
        })
    }),
    ("iostream_udp_create", |runtime, args| connect(runtime, args, udp)),
    ("iostream_get_istream", |_, args| this(args).map(|_| args[0].clone())),
    ("iostream_get_ostream", |_, args| this(args).map(|_| args[0].clone())),
    ("istream_seek", |_, args| {
        Ok(this(args)?.borrow_mut().seek(SeekFrom::Start(size(&args[1]) as u64)).is_some().into())
    }),
    ("ostream_seek", |_, args| {
        Ok(this(args)?.borrow_mut().seek(SeekFrom::Start(size(&args[1]) as u64)).is_some().into())
    }),
    ("istream_tell", |_, args| {
        Ok(unsigned(
            this(args)?
                .borrow_mut()
                .seek(SeekFrom::Current(0))
                .map_or(usize::MAX, |it| it as usize),
        ))
    }),
    ("ostream_tell", |_, args| {
        Ok(unsigned(
            this(args)?
                .borrow_mut()
                .seek(SeekFrom::Current(0))
                .map_or(usize::MAX, |it| it as usize),
        ))
    }),
    ("istream_is_eos", |_, args| this(args).map(|it| it.borrow().is_at_end().into())),
    ("istream_read_string", |runtime, args| {
        read(runtime, args, wanted(args)?, args.get(2), None).map(|it| text::string(&it))
    }),
    ("istream_read_binary", |runtime, args| {
        read(runtime, args, wanted(args)?, args.get(2), None).map(|it| Binary::new(&it))
    }),
    ("istream_read_line", read_line),
    ("ostream_flush", |_, args| {
        this(args)?.borrow().is_unflushed.set(false);
        Ok(Value::True)
    }),
    ("ostream_write_string", |_, args| {
        write(args, text::of(&args[1]).iter().copied().take(args.get(2).map_or(usize::MAX, size)))
            .map(unsigned)
    }),
    ("ostream_write_binary", |runtime, args| {
        if args.len() < 3 {
            runtime.warn(&LIBRARY_QUIRK, || UNSIZED_WRITE.to_owned());
            return Ok(unsigned(0));
        }
        write(args, data(runtime, &args[1..])?).map(unsigned)
    }),
];

pub(super) const READERS: &[(&str, NativeFn)] = for_each_number!("istream_read_", read_number);
pub(super) const WRITERS: &[(&str, NativeFn)] = for_each_number!("ostream_write_", write_numbers);

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// How long a read waits if the script does not say.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(1);
/// A wait is cut into pieces of this length, so that the script can be stopped.
const WAIT_SLICE: Duration = Duration::from_millis(50);

enum Channel {
    File(File),
    Tcp(TcpStream),
    Udp(UdpSocket),
}

struct Stream {
    channel: Channel,
    /// Received, and not yet asked for.
    pending: VecDeque<u8>,
    has_ended: bool,
    charge: Charge,
    /// Whether the device still has some of what was written in its buffer.
    is_unflushed: Rc<Cell<bool>>,
}

/// The files that are open, each with its stream's `is_unflushed`.
#[derive(Default)]
pub(super) struct OpenFiles(Vec<(PathBuf, Weak<Cell<bool>>)>);

/// Warns if the device would find less in the file at `path` than has been written to it.
pub(super) fn check_flushed(runtime: &Runtime, path: &Path) {
    let mut open =
        runtime.peek_library_state::<State>().into_iter().flat_map(|it| &it.open_files.0);
    if open.any(|(file, unflushed)| file == path && unflushed.upgrade().is_some_and(|it| it.get()))
    {
        runtime.warn(&LIBRARY_QUIRK, || {
            "the device has not yet written all of this file; call `ostream_flush` first".into()
        });
    }
}

fn this(args: &[Value]) -> Result<&RefCell<Stream>> {
    receiver(args, "a stream")
}

fn wrap(channel: Option<Channel>) -> Value {
    channel.map_or(Value::Null, |channel| {
        Value::wrap(RefCell::new(Stream {
            channel,
            pending: VecDeque::new(),
            has_ended: false,
            charge: Charge::default(),
            is_unflushed: Rc::default(),
        }))
    })
}

fn open(runtime: &mut Runtime, args: &[Value], default_mode: &[u8]) -> Result<Value> {
    let mode = args.get(1).and_then(|it| bytes(it).ok()).unwrap_or(default_mode);
    let [reads, writes, appends, both] = b"rwa+".map(|letter| mode.contains(&letter));
    let mut options = File::options();
    options
        .read(reads || both)
        .write(writes || both)
        .append(appends)
        .truncate(writes)
        .create(writes || appends);
    let path = path(runtime, &args[0])?;
    if reads {
        check_flushed(runtime, &path);
    }
    let stream = wrap(options.open(&path).ok().map(Channel::File));
    if let Some(stream) = stream.foreign::<RefCell<Stream>>() {
        let OpenFiles(open) = &mut runtime.library_state::<State>().open_files;
        open.retain(|it| it.1.strong_count() > 0);
        open.push((path, Rc::downgrade(&stream.borrow().is_unflushed)));
    }
    Ok(stream)
}

fn connect(
    runtime: &Runtime,
    args: &[Value],
    connect: fn(SocketAddr) -> io::Result<Channel>,
) -> Result<Value> {
    runtime.require(Capability::Network)?;
    let (host, port) =
        (String::from_utf8_lossy(bytes(&args[0])?), u16::try_from(int(&args[1])).ok());
    let addresses = port.and_then(|port| (&*host, port).to_socket_addrs().ok());
    Ok(wrap(addresses.into_iter().flatten().find_map(|address| connect(address).ok())))
}

fn udp(address: SocketAddr) -> io::Result<Channel> {
    let socket = if address.is_ipv4() {
        UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))
    } else {
        UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0))
    }?;
    socket.connect(address).map(|()| Channel::Udp(socket))
}

impl Stream {
    /// The file, at the place that the script has reached.
    fn file(&mut self) -> Option<&mut File> {
        let Channel::File(file) = &mut self.channel else { return None };
        file.seek_relative(-(std::mem::take(&mut self.pending).len() as i64)).ok().map(|()| file)
    }

    fn seek(&mut self, to: SeekFrom) -> Option<u64> {
        if to != SeekFrom::Current(0) {
            self.has_ended = false;
            self.is_unflushed.set(false);
        }
        self.file()?.seek(to).ok()
    }

    /// As in C, this is so only once a read has come up short.
    fn is_at_end(&self) -> bool {
        self.has_ended && self.pending.is_empty()
    }

    /// Waits briefly for more, and tells whether more may still come.
    fn receive(&mut self) -> bool {
        let mut piece = vec![0; 1 << 16];
        let received = match &mut self.channel {
            Channel::File(file) => file.read(&mut piece),
            Channel::Tcp(socket) => {
                socket.set_read_timeout(Some(WAIT_SLICE)).and_then(|()| socket.read(&mut piece))
            }
            Channel::Udp(socket) => {
                socket.set_read_timeout(Some(WAIT_SLICE)).and_then(|()| socket.recv(&mut piece))
            }
        };
        self.pending.extend(&piece[..*received.as_ref().unwrap_or(&0)]);
        self.charge.set(self.pending.capacity());
        self.has_ended = received.map_or_else(
            |it| !matches!(it.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut),
            |count| count == 0,
        );
        !self.has_ended
    }
}

/// Reads `count` bytes, or up to and with `delimiter`, or what there is when the time is up.
fn read(
    runtime: &mut Runtime,
    args: &[Value],
    count: usize,
    timeout: Option<&Value>,
    delimiter: Option<u8>,
) -> Result<Vec<u8>> {
    let timeout = timeout
        .map(size)
        .filter(|&it| it > 0)
        .map_or(DEFAULT_TIMEOUT, |it| Duration::from_millis(it as u64));
    let (mut stream, started, mut taken) = (this(args)?.borrow_mut(), Instant::now(), Vec::new());
    while taken.len() < count && taken.last().is_none_or(|&last| Some(last) != delimiter) {
        if let Some(byte) = stream.pending.pop_front() {
            taken.push(byte);
            continue;
        }
        runtime.check_interrupt()?;
        runtime.reserve(taken.len())?;
        let is_late = started.elapsed() >= timeout && !matches!(stream.channel, Channel::File(_));
        if is_late || !stream.receive() {
            break;
        }
    }
    Ok(taken)
}

fn read_number(runtime: &mut Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    let bytes = read(runtime, args, kind.size(), args.get(1), None)?;
    Ok(if bytes.len() == kind.size() { kind.decode(&bytes) } else { Value::Null })
}

/// The size counts the zero byte after the line.
fn read_line(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let line = read(runtime, args, wanted(args)? - 1, args.get(2), Some(b'\n'))?;
    Ok(text::string(&line))
}

/// How many bytes a read asks for.
fn wanted(args: &[Value]) -> Result<usize> {
    match size(&args[1]) {
        0 => Err(TrapKind::Fault(Fault {
            message: "the size is 0".to_owned(),
            code: Some(BAD_PARAMS),
            result: Value::Null,
        })
        .into()),
        size => Ok(size),
    }
}

/// Gives the number of bytes written: all, or none.
fn write(args: &[Value], bytes: impl IntoIterator<Item = u8>) -> Result<usize> {
    let (mut stream, bytes) = (this(args)?.borrow_mut(), Vec::from_iter(bytes));
    let written = match &mut stream.channel {
        Channel::Tcp(socket) => socket
            .set_write_timeout(Some(DEFAULT_TIMEOUT))
            .and_then(|()| socket.write_all(&bytes))
            .ok(),
        Channel::Udp(socket) => socket.send(&bytes).ok().map(drop),
        Channel::File(_) => stream.file().and_then(|file| file.write_all(&bytes).ok()),
    };
    stream.is_unflushed.update(|it| it || !bytes.is_empty());
    Ok(written.map_or(0, |()| bytes.len()))
}

fn write_numbers(_: &mut Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    write(args, args[1..].iter().flat_map(|it| kind.as_written().encode(it))).map(Value::from)
}
