//! A numpy array of any layout and any type of number, read where it lies.

use numpy::ndarray::iter::Iter;
use numpy::{Element, Ix1, PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::numbers::{Entry, Notation};
use crate::reserve;

pub struct Array<'py> {
    /// The argument that it was given as.
    pub name: &'static str,
    pub shape: Vec<usize>,
    typed: Box<dyn Typed + 'py>,
}

/// Entries of the usual types that lie side by side.
#[derive(Clone, Copy)]
pub enum Plain<'a> {
    Int64(&'a [i64]),
    Int32(&'a [i32]),
    Float64(&'a [f64]),
    Float32(&'a [f32]),
}

/// The usual lists have a case each, so that reading them takes no call for an entry.
pub enum Entries<'a> {
    Int64(Iter<'a, i64, Ix1>),
    Int32(Iter<'a, i32, Ix1>),
    Float64(Iter<'a, f64, Ix1>, Notation),
    Other(Box<dyn Iterator<Item = Entry> + 'a>),
}

impl Iterator for Entries<'_> {
    type Item = Entry;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry> {
        match self {
            Entries::Int64(integers) => Some(Entry::Exact((*integers.next()?).into())),
            Entries::Int32(integers) => Some(Entry::Exact((*integers.next()?).into())),
            Entries::Float64(floats, notation) => Some(Entry::of_float(*floats.next()?, *notation)),
            Entries::Other(entries) => entries.next(),
        }
    }
}

fn list<'a, T: Element>(array: &'a PyReadonlyArrayDyn<T>) -> Option<Iter<'a, T, Ix1>> {
    Some(array.as_array().into_dimensionality().ok()?.into_iter())
}

trait Typed {
    /// Row by row.
    fn entries(&self, notation: Notation) -> Entries<'_>;

    fn plain(&self) -> Option<Plain<'_>> {
        None
    }

    /// Whether it is what numpy makes of integers and infinities.
    fn is_whole_but_for_infinity(&self) -> bool {
        false
    }
}

macro_rules! integers {
    ($($integer:ty $(as $case:ident)?),*) => {$(
        impl Typed for PyReadonlyArrayDyn<'_, $integer> {
            fn entries(&self, _: Notation) -> Entries<'_> {
                $(if let Some(list) = list(self) {
                    return Entries::$case(list);
                })?
                let integers = self.as_array().into_iter();
                Entries::Other(Box::new(integers.map(|&integer| Entry::Exact(integer.into()))))
            }

            $(fn plain(&self) -> Option<Plain<'_>> {
                self.as_array().to_slice().map(Plain::$case)
            })?
        }
    )*};
}
integers!(i8, i16, i32 as Int32, i64 as Int64, u8, u16, u32, u64);

macro_rules! floats {
    ($($float:ty: $plain:path $(, $case:path)?);*) => {$(
        impl Typed for PyReadonlyArrayDyn<'_, $float> {
            fn entries(&self, notation: Notation) -> Entries<'_> {
                $(if let Some(list) = list(self) {
                    return $case(list, notation);
                })?
                let floats = self.as_array().into_iter();
                Entries::Other(Box::new(floats.map(move |&float| Entry::of_float(float, notation))))
            }

            fn plain(&self) -> Option<Plain<'_>> {
                self.as_array().to_slice().map($plain)
            }

            fn is_whole_but_for_infinity(&self) -> bool {
                let floats = self.as_array();
                floats.iter().any(|float| float.is_infinite()) && floats.iter().all(|float| float.trunc() == *float)
            }
        }
    )*};
}
floats!(f32: Plain::Float32; f64: Plain::Float64, Entries::Float64);

impl Typed for PyReadonlyArrayDyn<'_, Py<PyAny>> {
    fn entries(&self, notation: Notation) -> Entries<'_> {
        // An object's own methods could take it out of the array.
        let entry =
            move |object: &Py<PyAny>| Entry::of_object(&object.bind(self.py()).clone(), notation);
        Entries::Other(Box::new(self.as_array().into_iter().map(entry)))
    }
}

impl<'py> Array<'py> {
    pub fn new(name: &'static str, array: &Bound<'py, PyUntypedArray>) -> PyResult<Array<'py>> {
        macro_rules! as_one_of {
            ($($element:ty),*) => {$(
                if let Ok(typed) = array.extract::<PyReadonlyArrayDyn<$element>>() {
                    return Ok(Array { name, shape: array.shape().to_vec(), typed: Box::new(typed) });
                }
            )*};
        }
        reserve::ensure()?;
        as_one_of!(i64, f64, Py<PyAny>, i32, f32, u8, u16, u32, u64, i8, i16);
        Err(PyTypeError::new_err(format!("{name} holds {}, not real numbers", array.dtype())))
    }

    pub fn entries(&self, notation: Notation) -> Entries<'_> {
        self.typed.entries(notation)
    }

    pub fn plain(&self) -> Option<Plain<'_>> {
        self.typed.plain()
    }

    pub fn is_whole_but_for_infinity(&self) -> bool {
        self.typed.is_whole_but_for_infinity()
    }

    /// An entry's name, such as `costs[2, 0]`.
    pub fn place(&self, index: usize) -> String {
        match self.shape[..] {
            [_, columns] => format!("{}[{}, {}]", self.name, index / columns, index % columns),
            [] => self.name.to_owned(),
            _ => format!("{}[{index}]", self.name),
        }
    }
}
