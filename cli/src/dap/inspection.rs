//! The requests that look at a script that stands still.

use std::{collections::HashMap, path::Path};

use dapts::{
    EvaluateArguments, EvaluateArgumentsContext as Context, EvaluateResponse, Request,
    ScopePresentationHint, ScopesArguments, ScopesResponse, SetVariableArguments,
    SetVariableResponse, Source, StackFrame, StackTraceArguments, StackTraceResponse,
    ThreadsResponse, VariablesArguments, VariablesArgumentsFilter, VariablesResponse,
};
use mote_interpreter::debug::{Extent, Frame, Scope, Stopped, Variable};
use mote_syntax::{ColumnUnit, LineIndex};

use super::{
    client::Client,
    connection::{Answer, answer, arguments},
};

pub(super) fn inspect(script: &mut Stopped<'_>, request: &Request, client: Client) -> Answer {
    match request.command.as_str() {
        "threads" => answer(threads(script)),
        "stackTrace" => answer(stack_trace(script, &arguments(request)?, client)?),
        "scopes" => answer(scopes(script, &arguments(request)?)?),
        "variables" => answer(variables(script, &arguments(request)?)?),
        "setVariable" => answer(set_variable(script, &arguments(request)?)?),
        "evaluate" => answer(evaluate(script, &arguments(request)?)?),
        other => Err(format!("`{other}` is not for a script that has stopped")),
    }
}

/// Without a count, or with 0, the protocol asks for all.
fn page(start: Option<u64>, count: Option<u64>) -> (usize, usize) {
    let count = count.filter(|&it| it > 0).map_or(usize::MAX, |it| it as usize);
    (start.unwrap_or(0) as usize, count)
}

fn threads(script: &Stopped<'_>) -> ThreadsResponse {
    let threads = script.threads().into_iter();
    ThreadsResponse {
        threads: threads.map(|it| dapts::Thread { id: it.id as u64, name: it.name }).collect(),
    }
}

fn stack_trace(
    script: &mut Stopped<'_>,
    asked: &StackTraceArguments,
    client: Client,
) -> Result<StackTraceResponse, String> {
    let (start, count) = page(asked.start_frame, asked.levels);
    let (frames, total) = script.frames(asked.thread_id as usize, start, count)?;
    let mut files = HashMap::new();
    let stack_frames = frames.iter().map(|Frame { id, place }| {
        let text = &place.source.text;
        let (lines, source) = files
            .entry(text.as_ptr())
            .or_insert_with(|| (LineIndex::new(text), source(&place.source.name, client)));
        let position = lines.position(text, place.range.start(), ColumnUnit::Utf16);
        StackFrame {
            id: *id as u64,
            name: place.function.as_deref().unwrap_or("top level").to_owned(),
            source: Some(source.clone()),
            line: position.line + client.first_line,
            column: position.column + client.first_column,
            end_line: None,
            end_column: None,
            can_restart: None,
            instruction_pointer_reference: None,
            module_id: None,
            presentation_hint: None,
        }
    });
    Ok(StackTraceResponse {
        stack_frames: stack_frames.collect(),
        total_frames: Some(total as u64),
    })
}

/// Text that a script evaluates has a name, and no file.
fn source(name: &str, client: Client) -> Source {
    let path = Path::new(name);
    let file = std::path::absolute(path).ok().filter(|it| it.is_file());
    Source {
        name: Some(path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
        path: file.map(|it| client.spell(&it)),
        ..Source::default()
    }
}

fn scopes(script: &mut Stopped<'_>, asked: &ScopesArguments) -> Result<ScopesResponse, String> {
    let [locals, globals] = script.scopes(script.frame_scope(asked.frame_id as usize)?);
    let scope = |name: &str, group: usize, presentation_hint| dapts::Scope {
        name: name.to_owned(),
        variables_reference: group as u32,
        presentation_hint,
        expensive: false,
        indexed_variables: None,
        named_variables: None,
        source: None,
        line: None,
        column: None,
        end_line: None,
        end_column: None,
    };
    let locals = scope("Locals", locals, Some(ScopePresentationHint::Locals));
    Ok(ScopesResponse { scopes: vec![locals, scope("Globals", globals, None)] })
}

fn variable(it: Variable) -> dapts::Variable {
    let count = |are_indexed| {
        it.children.filter(|it| it.are_indexed == are_indexed).map(|it| it.count as u32)
    };
    dapts::Variable {
        variables_reference: it.children.map_or(0, |it| it.group as u32),
        indexed_variables: count(true),
        named_variables: count(false),
        name: it.name,
        value: it.value,
        ty: Some(it.type_name),
        evaluate_name: it.code,
        declaration_location_reference: None,
        value_location_reference: None,
        memory_reference: None,
        presentation_hint: None,
    }
}

fn variables(
    script: &mut Stopped<'_>,
    asked: &VariablesArguments,
) -> Result<VariablesResponse, String> {
    let group = asked.variables_reference as usize;
    if let Some(filter) = &asked.filter
        && script.is_indexed(group)? != (*filter == VariablesArgumentsFilter::Indexed)
    {
        return Ok(VariablesResponse::default());
    }
    let (start, count) = page(asked.start, asked.count);
    let found = script.variables(group, start, count)?;
    Ok(VariablesResponse { variables: found.into_iter().map(variable).collect() })
}

fn set_variable(
    script: &mut Stopped<'_>,
    asked: &SetVariableArguments,
) -> Result<SetVariableResponse, String> {
    let group = asked.variables_reference as usize;
    let new = variable(script.set_variable(group, &asked.name, &asked.value)?);
    Ok(SetVariableResponse {
        value: new.value,
        ty: new.ty,
        variables_reference: Some(new.variables_reference),
        indexed_variables: new.indexed_variables,
        named_variables: new.named_variables,
        ..SetVariableResponse::default()
    })
}

fn evaluate(
    script: &mut Stopped<'_>,
    asked: &EvaluateArguments,
) -> Result<EvaluateResponse, String> {
    let scope = match asked.frame_id {
        Some(id) => script.frame_scope(id as usize)?,
        None => Scope::Global,
    };
    let result = variable(match asked.context {
        Some(Context::Hover) => script.look_at(scope, &asked.expression)?,
        Some(Context::Clipboard) => script.evaluate(scope, &asked.expression, Extent::WHOLE)?,
        _ => script.evaluate(scope, &asked.expression, Extent::BRIEF)?,
    });
    Ok(EvaluateResponse {
        result: result.value,
        ty: result.ty,
        variables_reference: result.variables_reference,
        indexed_variables: result.indexed_variables,
        named_variables: result.named_variables,
        ..EvaluateResponse::default()
    })
}
