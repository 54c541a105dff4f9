//! Just enough of an editor to talk to the real binary.

use serde_json::{Value, json};

use crate::wire::Wire;

pub(crate) struct Client {
    pub(crate) wire: Wire,
    next_id: u64,
    pub(crate) capabilities: Value,
}

impl Client {
    pub(crate) fn start(command: std::process::Command, initialize: Value) -> Self {
        let mut client = Self { wire: Wire::start(command), next_id: 0, capabilities: Value::Null };
        client.capabilities = client.request("initialize", initialize)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.wire
            .send_raw(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request, and gives its id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        self.wire.send_raw(
            &json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params })
                .to_string(),
        );
        self.next_id
    }

    pub(crate) fn response(&mut self, id: u64) -> Value {
        self.wire.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    pub(crate) fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": language, "version": 0, "text": text } }));
    }

    /// Replaces what lies between two columns of a line.
    pub(crate) fn edit(
        &mut self,
        uri: &str,
        version: u32,
        line: u32,
        columns: [u32; 2],
        text: &str,
    ) {
        let [start, end] = columns.map(|character| json!({ "line": line, "character": character }));
        let changes = json!([{ "range": { "start": start, "end": end }, "text": text }]);
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }));
    }

    /// The next diagnostics pushed for `uri` that are of `version`.
    pub(crate) fn diagnostics(&mut self, uri: &str, version: Option<u32>) -> Vec<Value> {
        let is_push = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        let message =
            self.wire.wait_for(|it| is_push(it) && it["params"]["version"] == json!(version));
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }
}
