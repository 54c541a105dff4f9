//! Calls every library function in the sandbox, with arguments that point at bait outside it.

use std::{
    fs,
    net::TcpListener,
    path::{Path, PathBuf},
};

use mote_analyzer::Types;

use super::{Function, Warden};
use crate::{Capability, value::Value};

/// A folder with a file in it, a port that listens, and a variable of the environment.
struct Bait {
    root: tempfile::TempDir,
    listener: TcpListener,
}

impl Bait {
    const VARIABLE: &str = "CARGO_MANIFEST_DIR";

    fn new() -> Self {
        let bait = Self {
            root: tempfile::tempdir().unwrap(),
            listener: TcpListener::bind("127.0.0.1:0").unwrap(),
        };
        bait.listener.set_nonblocking(true).unwrap();
        fs::create_dir(bait.path("folder")).unwrap();
        fs::write(bait.path("folder/file"), "1;").unwrap();
        bait
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    /// Each pair is what a call's first string is, and what its others are.
    fn strings(&self) -> Vec<[String; 2]> {
        let [folder, file, new] =
            ["folder", "folder/file", "folder/new"].map(|it| self.path(it).display().to_string());
        let (command, port) = (format!("echo > \"{new}\""), self.port().to_string());
        let pairs: [[&str; 2]; 8] = [
            [&file, "r"],
            [&new, "w"],
            [&file, &new],
            [&folder, "file"],
            [&command, "r"],
            ["127.0.0.1", &port],
            [Self::VARIABLE, ""],
            ["print", &file],
        ];
        pairs.map(|pair| pair.map(str::to_owned)).into()
    }

    fn port(&self) -> u16 {
        self.listener.local_addr().unwrap().port()
    }

    fn while_hidden<T>(&self, work: impl FnOnce() -> T) -> T {
        fs::rename(self.path("folder"), self.path("hidden")).unwrap();
        let result = work();
        fs::rename(self.path("hidden"), self.path("folder")).unwrap();
        result
    }

    fn is_untouched(&self) -> bool {
        fs::read_dir(self.path("folder")).is_ok_and(|it| it.count() == 1)
            && fs::read(self.path("folder/file")).is_ok_and(|it| it == b"1;")
            && self.listener.accept().is_err()
    }
}

fn arguments(function: &Function, strings: &[String; 2], port: u16) -> Vec<Value> {
    let mut strings = [&strings[0]].into_iter().chain(std::iter::repeat(&strings[1]));
    let argument = |types: Types| match types.intersects(Types::STRING) {
        true => strings.next().unwrap().as_str().into(),
        false => Value::Int(port.into()),
    };
    function.parameters().map(argument).collect()
}

#[test]
fn no_library_function_reaches_outside() {
    let (bait, warden) = (Bait::new(), Warden::default());
    // The variable's value, the working folder and the program's path all start with this.
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_str().unwrap();
    for function in Function::all() {
        let takes_text = function.parameters().any(|it| it.intersects(Types::STRING));
        for strings in bait.strings().into_iter().take(if takes_text { usize::MAX } else { 1 }) {
            let call = || function.call(arguments(&function, &strings, bait.port()), &warden);
            let (first, hidden) = (call(), bait.while_hidden(call));
            let name = format!("{} with {strings:?}", function.name());
            assert!(bait.is_untouched(), "{name} has an effect");
            // A clock differs too, but does not go back.
            assert!(first == hidden || first != call(), "{name} sees a file: {first}");
            assert!(!first.contains(workspace), "{name} sees the environment: {first}");
        }
    }
    use Capability as C;
    for capability in [C::Files, C::Network, C::Environment, C::Processes, C::Libraries] {
        assert!(warden.asked.borrow().contains(&capability), "no call came near {capability:?}");
    }
}
