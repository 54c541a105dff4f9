//! `mote dap`, over its standard streams.

mod console;
mod languages;
mod sessions;
mod stops;
mod values;

use serde_json::{Value, json};

use crate::{project::Project, wire::Wire};

struct Session {
    project: Project,
    wire: Wire,
    sent: u64,
    /// The one that has stopped last.
    thread: Value,
}

impl Session {
    fn new(files: &[(&str, &str)]) -> Self {
        Self::with_client(files, json!({ "adapterID": "mote" }))
    }

    /// Runs `program` up to a breakpoint on `line`.
    #[track_caller]
    fn stopped_at(file: &str, program: &str, line: u32) -> Self {
        let mut session = Self::new(&[(file, program)]);
        session.break_at(file, json!([{ "line": line }]));
        session.launch(json!({ "program": file })).unwrap();
        assert_eq!(session.stop(), format!("breakpoint {line}"), "{file}");
        session
    }

    fn with_client(files: &[(&str, &str)], client: Value) -> Self {
        let project = Project::new(files);
        let mut session = Self {
            wire: Wire::start(project.command(&["dap"])),
            project,
            sent: 0,
            thread: Value::Null,
        };
        session.request("initialize", client);
        session.event("initialized");
        session
    }

    fn ask(&mut self, command: &str, arguments: Value) -> u64 {
        self.sent += 1;
        self.wire.send_raw(&json!({ "seq": self.sent, "type": "request", "command": command, "arguments": arguments }).to_string());
        self.sent
    }

    fn answer(&mut self, number: u64) -> Result<Value, String> {
        let mut response = self.wire.wait_for(|it| it["request_seq"] == number);
        if response["success"] == true {
            Ok(response["body"].take())
        } else {
            Err(text(&response["message"]))
        }
    }

    fn attempt(&mut self, command: &str, arguments: Value) -> Result<Value, String> {
        let number = self.ask(command, arguments);
        self.answer(number)
    }

    #[track_caller]
    fn request(&mut self, command: &str, arguments: Value) -> Value {
        self.attempt(command, arguments).unwrap()
    }

    fn event(&mut self, name: &str) -> Value {
        self.wire.wait_for(|it| it["event"] == name)["body"].take()
    }

    fn break_at(&mut self, file: &str, breakpoints: Value) -> Value {
        self.request(
            "setBreakpoints",
            json!({ "source": { "path": self.project.path(file) }, "breakpoints": breakpoints }),
        )["breakpoints"]
            .take()
    }

    fn launch(&mut self, settings: Value) -> Result<Value, String> {
        let launch = self.ask("launch", settings);
        self.request("configurationDone", json!({}));
        self.answer(launch)
    }

    fn frames(&mut self) -> Vec<Value> {
        list(self.request("stackTrace", json!({ "threadId": self.thread }))["stackFrames"].take())
    }

    /// Waits for a stop, and gives its reason and line.
    #[track_caller]
    fn stop(&mut self) -> String {
        let mut event =
            self.wire.wait_for(|it| it["event"] == "stopped" || it["event"] == "terminated");
        assert_eq!(event["event"], "stopped");
        self.thread = event["body"]["threadId"].take();
        format!("{} {}", text(&event["body"]["reason"]), self.frames()[0]["line"])
    }

    #[track_caller]
    fn go(&mut self, how: &str) -> String {
        self.request(how, json!({ "threadId": self.thread }));
        self.stop()
    }

    fn evaluate(&mut self, depth: usize, expression: &str) -> Result<String, String> {
        self.evaluate_for("watch", depth, expression)
    }

    fn evaluate_for(
        &mut self,
        context: &str,
        depth: usize,
        expression: &str,
    ) -> Result<String, String> {
        let frame = self.frames()[depth]["id"].take();
        self.attempt(
            "evaluate",
            json!({ "frameId": frame, "expression": expression, "context": context }),
        )
        .map(|it| text(&it["result"]))
    }

    /// The groups of a frame's locals and globals.
    fn scopes(&mut self, depth: usize) -> [Value; 2] {
        let frame = self.frames()[depth]["id"].take();
        let mut scopes = self.request("scopes", json!({ "frameId": frame }));
        [0, 1].map(|index| scopes["scopes"][index]["variablesReference"].take())
    }

    fn variables(&mut self, group: &Value) -> Vec<Value> {
        list(self.request("variables", json!({ "variablesReference": group }))["variables"].take())
    }

    fn shown(&mut self, group: &Value) -> Vec<String> {
        self.variables(group)
            .iter()
            .map(|it| format!("{} = {}", text(&it["name"]), text(&it["value"])))
            .collect()
    }

    /// All output up to the script's end, and its exit status.
    fn end(&mut self) -> (String, Value) {
        let mut output = String::new();
        loop {
            let mut event = self.wire.wait_for(|it| it["type"] == "event");
            match event["event"].as_str().unwrap() {
                "output" => output += &text(&event["body"]["output"]),
                "exited" => return (output, event["body"]["exitCode"].take()),
                other => panic!("{other}: {event}"),
            }
        }
    }

    fn finish(&mut self) -> (String, Value) {
        self.request("continue", json!({ "threadId": self.thread }));
        self.end()
    }
}

/// fscript's sums are floats, which it prints with six decimals.
fn text(value: &Value) -> String {
    value.as_str().unwrap().replace(".000000", "")
}

fn list(value: Value) -> Vec<Value> {
    serde_json::from_value(value).unwrap()
}
