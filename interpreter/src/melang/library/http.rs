//! `http`.

use httparse::{EMPTY_HEADER, Header, Request, Response, Status};
use mote_analyzer::melang::INTERPRETER_QUIRK;

use crate::{
    error::Result,
    melang::{
        arrays,
        text::{leading_int, spelt},
    },
    native::{NativeFn, array, bytes},
    runtime::Runtime,
    value::Value,
};

const MAX_HEADERS: usize = 256;

/// The least status that Melang is known to write as the one before it.
const FIRST_MISWRITTEN_STATUS: i64 = 404;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[("http.parse", parse), ("http.create", create)];

fn is_length(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"content-length")
}

fn parse(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, mut headers) = (bytes(&args[0])?, [EMPTY_HEADER; MAX_HEADERS]);
    let version =
        |minor: Option<u8>| ("version", Value::from(format!("1.{}", minor.unwrap_or(1)).as_str()));
    let (status, mut parts) = if text.starts_with(b"HTTP/") {
        let mut response = Response::new(&mut headers);
        (
            response.parse(text),
            vec![
                ("type", "response".into()),
                version(response.version),
                ("code", Value::Int(response.code.unwrap_or(0).into())),
            ],
        )
    } else {
        let mut request = Request::new(&mut headers);
        let (status, target) = (request.parse(text), request.path.unwrap_or_default());
        let (uri, query) = target.split_once('?').unwrap_or((target, ""));
        (
            status,
            vec![
                ("type", "request".into()),
                ("method", request.method.unwrap_or_default().into()),
                version(request.version),
                ("uri", uri.into()),
                ("args", query.into()),
            ],
        )
    };
    let Status::Complete(head) =
        status.map_err(|error| format!("the text is not HTTP: {error}"))?
    else {
        return Ok(Value::Null);
    };
    let headers = || headers.iter().take_while(|it| !it.name.is_empty());
    let length = headers()
        .find(|it| is_length(it.name.as_bytes()))
        .map_or(0, |it| leading_int(it.value).max(0) as usize);
    let Some(body) = text[head..].get(..length) else { return Ok(Value::Null) };
    parts.extend([
        (
            "headers",
            arrays::record(runtime, headers().map(|&Header { name, value }| (name, value.into())))?,
        ),
        ("body", body.into()),
    ]);
    arrays::record(runtime, parts)
}

fn create(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let parts = array(&args[0])?;
    let part = |key| {
        arrays::get(parts, key)
            .filter(|it| !matches!(it, Value::Null))
            .map(|it| spelt(&it).into_owned())
            .unwrap_or_default()
    };
    let (version, query, body) =
        ([b"HTTP/", &part("version")[..]].concat(), part("args"), part("body"));
    let mut lines = vec![match &part("type")[..] {
        b"request" => [
            part("method"),
            [part("uri"), if query.is_empty() { Vec::new() } else { b"?".to_vec() }, query]
                .concat(),
            version,
        ]
        .join(&b' '),
        b"response" => {
            if leading_int(&part("code")) >= FIRST_MISWRITTEN_STATUS {
                runtime.warn(&INTERPRETER_QUIRK, || {
                    "Melang writes the wrong status for many codes, such as 403 for 404; write this line yourself".to_owned()
                });
            }
            let reason = http::StatusCode::from_bytes(&part("code"))
                .ok()
                .and_then(|it| it.canonical_reason())
                .unwrap_or_default();
            [version, part("code"), reason.into()].join(&b' ')
        }
        _ => return Err("`type` must be `request` or `response`".into()),
    }];
    let headers = arrays::get(parts, "headers")
        .and_then(|it| Some(arrays::keyed(array(&it).ok()?)))
        .unwrap_or_default();
    lines.extend(
        headers
            .iter()
            .filter(|(name, _)| body.is_empty() || !is_length(&spelt(name)))
            .map(|(name, value)| [spelt(name), spelt(value)].join(&b": "[..])),
    );
    lines
        .extend((!body.is_empty()).then(|| format!("Content-Length: {}", body.len()).into_bytes()));
    if lines.iter().flatten().any(|it| b"\r\n".contains(it)) {
        return Err("only the body of a message can hold a line end".into());
    }
    runtime.join(lines.into_iter().chain([Vec::new(), body]), b"\r\n")
}
