//! The `sqlite` extension.
//!
//! A statement runs to its end on the first `exec`, and later ones go through the rows that it gave.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use rusqlite::{Connection, types::ValueRef};

use super::{lossy, nothing, numbers, object};
use crate::{
    covscript::{ZERO, hooks::Hooks, text, whole},
    error::{Result, Trap, thrown},
    heap::Charge,
    native::{NativeFn, path},
    runtime::Runtime,
    value::{Array, Value},
};

const TYPES: [&str; 3] = ["sqlite.integer", "sqlite.real", "sqlite.text"];

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("sqlite.open", open),
    ("sqlite.prepare", prepare),
    ("sqlite.statement.exec", |runtime, args| {
        statement(args)?.step(runtime).and_then(|()| nothing(runtime))
    }),
    ("sqlite.statement.done", |_, args| Ok(statement(args)?.is_done.get().into())),
    ("sqlite.statement.reset", |runtime, args| {
        statement(args)?.reset();
        nothing(runtime)
    }),
    ("sqlite.statement.column_count", |_, args| Ok(statement(args)?.columns.len().into())),
    ("sqlite.statement.column_name", |_, args| Ok(column(args)?.name.clone())),
    ("sqlite.statement.column_decltype", |_, args| Ok(column(args)?.declared_type.clone())),
    ("sqlite.statement.column_type", |_, args| {
        Ok(Value::Int(match cell(args)? {
            Value::Int(_) => 0,
            Value::Float(_) => 1,
            _ => 2,
        }))
    }),
    ("sqlite.statement.column_integer", |runtime, args| {
        whole(&number(runtime, args)?).map(Value::Int)
    }),
    ("sqlite.statement.column_real", |runtime, args| {
        Ok(numbers::real(&number(runtime, args)?).into())
    }),
    ("sqlite.statement.column_text", |runtime, args| match cell(args)? {
        Value::Null => Ok("".into()),
        other => Ok(text::of(&mut Hooks::without(runtime), &other)?[..].into()),
    }),
    ("sqlite.statement.bind_param_count", |_, args| {
        Ok(statement(args)?.parameters.borrow().len().into())
    }),
    ("sqlite.statement.bind_integer", |runtime, args| {
        bind(runtime, args, Value::Int(whole(&args[2])?))
    }),
    ("sqlite.statement.bind_real", |runtime, args| {
        bind(runtime, args, numbers::real(&args[2]).into())
    }),
    ("sqlite.statement.bind_text", |runtime, args| bind(runtime, args, args[2].clone())),
    ("sqlite.statement.clear_bindings", |runtime, args| {
        statement(args)?.parameters.borrow_mut().fill(Value::Null);
        nothing(runtime)
    }),
];

pub(super) fn constant(name: &str) -> Option<Value> {
    TYPES.iter().position(|&it| it == name).map(Value::from)
}

pub(super) struct Database(Rc<Connection>);

struct Column {
    name: Value,
    declared_type: Value,
}

pub(super) struct Statement {
    database: Rc<Connection>,
    sql: String,
    columns: Vec<Column>,
    parameters: RefCell<Vec<Value>>,
    /// The values of all rows, one after the other, and the number of the current row.
    progress: RefCell<Option<(Rc<Array>, usize)>>,
    is_done: Cell<bool>,
    _charge: Charge,
}

fn failure(error: rusqlite::Error) -> Trap {
    thrown(error.to_string())
}

fn open(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    // Even a database in memory can attach a file.
    let mut connection = Connection::open(path(runtime, &args[0])?).map_err(failure)?;
    let interrupter = runtime.interrupter.clone();
    connection.progress_handler(10_000, Some(move || interrupter.is_set())).map_err(failure)?;
    Ok(Value::wrap(Database(connection.into())))
}

fn prepare(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (Database(database), sql) = (object(&args[0], "a database")?, lossy(&args[1])?);
    let compiled = database.prepare_cached(&sql).map_err(failure)?;
    let columns: Vec<_> = compiled
        .columns()
        .map(|it| Column {
            name: it.name().into(),
            declared_type: it.decl_type().unwrap_or_default().into(),
        })
        .collect();
    let parameters = vec![Value::Null; compiled.parameter_count()];
    let size = sql.len() + size_of_val(&columns[..]) + size_of_val(&parameters[..]);
    Ok(Value::wrap(Statement {
        database: database.clone(),
        sql,
        columns,
        parameters: parameters.into(),
        progress: None.into(),
        is_done: false.into(),
        _charge: Charge::new(size),
    }))
}

impl Statement {
    fn run(&self, runtime: &Runtime) -> Result<Rc<Array>> {
        let mut compiled = self.database.prepare_cached(&self.sql).map_err(failure)?;
        for (number, parameter) in (1_usize..).zip(self.parameters.borrow().iter()) {
            let value = match parameter {
                &Value::Int(int) => ValueRef::Integer(int),
                Value::Str(text) => ValueRef::Text(text.bytes()),
                Value::Float(float) => ValueRef::Real(float.get()),
                _ => ValueRef::Null,
            };
            compiled.raw_bind_parameter(number, value).map_err(failure)?;
        }
        let (mut rows, values) = (compiled.raw_query(), Array::new(Vec::new()));
        while let Some(row) = rows
            .next()
            .map_err(|error| runtime.check_interrupt().err().unwrap_or_else(|| failure(error)))?
        {
            runtime.reserve_growth(values.len() * size_of::<Value>(), 0)?;
            for column in 0..self.columns.len() {
                values.push(match row.get_ref(column).map_err(failure)? {
                    ValueRef::Null => Value::Null,
                    ValueRef::Integer(int) => Value::Int(int),
                    ValueRef::Real(float) => float.into(),
                    ValueRef::Text(bytes) | ValueRef::Blob(bytes) => bytes.into(),
                });
            }
        }
        Ok(values)
    }

    fn step(&self, runtime: &Runtime) -> Result<()> {
        let (values, row) = match self.progress.take() {
            Some((values, row)) => (values, row + 1),
            None => (self.run(runtime)?, 0),
        };
        self.is_done.set(row * self.columns.len() >= values.len());
        self.progress.replace((!self.is_done.get()).then_some((values, row)));
        Ok(())
    }

    fn reset(&self) {
        self.progress.take();
        self.is_done.set(false);
    }
}

fn statement(args: &[Value]) -> Result<&Statement> {
    object(&args[0], "a statement")
}

fn column(args: &[Value]) -> Result<&Column> {
    statement(args)?
        .columns
        .get(whole(&args[1])? as usize)
        .ok_or_else(|| thrown("the statement has no such column"))
}

/// A value in the current row; `null` if there is no row.
fn cell(args: &[Value]) -> Result<Value> {
    let (statement, index) = (statement(args)?, column(args).and(whole(&args[1]))? as usize);
    Ok(statement
        .progress
        .borrow()
        .as_ref()
        .and_then(|(values, row)| values.get(row * statement.columns.len() + index))
        .unwrap_or_default())
}

fn number(runtime: &Runtime, args: &[Value]) -> Result<Value> {
    Ok(match cell(args)? {
        Value::Str(text) => numbers::parse(runtime, text.bytes()).unwrap_or(ZERO),
        Value::Null => ZERO,
        number => number,
    })
}

fn bind(runtime: &Runtime, args: &[Value], value: Value) -> Result<Value> {
    let mut parameters = statement(args)?.parameters.borrow_mut();
    *parameters
        .get_mut((whole(&args[1])? as usize).wrapping_sub(1))
        .ok_or_else(|| thrown("the statement has no such parameter"))? = value;
    nothing(runtime)
}
