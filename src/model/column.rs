//! Lists of exact numbers that cost eight bytes an entry in the common case.

use std::borrow::Cow;

use clusterflow_invariants::Exact;

use super::number::{decimal, unit};
use super::unit::Unit;
use super::{Cost, Error, Int, Notation, Number, binary, memory};

/// A list of numbers, in a lean form that holds it.
#[derive(Clone, Debug)]
pub enum Column {
    /// This many zeros.
    Zeros(usize),
    /// Machine integers.
    Small(Vec<i64>),
    /// Integers that floats or decimals have been scaled to.
    Wide(Vec<i128>),
    /// Finite floats, at just the values that they store.
    Floats(Vec<f64>),
    /// Anything.
    Any(Vec<Number>),
}

impl Default for Column {
    fn default() -> Column {
        Column::Zeros(0)
    }
}

/// `None` unless each is converted. The default stands for 0.
fn whole_list<T: Default>(counts: &[i128], convert: impl Fn(i128) -> Option<T>) -> Option<Vec<T>> {
    let mut list = Vec::new();
    list.resize_with(counts.len(), T::default);
    for (item, &count) in list.iter_mut().zip(counts).filter(|&(_, &count)| count != 0) {
        *item = convert(count)?;
    }
    Some(list)
}

impl Column {
    /// So many steps of 2^−`places`, each as [`Unit::number`] gives it.
    pub fn of_steps(counts: Vec<i128>, places: usize, rounds: bool) -> Column {
        let quickly = match (rounds, places) {
            (true, _) => whole_list(&counts, |count| binary::nearest_to_steps(count, places))
                .map(Column::Floats),
            (false, 0) => whole_list(&counts, |count| i64::try_from(count).ok()).map(Column::Small),
            (false, _) => None,
        };
        quickly.unwrap_or_else(|| {
            let step = Unit::ONE.finer(places);
            counts.into_iter().map(|count| step.number(&count.into(), rounds)).collect()
        })
    }

    /// As `collect`, for a list that may be more than the memory holds.
    pub fn gathered(mut numbers: impl Iterator<Item = Number>) -> Result<Column, Error> {
        let expected = numbers.size_hint().0;
        let task = || format!("a list of {expected} numbers");
        memory::ensure((size_of::<i64>() * expected) as u64, task)?;
        let mut zeros = 0;
        let Some(first) =
            numbers.by_ref().inspect(|_| zeros += 1).find(|number| number.to_i64() != Some(0))
        else {
            return Ok(Column::Zeros(zeros));
        };
        let mut small = Vec::with_capacity(expected);
        small.resize(zeros - 1, 0);
        let mut next = Some(first);
        while let Some(value) = next.as_ref().and_then(Number::to_i64) {
            small.push(value);
            next = numbers.next();
        }
        let Some(wide) = next else { return Ok(Column::Small(small)) };

        memory::ensure((size_of::<Number>() * expected) as u64, task)?;
        let mut any = match beyond_integers(small, wide, &mut numbers) {
            Column::Any(any) => any,
            floats => return Ok(floats),
        };
        let (mut heap, mut growth) = (0, memory::Growth::default());
        for number in numbers {
            heap += number.heap_bytes();
            growth.to(heap, task)?;
            any.push(number);
        }
        Ok(Column::Any(any))
    }

    /// Machine numbers, of which a float stands for its binary value; `None` if one is not finite.
    pub fn of_machine_numbers<T: Cost>(numbers: &[T]) -> Result<Option<Column>, Error> {
        let bytes = size_of::<f64>() * numbers.len();
        memory::ensure(bytes as u64, || format!("a list of {} numbers", numbers.len()))?;
        if let Some(integers) = T::entries(numbers).integers() {
            return Ok(Some(Column::Small(integers)));
        }
        if T::IS_WIDE {
            return Column::gathered(numbers.iter().filter_map(|number| number.number())).map(Some);
        }
        let mut are_finite = true;
        // The sum turns −0 into 0.
        let float = |number: &T| {
            are_finite &= number.nearest().is_finite();
            number.nearest() + 0.0
        };
        let floats = numbers.iter().map(float).collect();
        Ok(are_finite.then_some(Column::Floats(floats)))
    }

    pub fn of_integers<N: Int>(values: &[N]) -> Column {
        let small = |value: &N| value.to_i128().and_then(|value| i64::try_from(value).ok());
        match values.iter().all(|value| small(value).is_some()) {
            true => Column::Small(values.iter().map(|value| small(value).unwrap_or(0)).collect()),
            false => Column::Any(values.iter().map(N::to_number).collect()),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Column::Zeros(len) => *len,
            Column::Small(values) => values.len(),
            Column::Wide(values) => values.len(),
            Column::Floats(values) => values.len(),
            Column::Any(values) => values.len(),
        }
    }

