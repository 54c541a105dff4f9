//! `prime` and `matrix`.

use super::int;
use crate::{
    error::Result,
    melang::{arrays, operators::as_real},
    native::{NativeFn, array},
    runtime::Runtime,
    value::Value,
};

/// A pivot this small, beside the largest element, counts as zero.
const SINGULAR: f64 = 1e-12;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("prime.prime", |_, args| {
        Ok(Value::Int(
            (int(&args[0]).max(2)..=i64::MAX)
                .find(|&it| primal_check::miller_rabin(it as u64))
                .ok_or("no int is such a prime")?,
        ))
    }),
    ("matrix.mul", multiply),
    ("matrix.inv", invert),
];

type Rows = Vec<Vec<f64>>;

fn rows(matrix: &Value) -> Result<Rows> {
    let read = |matrix| {
        let [height, width] = ["row", "col"]
            .map(|key| usize::try_from(arrays::get(matrix, key)?.int()?).ok().filter(|&it| it > 0));
        let data: Vec<_> = array(&arrays::get(matrix, "data")?)
            .ok()?
            .elements()
            .iter()
            .map(|(_, it)| as_real(it))
            .collect::<Option<_>>()?;
        (height?.checked_mul(width?)? == data.len())
            .then_some(data.chunks(width?).map(Vec::from).collect())
    };
    Ok(read(array(matrix)?).ok_or("a matrix has `row`, `col`, and that many numbers in `data`")?)
}

fn matrix(runtime: &Runtime, rows: &Rows) -> Result<Value> {
    let data: Vec<_> = rows.iter().flatten().map(|&it| Value::from(it)).collect();
    arrays::record(
        runtime,
        [("row", rows.len().into()), ("col", rows[0].len().into()), ("data", data.into())],
    )
}

fn multiply(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (left, right) = (rows(&args[0])?, rows(&args[1])?);
    if left[0].len() != right.len() {
        return Err(format!(
            "a matrix of {} columns cannot be multiplied by one of {} rows",
            left[0].len(),
            right.len()
        )
        .into());
    }
    runtime.reserve(left.len().saturating_mul(right[0].len() * size_of::<Value>()))?;
    let product_row = |row: &Vec<f64>| {
        (0..right[0].len())
            .map(|column| row.iter().zip(&right).map(|(factor, it)| factor * it[column]).sum())
            .collect()
    };
    matrix(
        runtime,
        &left
            .iter()
            .map(|row| runtime.check_interrupt().map(|()| product_row(row)))
            .collect::<Result<_>>()?,
    )
}

/// Gauss-Jordan elimination, with the identity beside the matrix.
fn invert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut rows = rows(&args[0])?;
    let (size, largest) =
        (rows.len(), rows.iter().flatten().fold(0.0, |largest, it| it.abs().max(largest)));
    if rows[0].len() != size {
        return Err("only a square matrix has an inverse".into());
    }
    rows.iter_mut()
        .enumerate()
        .for_each(|(index, row)| row.extend((0..size).map(|it| f64::from(it == index))));
    for column in 0..size {
        runtime.check_interrupt()?;
        let best = (column..size)
            .max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()))
            .unwrap_or(column);
        rows.swap(column, best);
        if rows[column][column].abs() <= largest * SINGULAR {
            return Ok(Value::False);
        }
        let pivot: Vec<_> = rows[column].iter().map(|it| it / rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(it, part)| *it -= factor * part);
        }
        rows[column] = pivot;
    }
    matrix(runtime, &rows.iter_mut().map(|row| row.split_off(size)).collect())
}
