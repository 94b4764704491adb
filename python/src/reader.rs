//! Turns arrays into the lists that the library builds a problem from, with no copy between.
//!
//! Those lists cannot fail. So a list ends at its first faulty entry, and [`Reader::finish`] raises that.

use std::cell::{Cell, RefCell};

use clusterflow::limits::MAX_NODES;
use clusterflow::{Error, Number};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::array::{Array, Entries, Plain};
use crate::errors::raised;
use crate::numbers::{Entry, Fault, Notation};

/// Ctrl-C is looked for after this many entries.
const STRIDE: usize = 1 << 12;

pub struct Reader<'py> {
    py: Python<'py>,
    notation: Notation,
    pub has_floats: Cell<bool>,
    fault: RefCell<Option<PyErr>>,
}

impl<'py> Reader<'py> {
    pub fn new(py: Python<'py>, decimals: bool) -> Reader<'py> {
        let notation = if decimals { Notation::Decimal } else { Notation::Binary };
        Reader { py, notation, has_floats: false.into(), fault: None.into() }
    }

    pub fn numbers<'a>(&'a self, array: &'a Array) -> impl Iterator<Item = Number> + 'a {
        self.numbers_at(array, |index| array.place(index))
    }

    /// The same, where `place` names an entry by its index.
    pub fn numbers_at<'a>(
        &'a self,
        array: &'a Array,
        place: impl Fn(usize) -> String + 'a,
    ) -> impl Iterator<Item = Number> + 'a {
        self.list(
            array,
            place,
            #[inline(always)]
            |entry| self.finite(entry),
        )
    }

    /// The entries, if they can be copied as they lie: none is at fault, and any floats stand for what they store.
    pub fn plain<'a>(&self, array: &'a Array) -> Option<Plain<'a>> {
        let plain = array.plain()?;
        let are_finite = match plain {
            Plain::Int64(_) | Plain::Int32(_) => return Some(plain),
            Plain::Float64(all) => all.iter().fold(true, |are, float| are & float.is_finite()),
            Plain::Float32(all) => all.iter().fold(true, |are, float| are & float.is_finite()),
        };
        let is_plain =
            are_finite && matches!(self.notation, Notation::Binary) && array.shape != [0];
        self.has_floats.set(self.has_floats.get() | is_plain);
        is_plain.then_some(plain)
    }

    /// Numbers that are not negative.
    pub fn masses<'a>(&'a self, array: &'a Array) -> impl Iterator<Item = Number> + 'a {
        self.list(
            array,
            |index| array.place(index),
            #[inline(always)]
            |entry| match self.finite(entry)? {
                mass if mass < 0 => Err(Fault::value("is negative")),
                mass => Ok(mass),
            },
        )
    }

    /// `None` is unlimited.
    pub fn capacities<'a>(&'a self, array: &'a Array) -> impl Iterator<Item = Option<Number>> + 'a {
        self.capacities_at(array, |index| array.place(index))
    }

    /// The same, where `place` names an entry by its index.
    pub fn capacities_at<'a>(
        &'a self,
        array: &'a Array,
        place: impl Fn(usize) -> String + 'a,
    ) -> impl Iterator<Item = Option<Number>> + 'a {
        let is_whole = array.is_whole_but_for_infinity();
        self.list(
            array,
            place,
            #[inline(always)]
            move |entry| match entry {
                Entry::Infinity => Ok(None),
                Entry::Float(capacity) if is_whole => Ok(Some(capacity)),
                entry => self.finite(entry).map(Some),
            },
        )
    }

    /// `None` is a forbidden pair. Where the greatest total is best, minus infinity forbids one too.
    pub fn pair_costs<'a>(
        &'a self,
        array: &'a Array,
        place: impl Fn(usize) -> String + 'a,
        maximize: bool,
    ) -> impl Iterator<Item = Option<Number>> + 'a {
        self.list(
            array,
            place,
            #[inline(always)]
            move |entry| match entry {
                Entry::Infinity => Ok(None),
                Entry::MinusInfinity if maximize => Ok(None),
                entry => self.finite(entry).map(Some),
            },
        )
    }

    pub fn nodes<'a>(&'a self, array: &'a Array) -> impl Iterator<Item = usize> + 'a {
        self.list(
            array,
            |index| array.place(index),
            #[inline(always)]
            |entry| {
                let (Entry::Exact(number) | Entry::Float(number)) = entry else {
                    return Err(refused(entry));
                };
                let node = number.to_i64().and_then(|node| usize::try_from(node).ok());
                match node {
                    Some(node) if node < MAX_NODES => Ok(node),
                    _ => Err(no_node(number)),
                }
            },
        )
    }

    /// What the library made of the lists, unless one of them had a fault.
    pub fn finish<T>(&self, built: Result<T, Error>) -> PyResult<T> {
        self.fault.take().map_or_else(|| built.map_err(raised), Err)
    }

    #[inline(always)]
    fn finite(&self, entry: Entry) -> Result<Number, Box<Fault>> {
        match entry {
            Entry::Exact(number) => Ok(number),
            Entry::Float(number) => {
                self.has_floats.set(true);
                Ok(number)
            }
            other => Err(refused(other)),
        }
    }

    fn list<'a, T>(
        &'a self,
        array: &'a Array,
        place: impl Fn(usize) -> String + 'a,
        convert: impl Fn(Entry) -> Result<T, Box<Fault>> + 'a,
    ) -> impl Iterator<Item = T> + 'a {
        let (entries, length) = (array.entries(self.notation), array.shape.iter().product());
        List { reader: self, entries, index: 0, length, place, convert }
    }

    #[cold]
    fn note(&self, place: String, fault: Fault) {
        self.fault.borrow_mut().get_or_insert(match fault {
            Fault::Value(cause) => PyValueError::new_err(format!("{place} {cause}")),
            Fault::Type(cause) => PyTypeError::new_err(format!("{place} {cause}")),
            Fault::Raised(error) => error,
        });
    }
}

#[cold]
fn refused(entry: Entry) -> Box<Fault> {
    match entry {
        Entry::Faulty(fault) => fault,
        Entry::MinusInfinity => Fault::value("is -inf, and must be finite"),
        _ => Fault::value("is inf, and must be finite"),
    }
}

#[cold]
fn no_node(number: Number) -> Box<Fault> {
    let shown =
        number.to_i128().map_or_else(|| format!("{:?}", number.to_f64()), |id| id.to_string());
    Fault::value(format!("is {shown}, but a node is a whole number from 0 to {}", MAX_NODES - 1))
}

/// It tells the length that it has if there is no fault, so that room for it is made once.
struct List<'a, P, C> {
    reader: &'a Reader<'a>,
    entries: Entries<'a>,
    index: usize,
    length: usize,
    place: P,
    convert: C,
}

impl<T, P: Fn(usize) -> String, C: Fn(Entry) -> Result<T, Box<Fault>>> Iterator for List<'_, P, C> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let (index, entry) = (self.index, self.entries.next()?);
        self.index += 1;
        let fault = match (self.convert)(entry) {
            Ok(item) if !index.is_multiple_of(STRIDE) => return Some(item),
            Ok(item) => match self.reader.py.check_signals() {
                Ok(()) => return Some(item),
                Err(error) => Fault::Raised(error),
            },
            Err(fault) => *fault,
        };
        self.reader.note((self.place)(index), fault);
        None
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.length - self.index, Some(self.length - self.index))
    }
}
