//! The machine numbers that a matrix may hold, read exactly or as floats.

use multiversion::multiversion;

use super::binary::WHOLE;
use super::exact::Number;

/// What a [`Matrix`](crate::Matrix) may hold: `f64`, `f32`, or an integer type of up to 64 bits.
pub trait Cost: Element {}

/// Since no other crate can name this trait, none can add a [`Cost`].
pub trait Element: Copy {
    /// Whether some of its values are no `f64`.
    const IS_WIDE: bool;
    const IS_SIGNED: bool;
    fn entries(slice: &[Self]) -> Entries<'_>;
    fn nearest(self) -> f64;
    fn number(self) -> Option<Number>;
    /// As `as` casts it, and whether that is exact.
    fn cast(self) -> (i64, bool);
}

macro_rules! elements {
    ($($case:ident: $element:ty, $is_wide:literal, $number:expr;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Entries<'a> {
            $($case(&'a [$element])),*
        }

        impl Entries<'_> {
            #[inline]
            pub fn number(&self, index: usize) -> Option<Number> {
                match self {
                    $(Entries::$case(slice) => slice[index].number()),*
                }
            }

            #[inline(always)]
            pub fn float(&self, index: usize, negated: bool) -> f64 {
                match self {
                    $(Entries::$case(slice) => at_most(slice[index], negated)),*
                }
            }

            /// `None` unless all are integers that fit.
            pub fn integers(&self) -> Option<Vec<i64>> {
                match self {
                    $(Entries::$case(slice) => integers(slice)),*
                }
            }

            pub fn floats(&self, first: usize, stride: usize, negated: bool, floats: &mut [f64]) {
                match self {
                    $(Entries::$case(slice) => convert(&slice[first..], stride, negated, floats)),*
                }
            }
        }

        $(
            impl Cost for $element {}

            impl Element for $element {
                const IS_WIDE: bool = $is_wide;
                const IS_SIGNED: bool = <$element>::MIN < 0 as $element;

                fn entries(slice: &[Self]) -> Entries<'_> {
                    Entries::$case(slice)
                }

                #[inline(always)]
                fn nearest(self) -> f64 {
                    self as f64
                }

                #[inline(always)]
                fn cast(self) -> (i64, bool) {
                    let whole = self as i64;
                    // The upper limit rounds to a float that is beyond it.
                    let is_in_range = (whole < 0) == (self.nearest() < 0.0) && whole != i64::MAX;
                    (whole, is_in_range & (whole as $element == self))
                }

                fn number(self) -> Option<Number> {
                    $number(self)
                }
            }
        )*
    };
}

elements! {
    F64: f64, false, of_float;
    F32: f32, false, of_float;
    I8: i8, false, of_integer;
    I16: i16, false, of_integer;
    I32: i32, false, of_integer;
    I64: i64, true, of_integer;
    U8: u8, false, of_integer;
    U16: u16, false, of_integer;
    U32: u32, false, of_integer;
    U64: u64, true, of_integer;
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn integers<T: Element>(entries: &[T]) -> Option<Vec<i64>> {
    let are_whole = |some: &[T]| some.iter().fold(true, |all, entry| all & entry.cast().1);
    let mut integers = Vec::new();
    for chunk in entries.chunks(1 << 10) {
        are_whole(chunk).then_some(())?;
        integers.reserve_exact(entries.len() - integers.len());
        integers.extend(chunk.iter().map(|entry| entry.cast().0));
    }
    Some(integers)
}

fn of_float(float: impl Into<f64>) -> Option<Number> {
    Number::from_binary(float.into())
}

fn of_integer(integer: impl Into<Number>) -> Option<Number> {
    Some(integer.into())
}

/// The cost of an entry, or a float just below it. One that is less than [`WHOLE`] in magnitude is always the cost itself.
#[inline(always)]
fn at_most<T: Element>(entry: T, negated: bool) -> f64 {
    let nearest = entry.nearest();
    let float = if negated && nearest != f64::INFINITY { -nearest } else { nearest };
    if !T::IS_WIDE || float.abs() < WHOLE || float == WHOLE {
        return float;
    }
    float - float.abs() * f64::EPSILON
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn convert<T: Element>(entries: &[T], stride: usize, negated: bool, floats: &mut [f64]) {
    if T::IS_WIDE && stride == 1 && convert_short(entries, negated, floats) {
        return;
    }
    let put = |(float, &entry): (&mut f64, &T)| *float = at_most(entry, negated);
    match stride {
        1 => floats.iter_mut().zip(entries).for_each(put),
        _ => floats.iter_mut().zip(entries.iter().step_by(stride)).for_each(put),
    }
}

/// The same for integers of under 51 bits, which become floats by an addition. Most processors have no cast from 64 bits in
/// vectors. Returns false if any is longer.
#[inline(always)]
fn convert_short<T: Element>(entries: &[T], negated: bool, floats: &mut [f64]) -> bool {
    const BIAS: u64 = 1 << (f64::MANTISSA_DIGITS - 2);
    // From here to its double, the last bit of a float is worth 1.
    const BASE: f64 = (2 * BIAS) as f64;
    let (bias, sign) = (if T::IS_SIGNED { BIAS } else { 0 }, if negated { -1.0 } else { 1.0 });
    let mut all_bits = 0;
    for (float, entry) in floats.iter_mut().zip(entries) {
        let biased = (entry.cast().0 as u64).wrapping_add(bias);
        all_bits |= biased;
        *float = sign * (f64::from_bits(BASE.to_bits() | biased) - (BASE + bias as f64));
    }
    all_bits < 2 * BIAS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_integer_is_read_as_itself_or_as_a_huge_float_below_it() {
        fn agrees<T: Element>(entries: [T; 2]) {
            for negated in [false, true] {
                let mut floats = [f64::NAN; 2];
                T::entries(&entries).floats(0, 1, negated, &mut floats);
                assert_eq!(floats, entries.map(|entry| at_most(entry, negated)));
                for (float, entry) in floats.into_iter().zip(entries) {
                    let (read, cost) = (of_float(float).unwrap(), entry.number().unwrap());
                    let cost = if negated { -cost } else { cost };
                    assert!(read == cost || (read < cost && float.abs() >= WHOLE), "{cost}");
                }
            }
        }
        for bits in 0..64 {
            for near in [-2, -1, 0, 1, 2, 3, 4].map(|off| (1_u64 << bits).wrapping_add_signed(off))
            {
                for whole in [near, near.wrapping_neg()] {
                    agrees([3, whole]);
                    agrees([whole as i64, -3]);
                }
            }
        }
    }
}