    #[inline]
    pub fn at(&self, index: usize) -> Number {
        match self {
            Column::Zeros(_) => Number::ZERO,
            Column::Small(values) => values[index].into(),
            Column::Wide(values) => values[index].into(),
            Column::Floats(values) => Number::from_binary(values[index]).unwrap_or_default(),
            Column::Any(values) => values[index].clone(),
        }
    }

    /// The same number as a float, where that takes no work to see.
    #[inline(always)]
    pub fn float(&self, index: usize) -> Option<f64> {
        match self {
            Column::Floats(values) => Some(values[index]),
            Column::Small(values) => binary::from_integer(values[index])
                .or_else(|| binary::from_any_integer(values[index])),
            _ => self.at(index).as_any_float(),
        }
    }

    /// `None` unless each number is a float.
    pub fn floats(&self) -> Option<Cow<'_, [f64]>> {
        match self {
            Column::Floats(values) => Some(values.into()),
            _ => (0..self.len()).map(|index| self.float(index)).collect(),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Number> + '_ {
        (0..self.len()).map(|index| self.at(index))
    }

    /// An entry as the checks take it.
    #[inline(always)]
    pub fn exact(&self, index: usize) -> Exact {
        match self {
            Column::Zeros(_) => Exact::ZERO,
            Column::Small(values) => values[index].into(),
            Column::Wide(values) => Number::from(values[index]).to_exact(),
            Column::Floats(values) => Exact::binary(values[index]).expect("it is finite"),
            Column::Any(values) => values[index].to_exact(),
        }
    }

    /// `None` unless the numbers are kept as machine integers. If they are all zero, none may be listed.
    pub fn listed(&self) -> Option<&[i64]> {
        match self {
            Column::Zeros(_) => Some(&[]),
            Column::Small(values) => Some(values),
            Column::Wide(_) | Column::Floats(_) | Column::Any(_) => None,
        }
    }

    /// Whether it is plainly a list of floats already.
    pub fn is_rounded(&self, notation: Notation) -> bool {
        match self.listed() {
            Some(integers) => integers.iter().all(|&whole| binary::from_integer(whole).is_some()),
            None => notation == Notation::Binary && matches!(self, Column::Floats(_)),
        }
    }

    /// Takes away the entries from `len` on, and returns them.
    pub fn split_off(&mut self, len: usize) -> Column {
        let rest = (len..self.len()).map(|index| self.at(index)).collect();
        self.truncate(len);
        rest
    }

    pub fn sum(&self) -> Number {
        match self {
            // Fewer than 2^64 terms cannot overflow.
            Column::Small(values) => {
                values.iter().map(|&value| i128::from(value)).sum::<i128>().into()
            }
            Column::Wide(values) => {
                let sum = values.iter().try_fold(0_i128, |sum, &value| sum.checked_add(value));
                sum.map_or_else(|| self.iter().sum(), Number::from)
            }
            Column::Zeros(_) => Number::ZERO,
            Column::Floats(values) => unit::sum_of_floats(values),
            Column::Any(_) => self.iter().sum(),
        }
    }

    /// The sum of the products with `other`. A long sum of big numbers calls `poll` on its way.
    pub fn dot<E>(&self, other: &Column, poll: impl Fn() -> Result<(), E>) -> Result<Number, E> {
        if let (Column::Small(these), Column::Small(those)) = (self, other) {
            let mut products =
                these.iter().zip(those).map(|(&a, &b)| i128::from(a) * i128::from(b));
            if let Some(sum) = products.try_fold(0, i128::checked_add) {
                return Ok(sum.into());
            }
        }
        let factors = other.iter().enumerate().filter(|(_, factor)| *factor != 0);
        Number::try_sum(factors.map(|(index, factor)| factor * self.at(index)), poll)
    }

    pub fn first_not_zero(&self) -> Option<usize> {
        match self {
            Column::Zeros(_) => None,
            _ => self.iter().position(|number| number != 0),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Column::Zeros(count) => *count = len.min(*count),
            Column::Small(values) => values.truncate(len),
            Column::Wide(values) => values.truncate(len),
            Column::Floats(values) => values.truncate(len),
            Column::Any(values) => values.truncate(len),
        }
    }

    /// About what its numbers take on the heap, beyond the list itself.
    pub fn heap_bytes(&self) -> usize {
        let Column::Any(values) = self else { return 0 };
        values.iter().map(Number::heap_bytes).sum()
    }

