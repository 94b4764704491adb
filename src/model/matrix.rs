//! A matrix of costs that is borrowed from the caller, and read a row at a time as floats.

use multiversion::multiversion;

use super::limits::MAX_NODES;
use super::{Error, Number, Unfit};

/// A matrix of costs, read where it lies, again and again during a solve.
///
/// A float stands for the binary fraction that it stores, and infinity forbids its pair.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a> {
    entries: Entries<'a>,
    shape: [usize; 2],
    by_columns: bool,
    /// Each cost is minus its entry, and either infinity forbids a pair.
    negated: bool,
    /// A cost whose float has the first magnitude has the second in its place.
    stand_in: Option<[f64; 2]>,
}

/// What a [`Matrix`] may hold: `f64`, `f32`, or an integer type of up to 64 bits.
pub trait Cost: Element {}

/// Since no other crate can name this trait, none can add a [`Cost`].
pub trait Element: Copy {
    /// Whether some of its values are no `f64`.
    const IS_WIDE: bool;
    fn entries(slice: &[Self]) -> Entries<'_>;
    fn nearest(self) -> f64;
    fn number(self) -> Option<Number>;
}

macro_rules! elements {
    ($($case:ident: $element:ty, $is_wide:literal, $number:expr;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Entries<'a> {
            $($case(&'a [$element])),*
        }

        impl Entries<'_> {
            #[inline]
fn number(&self, index: usize) -> Option<Number> {
                match self {
                    $(Entries::$case(slice) => slice[index].number()),*
                }
            }

            #[inline(always)]
fn float(&self, index: usize, negated: bool) -> f64 {
                match self {
                    $(Entries::$case(slice) => at_most(slice[index], negated)),*
                }
            }

            fn floats(&self, first: usize, stride: usize, negated: bool, floats: &mut [f64]) {
                match self {
                    $(Entries::$case(slice) => convert(&slice[first..], stride, negated, floats)),*
                }
            }
        }

        $(
            impl Cost for $element {}

            impl Element for $element {
                const IS_WIDE: bool = $is_wide;

                fn entries(slice: &[Self]) -> Entries<'_> {
                    Entries::$case(slice)
                }

                #[inline(always)]
                fn nearest(self) -> f64 {
                    self as f64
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

fn of_float(float: impl Into<f64>) -> Option<Number> {
    Number::from_binary(float.into())
}

fn of_integer(integer: impl Into<Number>) -> Option<Number> {
    Some(integer.into())
}

/// The cost of an entry if that is a float, and otherwise a float just below it.
#[inline(always)]
fn at_most<T: Element>(entry: T, negated: bool) -> f64 {
    const ROUNDED: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let nearest = entry.nearest();
    let float = if negated && nearest != f64::INFINITY { -nearest } else { nearest };
    if T::IS_WIDE && float.abs() >= ROUNDED { float - float.abs() * f64::EPSILON } else { float }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn convert<T: Element>(entries: &[T], stride: usize, negated: bool, floats: &mut [f64]) {
    let put = |(float, &entry): (&mut f64, &T)| *float = at_most(entry, negated);
    match stride {
        1 => floats.iter_mut().zip(entries).for_each(put),
        _ => floats.iter_mut().zip(entries.iter().step_by(stride)).for_each(put),
    }
}

#[inline(always)]
fn stood_in(float: f64, [given, other]: [f64; 2]) -> f64 {
    if float.abs() == given { other.copysign(float) } else { float }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn stand_in(floats: &mut [f64], magnitudes: [f64; 2]) {
    floats.iter_mut().for_each(|float| *float = stood_in(*float, magnitudes));
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn copy_with_stand_in(given: &[f64], magnitudes: [f64; 2], floats: &mut [f64]) {
    floats.iter_mut().zip(given).for_each(|(float, &given)| *float = stood_in(given, magnitudes));
}

impl<'a> Matrix<'a> {
    /// A matrix of `[rows, columns]` whose entries are listed row after row, as in C and numpy.
    ///
    /// # Errors
    /// If there are more or fewer entries, or the shape is beyond the [limit](crate::limits) for nodes.
    pub fn by_rows<T: Cost>(entries: &'a [T], shape: [usize; 2]) -> Result<Matrix<'a>, Error> {
        let ([rows, columns], count) = (shape, entries.len());
        if rows.checked_mul(columns) != Some(count) {
            return Err(Error::Invalid(format!(
                "{count} costs are not a matrix of {rows} by {columns}"
            )));
        }
        if rows.saturating_add(columns) > MAX_NODES {
            return Err(Error::Invalid(format!(
                "a matrix has at most {MAX_NODES} rows and columns"
            )));
        }
        Ok(Matrix {
            entries: T::entries(entries),
            shape,
            by_columns: false,
            negated: false,
            stand_in: None,
        })
    }

    /// The same for entries that are listed column after column, as in Fortran and nalgebra.
    ///
    /// # Errors
    /// As for [`by_rows`](Self::by_rows).
    pub fn by_columns<T: Cost>(entries: &'a [T], shape: [usize; 2]) -> Result<Matrix<'a>, Error> {
        Ok(Matrix { by_columns: true, ..Matrix::by_rows(entries, shape)? })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    /// The same entries, with rows for columns.
    #[must_use]
    pub fn transposed(&self) -> Matrix<'a> {
        let [rows, columns] = self.shape;
        Matrix { shape: [columns, rows], by_columns: !self.by_columns, ..*self }
    }

    pub(crate) fn negated(&self) -> Matrix<'a> {
        Matrix { negated: !self.negated, ..*self }
    }

    pub(crate) fn with_stand_in(&self, magnitudes: [f64; 2]) -> Matrix<'a> {
        Matrix { stand_in: Some(magnitudes), ..*self }
    }

    pub(crate) fn is_by_columns(&self) -> bool {
        self.by_columns
    }

    /// The matrix or its transpose, whichever is stored by rows.
    pub(crate) fn as_stored(&self) -> Matrix<'a> {
        if self.by_columns { self.transposed() } else { *self }
    }

    #[inline]
    fn index(&self, [row, column]: [usize; 2]) -> usize {
        if self.by_columns { column * self.shape[0] + row } else { row * self.shape[1] + column }
    }

    /// `None` if the pair is forbidden, or its entry invalid.
    #[inline]
    pub(crate) fn cost(&self, pair: [usize; 2]) -> Option<Number> {
        if let Some([_, lesser]) = self.stand_in
            && self.float(pair).abs() == lesser
        {
            return Number::from_binary(self.float(pair));
        }
        let number = self.entries.number(self.index(pair))?;
        Some(if self.negated { -number } else { number })
    }

    /// What [`row`](Self::row) has for this pair.
    #[inline(always)]
    pub(crate) fn float(&self, pair: [usize; 2]) -> f64 {
        let float = self.entries.float(self.index(pair), self.negated);
        self.stand_in.map_or(float, |magnitudes| stood_in(float, magnitudes))
    }

    /// Each cost of a row, rounded down to a float; infinity if it is forbidden.
    #[inline]
    pub(crate) fn row<'b>(&'b self, row: usize, buffer: &'b mut Vec<f64>) -> &'b [f64] {
        let ([rows, columns], first) = (self.shape, self.index([row, 0]));
        let stride = if self.by_columns { rows } else { 1 };
        match self.entries {
            _ if columns == 0 => &[],
            Entries::F64(floats) if stride == 1 && !self.negated => {
                let floats = &floats[first..][..columns];
                let Some(magnitudes) = self.stand_in else { return floats };
                buffer.resize(columns, 0.0);
                copy_with_stand_in(floats, magnitudes, buffer);
                buffer
            }
            entries => {
                buffer.resize(columns, 0.0);
                entries.floats(first, stride, self.negated, buffer);
                self.stand_in.into_iter().for_each(|magnitudes| stand_in(buffer, magnitudes));
                buffer
            }
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Unfit> {
        self.first_invalid()
            .map_or(Ok(()), |pair| Err(Unfit::Cost { pair, cost: self.float(pair) }))
    }

    /// The first pair in storage whose cost is NaN or minus infinity.
    pub(crate) fn first_invalid(&self) -> Option<[usize; 2]> {
        let (stored, mut buffer) = (self.as_stored(), Vec::new());
        let is_invalid = |float: &f64| float.is_nan() || *float == f64::NEG_INFINITY;
        (0..stored.shape[0]).find_map(|line| {
            let place = stored.row(line, &mut buffer).iter().position(is_invalid)?;
            Some(if self.by_columns { [place, line] } else { [line, place] })
        })
    }
}
