//! The requests that look at a script.

use std::path::Path;

use mote_interpreter::debug::{Frame, Stopped, Variable};
use mote_syntax::{ColumnUnit, LineIndex};
use serde_json::{Value, json};

use super::connection::{Connection, Request};

/// The most calls, and the most variables, in one answer.
const MAX_LISTED: usize = 10_000;

/// The answer while the script does not stand still.
pub(super) fn while_running(request: &Request) -> Result<Value, String> {
    match request.command.as_str() {
        "threads" => Ok(json!({ "threads": [{ "id": 1, "name": "main" }] })),
        "configurationDone" => Ok(json!({})),
        other => Err(format!("`{other}` needs a script that has stopped")),
    }
}

/// `key` is what the protocol calls the value in this answer.
fn variable(it: &Variable, key: &str) -> Value {
    let (reference, count) = it.parts.unwrap_or_default();
    json!({ "name": it.name, key: it.value, "variablesReference": reference, "indexedVariables": if it.is_array { count } else { 0 } })
}

fn frame(connection: &Connection, Frame { id, place }: &Frame) -> Value {
    let (text, path) = (&place.source.text, Path::new(&place.source.name));
    let position = LineIndex::new(text).position(text, place.range.start(), ColumnUnit::Utf16);
    let mut source = json!({ "name": path.file_name().unwrap_or_default().to_string_lossy() });
    if let Some(path) = std::path::absolute(path).ok().filter(|it| it.is_file()) {
        source["path"] = path.to_string_lossy().into();
    }
    let (line, column) =
        (position.line + connection.first_line(), position.column + connection.first_column());
    json!({ "id": id, "name": place.function.as_deref().unwrap_or("top level"), "source": source, "line": line, "column": column })
}

pub(super) fn answer(
    connection: &Connection,
    script: &mut Stopped<'_>,
    request: &Request,
) -> Result<Value, String> {
    let given = |key: &str| request.arguments[key].as_u64().map(|it| it as usize);
    let (number, text) = (
        |key| given(key).unwrap_or(0),
        |key: &str| request.arguments[key].as_str().unwrap_or_default(),
    );
    let count = |key| given(key).filter(|&it| it > 0).unwrap_or(MAX_LISTED).min(MAX_LISTED);
    Ok(match request.command.as_str() {
        "threads" => {
            json!({ "threads": script.threads().iter().map(|it| json!({ "id": it.id, "name": it.name })).collect::<Value>() })
        }
        "stackTrace" => {
            let frames = script.frames(number("threadId"), MAX_LISTED);
            let shown: Value = frames
                .iter()
                .skip(number("startFrame"))
                .take(count("levels"))
                .map(|it| frame(connection, it))
                .collect();
            json!({ "stackFrames": shown, "totalFrames": frames.len() })
        }
        "scopes" => {
            let scopes = ["Locals", "Globals"].into_iter().zip(script.scopes(number("frameId")));
            json!({ "scopes": scopes.map(|(name, group)| json!({ "name": name, "variablesReference": group, "expensive": false })).collect::<Value>() })
        }
        "variables" => {
            let mut found =
                script.variables(number("variablesReference"), number("start"), count("count"));
            // Only an array is asked for by kind, and it has no named parts.
            found.retain(|it| text("filter") != "named" || !it.name.starts_with('['));
            json!({ "variables": found.iter().map(|it| variable(it, "value")).collect::<Value>() })
        }
        "setVariable" => variable(
            &script.set_variable(number("variablesReference"), text("name"), text("value"))?,
            "value",
        ),
        "evaluate" => variable(&script.evaluate(given("frameId"), text("expression"))?, "result"),
        other => return Err(format!("mote has no request `{other}`")),
    })
}
