//! Exact numbers as whole counts of one unit.

use std::fmt::Display;

use dashu_base::DivRem;
use dashu_int::{IBig, UBig};

use crate::Exact;
use crate::kernel::{Fault, Number};

/// The integers that a [`Checker`](super::Checker) keeps.
pub trait Count:
    Number + Default + Display + From<i64> + TryFrom<IBig> + Into<IBig> + Send + Sync + 'static
{
}

impl Count for i64 {}
impl Count for i128 {}
impl Count for IBig {}

/// What the numbers of a problem are multiplied by. Any that make them whole will do.
#[derive(Clone, Debug)]
pub struct Scales {
    /// For supplies, bounds and flows. It is not 0.
    pub amounts: UBig,
    /// For costs and potentials. It is not 0.
    pub costs: UBig,
}

/// The number times the scale, if that is whole and fits.
#[inline]
pub fn counted<N: Count>(number: &Exact, scale: &UBig) -> Result<N, Fault<N>> {
    match number.as_small() {
        Some(small) if small == 0 || scale.is_one() => Ok(small.into()),
        _ => {
            let fraction = number.big();
            let (count, rest) = (fraction.numerator() * scale).div_rem(fraction.denominator());
            N::try_from(count).ok().filter(|_| rest.is_zero()).ok_or(Fault::Overflow)
        }
    }
}
