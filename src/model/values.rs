//! The public face of a list of numbers.

use std::fmt;
use std::marker::PhantomData;

use super::column::Column;
use super::{ArcId, NodeId, Number};

/// One number for each arc (`Values<ArcId>`) or each node (`Values<NodeId>`) of a network.
#[derive(Clone, PartialEq, Eq)]
pub struct Values<Id> {
    pub(crate) column: Column,
    id: PhantomData<Id>,
}

impl<Id> Values<Id> {
    pub(crate) fn from_column(column: Column) -> Values<Id> {
        Values { column, id: PhantomData }
    }

    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.column.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The numbers, in the order in which the arcs or nodes were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Number> + '_ {
        self.column.iter()
    }

    /// The numbers, exactly.
    pub fn to_vec(&self) -> Vec<Number> {
        self.iter().collect()
    }

    /// The numbers, if all are integers that fit.
    pub fn to_i64s(&self) -> Option<Vec<i64>> {
        match &self.column {
            Column::Small(values) => Some(values.clone()),
            _ => self.iter().map(|number| number.to_i64()).collect(),
        }
    }

    /// The nearest `f64` to each number.
    pub fn to_f64s(&self) -> Vec<f64> {
        match &self.column {
            Column::Floats(values) => values.iter().map(|float| float + 0.0).collect(),
            Column::Small(values) => values.iter().map(|&whole| whole as f64).collect(),
            _ => self.iter().map(|number| number.to_f64()).collect(),
        }
    }

    /// As [`to_i64s`](Self::to_i64s), with no copy where that can be.
    ///
    /// # Errors
    /// The list itself, unless all its numbers are integers that fit.
    pub fn into_i64s(self) -> Result<Vec<i64>, Values<Id>> {
        match self.column {
            Column::Small(values) => Ok(values),
            _ => self.to_i64s().ok_or(self),
        }
    }

    /// As [`to_f64s`](Self::to_f64s), with no copy where that can be.
    ///
    /// # Errors
    /// The list itself, if a number is beyond the range of floats.
    pub fn into_f64s(self) -> Result<Vec<f64>, Values<Id>> {
        match self.column {
            Column::Small(values) => Ok(values.into_iter().map(|value| value as f64).collect()),
            Column::Floats(values) => Ok(values),
            _ => Some(self.to_f64s())
                .filter(|floats| floats.iter().all(|float| float.is_finite()))
                .ok_or(self),
        }
    }

    fn at(&self, index: usize) -> Option<Number> {
        (index < self.len()).then(|| self.column.at(index))
    }
}

impl Values<ArcId> {
    /// The arcs whose values are not 0.
    pub(crate) fn used(&self) -> impl Iterator<Item = ArcId> + '_ {
        self.iter().enumerate().filter(|(_, value)| *value != 0).map(|(arc, _)| ArcId::new(arc))
    }

    /// The number of an arc; `None` if the network has no such arc.
    pub fn get(&self, arc: ArcId) -> Option<Number> {
        self.at(arc.index())
    }
}

impl Values<NodeId> {
    /// The number of a node; `None` if the network has no such node.
    pub fn get(&self, node: NodeId) -> Option<Number> {
        self.at(node.index())
    }
}

impl<Id, T: Into<Number>> FromIterator<T> for Values<Id> {
    fn from_iter<I: IntoIterator<Item = T>>(numbers: I) -> Values<Id> {
        Values { column: numbers.into_iter().map(Into::into).collect(), id: PhantomData }
    }
}

impl<Id> fmt::Debug for Values<Id> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_mix_of_numbers_is_kept_as_it_came_and_floats_take_the_lean_form() {
        let float = |float| Number::from_binary(float).unwrap();
        let pool = [
            Number::ZERO,
            (-7).into(),
            float(0.1),
            float(1e300),
            i64::MAX.into(),
            "0.1".parse().unwrap(),
        ];
        for choice in 0..pool.len().pow(4) {
            let picks = [0, 1, 2, 3].map(|place| choice / pool.len().pow(place) % pool.len());
            let numbers = picks.map(|pick| pool[pick].clone());
            let are_floats = (2..4).contains(picks.iter().max().unwrap());
            for mut column in [
                Column::gathered(numbers.iter().cloned()).unwrap(),
                numbers.iter().cloned().collect(),
            ] {
                assert_eq!(matches!(column, Column::Floats(_)), are_floats, "{numbers:?}");
                let values = Values::<ArcId>::from_column(column.clone());
                assert_eq!(
                    values.clone().into_f64s(),
                    Ok(numbers.iter().map(Number::to_f64).collect())
                );
                assert_eq!(values.into_i64s().ok(), numbers.iter().map(Number::to_i64).collect());
                column.push(numbers[0].clone());
                assert!(
                    column.iter().eq(numbers.iter().chain(&numbers[..1]).cloned()),
                    "{numbers:?}"
                );
            }
        }
        assert!(
            Values::<ArcId>::from_iter(["1e400".parse::<Number>().unwrap()]).into_f64s().is_err()
        );
    }
}