    pub fn greatest_magnitude(&self) -> Number {
        match self {
            Column::Small(values) => {
                values.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0).into()
            }
            Column::Wide(values) => {
                values.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0).into()
            }
            Column::Zeros(_) => Number::ZERO,
            Column::Floats(_) | Column::Any(_) => {
                self.iter().map(|number| number.abs()).max().unwrap_or_default()
            }
        }
    }

    /// Its products with `factor`; `None` unless all are integers of up to 128 bits that are quick to find.
    pub fn times_quickly(&self, factor: &Number) -> Option<Column> {
        let (as_decimal, as_float) = (factor.as_decimal(), factor.as_any_float());
        let product = |number: &Number| {
            let of_decimals = || decimal::whole_product(number.as_decimal()?, as_decimal?);
            let of_floats = || binary::whole_product(number.as_float()?, as_float?);
            of_decimals().or_else(of_floats)
        };
        let mut products = Vec::with_capacity(self.len());
        for index in 0..self.len() {
            products.push(product(&self.at(index))?);
        }
        let small = products.iter().map(|&product| i64::try_from(product).ok());
        Some(match small.clone().all(|product| product.is_some()) {
            true => Column::Small(small.flatten().collect()),
            false => Column::Wide(products),
        })
    }

    /// Appends the numbers, which must be integers that fit.
    pub fn append_to<N: Int>(&self, list: &mut Vec<N>) {
        match self {
            Column::Small(values) => {
                list.extend(values.iter().map(|&value| N::from_i128(value.into())))
            }
            Column::Wide(values) => list.extend(values.iter().map(|&value| N::from_i128(value))),
            Column::Zeros(len) => list.resize(list.len() + len, N::ZERO),
            Column::Floats(_) | Column::Any(_) => {
                list.extend(self.iter().map(|number| N::from_number(&number)))
            }
        }
    }

    #[inline]
    pub fn push(&mut self, number: Number) {
        match (&mut *self, number.to_i64()) {
            (_, Some(value)) => self.push_small(value),
            (Column::Any(values), None) => values.push(number),
            _ => self.widened(|wider| wider.push(number)),
        }
    }

    #[inline(always)]
    pub fn push_small(&mut self, value: i64) {
        match self {
            Column::Small(values) => values.push(value),
            Column::Zeros(len) if value == 0 => *len += 1,
            Column::Zeros(_) | Column::Wide(_) | Column::Floats(_) => {
                self.widened(|wider| wider.push(value.into()))
            }
            Column::Any(values) => values.push(value.into()),
        }
    }

    pub fn set(&mut self, index: usize, number: Number) {
        match (&mut *self, number.to_i64()) {
            (Column::Zeros(_), Some(0)) => {}
            (Column::Small(values), Some(value)) => values[index] = value,
            (Column::Any(values), _) => values[index] = number,
            _ => self.widened(|wider| wider.set(index, number)),
        }
    }

    #[cold]
    fn widened(&mut self, retry: impl FnOnce(&mut Column)) {
        *self = match self {
            Column::Zeros(len) => Column::Small(vec![0; *len]),
            _ => Column::Any(self.iter().collect()),
        };
        retry(self);
    }
}

/// `small`, `next` and the `rest`, if all are floats. Otherwise they are taken only up to the first that is not.
fn beyond_integers(
    small: Vec<i64>,
    next: Number,
    rest: &mut impl Iterator<Item = Number>,
) -> Column {
    let room = small.capacity();
    let any = |before: &mut dyn Iterator<Item = Number>, last: Number| {
        let mut any = Vec::with_capacity(room);
        any.extend(before.chain([last]));
        Column::Any(any)
    };
    let are_floats = small.iter().all(|&value| binary::from_any_integer(value).is_some());
    let Some(first) = next.as_float().filter(|_| are_floats) else {
        return any(&mut small.into_iter().map(Number::from), next);
    };
    let mut floats: Vec<f64> = small.into_iter().map(|value| value as f64).collect();
    floats.push(first);
    for number in rest {
        match number.as_any_float() {
            Some(float) => floats.push(float),
            None => return any(&mut floats.into_iter().filter_map(Number::from_binary), number),
        }
    }
    Column::Floats(floats)
}

impl FromIterator<Number> for Column {
    fn from_iter<I: IntoIterator<Item = Number>>(numbers: I) -> Column {
        let mut numbers = numbers.into_iter();
        let mut small = Vec::with_capacity(numbers.size_hint().0);
        while let Some(number) = numbers.next() {
            match number.to_i64() {
                Some(value) => small.push(value),
                None => {
                    let mut column = beyond_integers(small, number, &mut numbers);
                    if let Column::Any(any) = &mut column {
                        any.extend(numbers);
                    }
                    return column;
                }
            }
        }
        Column::Small(small)
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Column) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Column {}
