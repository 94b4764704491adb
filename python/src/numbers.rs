//! Single numbers, from Python and back.

use std::fmt::LowerExp;

use clusterflow::Number;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBytes, PyFloat, PyInt, PyList, PyTuple, PyType};

static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static RATIONAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static NUMPY_BOOL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static NUMPY_FLOAT: PyOnceLock<Py<PyType>> = PyOnceLock::new();

/// What an array holds in one place.
pub enum Entry {
    Exact(Number),
    Float(Number),
    Infinity,
    MinusInfinity,
    Faulty(Box<Fault>),
}

/// Why an entry cannot be used. A cause goes on from the entry's name.
pub enum Fault {
    Value(String),
    Type(String),
    Raised(PyErr),
}

impl Fault {
    pub fn value(cause: impl ToString) -> Box<Fault> {
        Box::new(Fault::Value(cause.to_string()))
    }
}

/// Which number a float stands for.
#[derive(Clone, Copy)]
pub enum Notation {
    /// The decimal that it prints as.
    Decimal,
    /// The binary fraction that it stores.
    Binary,
}

impl Entry {
    #[inline]
    pub fn of_float(float: impl Into<f64> + LowerExp + Copy, notation: Notation) -> Entry {
        let number = match notation {
            Notation::Binary => Number::from_binary(float.into()),
            Notation::Decimal => format!("{float:e}").parse().ok(),
        };
        number.map_or_else(|| Entry::not_finite(float.into()), Entry::Float)
    }

    fn not_finite(float: f64) -> Entry {
        match float {
            f64::INFINITY => Entry::Infinity,
            f64::NEG_INFINITY => Entry::MinusInfinity,
            _ => Entry::Faulty(Fault::value("is NaN")),
        }
    }

    pub fn of_object(object: &Bound<PyAny>, notation: Notation) -> Entry {
        if let Ok(float) = object.cast::<PyFloat>() {
            return Entry::of_float(float.value(), notation);
        }
        Entry::of_other(object, notation)
            .unwrap_or_else(|error| Entry::Faulty(Box::new(Fault::Raised(error))))
    }

    fn of_other(object: &Bound<PyAny>, notation: Notation) -> PyResult<Entry> {
        let is = |kind: &PyOnceLock<Py<PyType>>, module, name| {
            object.is_instance(kind.import(object.py(), module, name)?)
        };
        Ok(if object.is_instance_of::<PyInt>() {
            Entry::Exact(integer(object)?)
        } else if is(&RATIONAL, "numbers", "Rational")? {
            Entry::Exact(quotient((object.getattr("numerator")?, object.getattr("denominator")?))?)
        } else if is(&NUMPY_BOOL, "numpy", "bool_")? {
            Entry::Exact(u8::from(object.is_truthy()?).into())
        } else if is(&DECIMAL, "decimal", "Decimal")? {
            Entry::as_printed(object, Entry::Exact)?
        } else if is(&NUMPY_FLOAT, "numpy", "floating")? {
            match (Entry::as_printed(object, Entry::Float)?, notation) {
                (Entry::Float(_), Notation::Binary) => {
                    Entry::Float(quotient(object.call_method0("as_integer_ratio")?.extract()?)?)
                }
                (entry, _) => entry,
            }
        } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            Entry::Faulty(Fault::value("is a list, so the array is ragged"))
        } else {
            let cause = format!("is of type {}, not a real number", object.get_type().name()?);
            Entry::Faulty(Box::new(Fault::Type(cause)))
        })
    }

    fn as_printed(object: &Bound<PyAny>, finite: fn(Number) -> Entry) -> PyResult<Entry> {
        let text = object.str()?.to_string();
        Ok(match (text.parse(), text.parse::<f64>()) {
            (Ok(number), _) => finite(number),
            (_, Ok(float)) if !text.contains(|c: char| c.is_ascii_digit()) => {
                Entry::not_finite(float)
            }
            (Err(cause), _) => Entry::Faulty(Fault::value(cause)),
        })
    }
}

fn integer(object: &Bound<PyAny>) -> PyResult<Number> {
    if let Ok(small) = object.extract::<i64>() {
        return Ok(small.into());
    }
    let whole = object.call_method0("__index__")?;
    let length = whole.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    let signed = [("signed", true)].into_py_dict(object.py())?;
    let bytes = whole.call_method("to_bytes", (length, "little"), Some(&signed))?;
    Ok(Number::from_le_bytes(bytes.extract()?))
}

fn quotient((above, below): (Bound<PyAny>, Bound<PyAny>)) -> PyResult<Number> {
    let quotient = integer(&above)?.checked_div(&integer(&below)?);
    quotient.ok_or_else(|| pyo3::exceptions::PyZeroDivisionError::new_err("a fraction over zero"))
}

/// An `int` or a `Fraction`.
pub fn exactly(py: Python, number: &Number) -> PyResult<Py<PyAny>> {
    if let Some(small) = number.to_i64() {
        return small.into_py_any(py);
    }
    py.check_signals()?;
    let signed = [("signed", true)].into_py_dict(py)?;
    let integer = |bytes: &[u8]| {
        py.get_type::<PyInt>().call_method(
            "from_bytes",
            (PyBytes::new(py, bytes), "little"),
            Some(&signed),
        )
    };
    let [above, below] = number.to_le_bytes();
    let (above, below) = (integer(&above)?, integer(&below)?);
    if below.eq(1)? {
        return Ok(above.unbind());
    }
    Ok(FRACTION.import(py, "fractions", "Fraction")?.call1((above, below))?.unbind())
}
