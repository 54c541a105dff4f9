//! What zSlip's operators give for what is known of their operands.

use super::{
    arithmetic::{self, ArithmeticError},
    values::{self, noun},
};
use crate::{
    Constant, Fact, Number, Types,
    dialect::Outcome,
    hir::{BinaryOp, UnaryOp},
};

/// Larger results are left to run time, so that checking stays quick.
const MAX_FOLDED_BITS: usize = 1 << 12;
const MAX_FOLDED_BYTES: usize = 1 << 10;

/// `types` after arithmetic, which turns a `bit` or a `byte` into a `num`.
pub(super) fn promoted(types: Types) -> Types {
    (types & (Types::FLOAT | Types::INFINITE)) | Types::INT.when(types.intersects(Types::INTEGER))
}

fn number(fact: &Fact) -> Option<Number> {
    fact.constant.as_ref()?.number()
}

pub(super) fn unary(op: UnaryOp, operand: &Fact) -> Outcome {
    if op == UnaryOp::Not {
        let negated = operand.constant.as_ref().map(|it| Constant::Bool(!values::is_true(it)));
        return Ok(negated.map_or(Types::BOOL.into(), Fact::from));
    }
    match number(operand) {
        Some(number) if op == UnaryOp::Negate => {
            Ok(Constant::Number(arithmetic::negate(number)).into())
        }
        Some(number) => Ok(Constant::Number(number).into()),
        None if operand.types.intersects(Types::NUMBER) => Ok(promoted(operand.types).into()),
        None => Err(format!("a sign cannot be applied to {}", noun(operand.types))),
    }
}

pub(super) fn step(op: BinaryOp, operand: &Fact) -> Outcome {
    match promoted(operand.types) {
        none if none.is_empty() => {
            Err(format!("`{0}{0}` cannot be applied to {1}", op.symbol(), noun(operand.types)))
        }
        types => Ok(types.into()),
    }
}

pub(super) fn binary(op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
    if let (Some(left), Some(right)) = (&left.constant, &right.constant)
        && let Some(folded) = fold(op, left, right)
    {
        return folded.map(Fact::from).map_err(|error| error.to_string());
    }
    let both = |types| left.types.intersects(types) && right.types.intersects(types);
    let types = match op {
        BinaryOp::Equal | BinaryOp::NotEqual => Types::BOOL,
        _ if op.is_comparison() => Types::BOOL.when(both(Types::NUMBER) || both(Types::STRING)),
        BinaryOp::Remainder if both(Types::NUMBER) => {
            remainder(left, right).map_err(|error| error.to_string())?
        }
        _ => {
            let joins = op == BinaryOp::Add && left.types.contains(Types::STRING);
            let joined =
                Types::STRING.when(joins && right.types.intersects(Types::STRING | Types::NUMBER));
            joined | arithmetic_types(op, left, right).when(both(Types::NUMBER))
        }
    };
    if types.is_empty() {
        Err(values::operand_mismatch(op, left.types, right.types))
    } else {
        Ok(types.into())
    }
}

fn remainder(left: &Fact, right: &Fact) -> Result<Types, ArithmeticError> {
    match (promoted(left.types), promoted(right.types)) {
        (Types::INFINITE, _) => Err(ArithmeticError::RemainderOfInfinite),
        (left, right) if !left.contains(Types::INT) || right == Types::FLOAT => {
            Err(ArithmeticError::RemainderOfFloat)
        }
        _ if number(right).is_some_and(|divisor| divisor.is_zero()) => {
            Err(ArithmeticError::RemainderByZero)
        }
        _ => Ok(Types::INT),
    }
}

fn arithmetic_types(op: BinaryOp, left: &Fact, right: &Fact) -> Types {
    let sides = [promoted(left.types), promoted(right.types)];
    let either = sides[0] | sides[1];
    // A side that is a float unless it overflowed counts as a float.
    let may_be_whole = |side: &Types| side.contains(Types::INT) || *side == Types::INFINITE;
    let may_divide_by_zero = match op {
        BinaryOp::Divide => number(right).is_none_or(|divisor| divisor.is_zero()),
        BinaryOp::Power => number(right).is_none_or(|exponent| exponent.is_negative()),
        _ => false,
    };
    (either - Types::INT)
        | Types::INT.when(sides.iter().all(may_be_whole))
        | Types::INFINITE.when(may_divide_by_zero)
}

/// The result for two constants; `None` leaves the matter to their types.
fn fold(
    op: BinaryOp,
    left: &Constant,
    right: &Constant,
) -> Option<Result<Constant, ArithmeticError>> {
    if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
        return Some(Ok(Constant::Bool(values::are_equal(left, right) == (op == BinaryOp::Equal))));
    }
    if let Constant::Str(left) = left {
        let result = match right {
            Constant::Str(right) if let Some(holds) = op.holds_for(left.cmp(right)) => {
                Constant::Bool(holds)
            }
            Constant::Str(right)
                if op == BinaryOp::Add && left.len() + right.len() <= MAX_FOLDED_BYTES =>
            {
                Constant::Str([left.as_str(), right].concat().into())
            }
            _ => return None,
        };
        return Some(Ok(result));
    }
    let (left, right) = (left.number()?, right.number()?);
    if let Some(holds) = op.holds_for(left.compare(&right)) {
        return Some(Ok(Constant::Bool(holds)));
    }
    let bits = match (op, &left, &right) {
        (BinaryOp::Power, Number::Int(_) | Number::Big(_), &Number::Int(exponent)) => {
            left.bits().saturating_mul(exponent.try_into().unwrap_or(0))
        }
        _ => left.bits() + right.bits(),
    };
    (bits <= MAX_FOLDED_BITS).then(|| arithmetic::apply(op, left, right).map(Constant::Number))
}

pub(super) fn index(object: &Fact, index: &Fact, is_write: bool) -> Outcome {
    if object.types.contains(Types::MAP) {
        return Ok(Fact::ANY);
    }
    if !object.types.intersects(Types::ARRAY | Types::STRING) {
        return Err(format!("{} cannot be indexed", noun(object.types)));
    }
    if !index.types.intersects(Types::INTEGER) {
        return Err(format!("an index must be an integer, not {}", noun(index.types)));
    }
    let count = match &object.constant {
        Some(Constant::Str(text)) => Some(Number::Int(text.chars().count() as i64)),
        _ => None,
    };
    if let Some(index) = number(index)
        && (index.is_negative() || count.is_some_and(|count| index.compare(&count).is_ge()))
    {
        return Err(format!("index {} is out of range", arithmetic::show(&index)));
    }
    match object.types.contains(Types::ARRAY) {
        true => Ok(Fact::ANY),
        false if is_write => Err("a string cannot be changed; build a new one".to_owned()),
        false => Ok(Types::STRING.into()),
    }
}

pub(super) fn slice(object: &Fact, bounds: &[&Fact]) -> Outcome {
    for bound in bounds {
        if !bound.types.intersects(Types::INTEGER | Types::INFINITE) {
            return Err(format!("a slice's bound must be an integer, not {}", noun(bound.types)));
        }
        if number(bound).is_some_and(|bound| bound.is_negative()) {
            return Err(
                "a slice's bound cannot be negative; count from the end with `^`".to_owned()
            );
        }
    }
    match object.types & (Types::STRING | Types::ARRAY) {
        none if none.is_empty() => Err(format!("{} cannot be sliced", noun(object.types))),
        types => Ok(types.into()),
    }
}
