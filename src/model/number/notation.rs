//! The float that is nearest to an exact number.

use super::exact::Number;

/// Which number a float stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// The decimal that it prints as.
    Decimal,
    /// The binary fraction that it stores.
    Binary,
}

impl Notation {
    /// A number beyond the range of normal floats stays as it is.
    pub fn nearest(self, number: &Number) -> Number {
        if self == Notation::Binary && number.as_float().is_some() {
            return number.clone();
        }
        let float = Some(number.to_f64()).filter(|float| float.is_normal());
        let nearest = float.and_then(|float| match self {
            Notation::Decimal => Number::try_from(float).ok(),
            Notation::Binary => Number::from_binary(float),
        });
        nearest.unwrap_or_else(|| number.clone())
    }
}

/// The floats that a problem's supplies came as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// `f64`.
    #[default]
    Double,
    /// `f32`.
    Single,
}
