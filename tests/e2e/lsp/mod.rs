//! The protocol, over standard input and output against the real binary.

mod bindings;
mod capabilities;
mod client;
mod closed_files;
mod embedded;
mod features;
mod half_typed;
mod lifecycle;
mod navigation;
mod neighbours;
mod packages;
mod rename;
mod strings;
mod sync;

use mote_syntax::{ColumnUnit, Edit, LineIndex, Position, TextRange};
use serde_json::{Value, json};

use self::client::Client;
use crate::project::Project;

const UNTITLED: &str = "untitled:Untitled-1";

fn start(project: &Project, capabilities: Value) -> Client {
    Client::start(
        project.command(&["lsp", "--stdio"]),
        json!({ "processId": null, "rootUri": null, "capabilities": capabilities }),
    )
}

fn uri(project: &Project, encoded_name: &str) -> String {
    format!("file://{}{encoded_name}", project.path("").display())
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

/// The bytes of `text` that a range in UTF-16 columns stands for.
fn text_range(text: &str, range: &Value) -> TextRange {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as u32);
        LineIndex::new(text).offset(text, Position { line, column }, ColumnUnit::Utf16)
    };
    TextRange::new(offset(&range["start"]), offset(&range["end"]))
}

fn apply(text: &str, edits: &Value) -> String {
    let edit =
        |it: &Value| Edit::replace(text_range(text, &it["range"]), it["newText"].as_str().unwrap());
    Edit::apply_all(&edits.as_array().unwrap().iter().map(edit).collect::<Vec<_>>(), text)
}
