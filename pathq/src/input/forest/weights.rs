//! Weights as they are read, in the narrowest type that holds all of them exactly.
//!
//! ```text
//! i16 -> i32 -> i64 -> u64     each step only when a weight needs it
//!   `------`------`------`---> f64
//! ```

use bp_tree::Parentheses;

use crate::input::error::fault;
use crate::input::{AnyTree, InputError, Number};
use crate::{TreeError, Weight, WeightedTree};

pub(crate) enum Weights {
    I16(Vec<i16>),
    I32(Vec<i32>),
    I64(Vec<i64>),
    U64(Vec<u64>),
    F64(Vec<f64>),
}

/// Evaluates `$body` with `$values` bound to the vector, whatever its type.
macro_rules! with_values {
    ($weights:expr, $values:ident => $body:expr) => {
        match $weights {
            Weights::I16($values) => $body,
            Weights::I32($values) => $body,
            Weights::I64($values) => $body,
            Weights::U64($values) => $body,
            Weights::F64($values) => $body,
        }
    };
}

impl Default for Weights {
    fn default() -> Self {
        Self::I16(Vec::new())
    }
}

impl Weights {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        with_values!(self, values => values.len())
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Number {
        match self {
            Self::I16(values) => Number::Integer(values[index].into()),
            Self::I32(values) => Number::Integer(values[index].into()),
            Self::I64(values) => Number::Integer(values[index].into()),
            Self::U64(values) => Number::Integer(values[index].into()),
            Self::F64(values) => Number::Float(values[index]),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, weight: Number) -> Result<(), InputError> {
        if self.try_push(weight).is_some() { Ok(()) } else { self.widen(weight) }
    }

    #[inline(always)]
    fn try_push(&mut self, weight: Number) -> Option<()> {
        match (self, weight) {
            (Self::I16(values), Number::Integer(value)) => values.push(value.try_into().ok()?),
            (Self::I32(values), Number::Integer(value)) => values.push(value.try_into().ok()?),
            (Self::I64(values), Number::Integer(value)) => values.push(value.try_into().ok()?),
            (Self::U64(values), Number::Integer(value)) => values.push(value.try_into().ok()?),
            (Self::F64(values), Number::Integer(value)) => {
                // The cast back saturates, so it would hide that `i128::MAX` was rounded.
                let is_exact = |&float: &f64| float as i128 == value && value != i128::MAX;
                values.push(Some(value as f64).filter(is_exact)?);
            }
            (Self::F64(values), Number::Float(value)) => values.push(value),
            (_, Number::Float(_)) => return None,
        }
        Some(())
    }

    /// Moves to the first type that holds `weight` and all before it. There are at most four moves.
    #[cold]
    fn widen(&mut self, weight: Number) -> Result<(), InputError> {
        let mut misfit = weight;
        for mut wider in
            [Self::I32(vec![]), Self::I64(vec![]), Self::U64(vec![]), Self::F64(vec![])]
        {
            let all = (0..self.len()).map(|index| self.get(index));
            match all.chain([weight]).find(|&weight| wider.try_push(weight).is_none()) {
                Some(found) => misfit = found,
                None => {
                    *self = wider;
                    return Ok(());
                }
            }
        }
        Err(fault!(
            Weight,
            "no 64-bit type holds the integer {misfit} exactly along with the negative or decimal \
             weights; append e0 to have it rounded"
        ))
    }

    /// A number that orders as the weight at `index` does among these.
    #[inline]
    pub(crate) fn key(&self, index: usize) -> u64 {
        fn key_of(weight: impl Weight) -> u64 {
            weight.key()
        }
        match self {
            Self::I16(values) => key_of(i64::from(values[index])),
            Self::I32(values) => key_of(i64::from(values[index])),
            Self::I64(values) => key_of(values[index]),
            Self::U64(values) => key_of(values[index]),
            Self::F64(values) => key_of(values[index]),
        }
    }

    /// The weights at `indices`, with 0 for an index past the end.
    pub(crate) fn gather(&self, indices: impl Iterator<Item = usize>) -> Self {
        fn pick<T: Copy + Default>(values: &[T], indices: impl Iterator<Item = usize>) -> Vec<T> {
            indices.map(|index| values.get(index).copied().unwrap_or_default()).collect()
        }
        match self {
            Self::I16(values) => Self::I16(pick(values, indices)),
            Self::I32(values) => Self::I32(pick(values, indices)),
            Self::I64(values) => Self::I64(pick(values, indices)),
            Self::U64(values) => Self::U64(pick(values, indices)),
            Self::F64(values) => Self::F64(pick(values, indices)),
        }
    }

    /// Gives the roots the weight of some edge, so that they add no distinct weight of their own.
    pub(crate) fn blank_roots(&mut self, shape: &Parentheses) {
        let Some(edge) = shape.depths().position(|depth| depth > 0) else { return };
        for (root, _) in shape.depths().enumerate().filter(|&(_, depth)| depth == 0) {
            with_values!(&mut *self, values => values[root] = values[edge]);
        }
    }

    /// The tree that has these weights in preorder.
    pub(crate) fn into_tree(self, shape: Parentheses) -> Result<AnyTree, TreeError> {
        fn whole<T: Copy + Into<i64>>(
            shape: Parentheses,
            values: &[T],
        ) -> Result<AnyTree, TreeError> {
            let values = values.iter().map(|&value| value.into());
            if values.clone().fold(0, |signs, value: i64| signs | value) < 0 {
                WeightedTree::new(shape, values).map(AnyTree::Signed)
            } else {
                WeightedTree::new(shape, values.map(i64::cast_unsigned)).map(AnyTree::Unsigned)
            }
        }
        match &self {
            Self::I16(values) => whole(shape, values),
            Self::I32(values) => whole(shape, values),
            Self::I64(values) => whole(shape, values),
            Self::U64(values) => {
                WeightedTree::new(shape, values.iter().copied()).map(AnyTree::Unsigned)
            }
            Self::F64(values) => {
                WeightedTree::new(shape, values.iter().copied()).map(AnyTree::Float)
            }
        }
    }
}
