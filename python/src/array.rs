//! A numpy array of any layout and any type of number, read where it lies.

use numpy::{PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::numbers::{Entry, Notation};

pub struct Array<'py> {
    /// The argument that it was given as.
    pub name: &'static str,
    pub shape: Vec<usize>,
    typed: Box<dyn Typed + 'py>,
}

pub type Entries<'a> = Box<dyn ExactSizeIterator<Item = Entry> + 'a>;

trait Typed {
    /// Row by row.
    fn entries(&self, notation: Notation) -> Entries<'_>;

    /// Whether it is what numpy makes of integers and infinities.
    fn is_whole_but_for_infinity(&self) -> bool {
        false
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Typed for PyReadonlyArrayDyn<'_, $integer> {
            fn entries(&self, _: Notation) -> Entries<'_> {
                Box::new(self.as_array().into_iter().map(|&integer| Entry::Exact(integer.into())))
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, u8, u16, u32, u64);

macro_rules! floats {
    ($($float:ty),*) => {$(
        impl Typed for PyReadonlyArrayDyn<'_, $float> {
            fn entries(&self, notation: Notation) -> Entries<'_> {
                Box::new(self.as_array().into_iter().map(move |&float| Entry::of_float(float, notation)))
            }

            fn is_whole_but_for_infinity(&self) -> bool {
                let floats = self.as_array();
                floats.iter().any(|float| float.is_infinite()) && floats.iter().all(|float| float.trunc() == *float)
            }
        }
    )*};
}
floats!(f32, f64);

impl Typed for PyReadonlyArrayDyn<'_, Py<PyAny>> {
    fn entries(&self, notation: Notation) -> Entries<'_> {
        // An object's own methods could take it out of the array.
        let entry =
            move |object: &Py<PyAny>| Entry::of_object(&object.bind(self.py()).clone(), notation);
        Box::new(self.as_array().into_iter().map(entry))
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
        as_one_of!(i64, f64, Py<PyAny>, i32, f32, u8, u16, u32, u64, i8, i16);
        Err(PyTypeError::new_err(format!("{name} holds {}, not real numbers", array.dtype())))
    }

    pub fn entries(&self, notation: Notation) -> Entries<'_> {
        self.typed.entries(notation)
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
