//! Random numbers of each type that the kernel is compiled for.

use std::fmt::Debug;

use clusterflow_invariants::Exact;
use clusterflow_invariants::kernel::Number;
use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use crate::words::Words;

pub trait Drawn: Number + From<i64> + Debug + Words {
    const NAME: &str;

    /// One that is at the edge of what the type can hold, or that floats get wrong.
    fn awkward(rng: &mut Rng) -> Self;

    /// This number, or one that is hard to tell from it.
    fn near(&self, rng: &mut Rng) -> Self {
        self.sum(&rng.i64(-1..=1).into())
    }

    // Where these overflow, any number will do: the kernel will meet the same overflow.
    fn sum(&self, other: &Self) -> Self {
        Self::plus(self, other).unwrap_or(self.clone())
    }

    fn difference(&self, other: &Self) -> Self {
        Self::minus(self, other).unwrap_or(self.clone())
    }

    fn product(&self, other: &Self) -> Self {
        Self::times(self, other).unwrap_or(self.clone())
    }

    fn opposite(&self) -> Self {
        Self::zero().difference(self)
    }

    fn size(&self) -> Self {
        self.opposite().max(self.clone())
    }
}

/// The greatest or the least `i128`, shifted right, and moved a little toward 0.
fn edge(shift: u32, rng: &mut Rng) -> i128 {
    let step = rng.i128(0..3);
    if rng.bool() { (i128::MAX >> shift) - step } else { (i128::MIN >> shift) + step }
}

impl Drawn for i64 {
    const NAME: &str = "i64";

    fn awkward(rng: &mut Rng) -> i64 {
        edge([64, 64, 65, 66, 95, 96][rng.usize(..6)], rng) as i64
    }
}

impl Drawn for i128 {
    const NAME: &str = "i128";

    fn awkward(rng: &mut Rng) -> i128 {
        edge([0, 0, 1, 2, 63, 64][rng.usize(..6)], rng)
    }
}

impl Drawn for IBig {
    const NAME: &str = "IBig";

    fn awkward(rng: &mut Rng) -> IBig {
        i128::awkward(rng).into()
    }
}

impl Drawn for Exact {
    const NAME: &str = "Exact";

    fn awkward(rng: &mut Rng) -> Exact {
        let digits = rng.i64(-30..=30);
        let float = |value: f64| Exact::binary(value).expect("it is finite");
        match rng.u8(0..40) {
            0 => {
                float([f64::MAX, -1e300, 1e-300, f64::MIN_POSITIVE, -5e-324, -0.0][rng.usize(..6)])
            }
            1..3 => Exact::decimal(rng.i64(..) >> rng.u32(..64), rng.i16(-70..30)),
            3..6 => i64::awkward(rng).into(),
            6..8 => RBig::from(i128::awkward(rng)).into(),
            8..14 => &Exact::from(digits) / &rng.i64(1..8).into(),
            14..26 => float(digits as f64 / 10.0),
            _ => Exact::decimal(digits, -1),
        }
    }

    /// `glance` looks only at floats, decimals and small integers. So a sum is rounded back to one of those.
    fn near(&self, rng: &mut Rng) -> Exact {
        let ratio: RBig = self.to_string().parse().expect("it is a fraction");
        let mut float = ratio.to_f64().value();
        let scaled = (float * 1e6).round();
        if rng.bool() && scaled.abs() < 1e15 {
            return Exact::decimal(scaled as i64, -6);
        }
        let step = if rng.bool() { f64::next_up } else { f64::next_down };
        for _ in 0..[0, 0, 1, 2, 16, 64][rng.usize(..6)] {
            float = step(float);
        }
        Exact::binary(float).unwrap_or(self.clone())
    }
}

/// The numbers of one case.
pub struct Dice<'a> {
    pub rng: &'a mut Rng,
    /// The share that are awkward.
    pub awkward: f64,
}

impl Dice<'_> {
    pub fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    pub fn number<N: Drawn>(&mut self) -> N {
        if self.rng.f64() < self.awkward {
            N::awkward(self.rng)
        } else {
            self.rng.i64(-4..=4).into()
        }
    }

    pub fn size<N: Drawn>(&mut self) -> N {
        self.number::<N>().size()
    }

    pub fn positive<N: Drawn>(&mut self) -> N {
        Some(self.size()).filter(|size| *size > N::zero()).unwrap_or(N::one())
    }
}
