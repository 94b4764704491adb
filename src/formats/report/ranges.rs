//! The columns that the sensitivity adds to an arc.

use super::cell::Cell;
use crate::analysis::Sensitivity;
use crate::formats::Answer;
use crate::model::{ArcId, Question};

const TITLES: [&str; 3] = ["cost_min", "cost_max", "capacity_value"];

/// As far as the problem has a use for them.
#[derive(Clone, Copy)]
pub struct Ranges<'a> {
    values: Option<&'a Sensitivity>,
    is_wanted: [bool; 3],
}

impl<'a> Ranges<'a> {
    pub fn of(answer: &'a Answer) -> Ranges<'a> {
        let (document, values) = (answer.document, answer.sensitivity.as_ref());
        let has_costs = !matches!(document.question, Question::MaxFlow { .. });
        let applies = [has_costs, has_costs, document.has_capacities()];
        Ranges { values, is_wanted: applies.map(|applies| applies && values.is_some()) }
    }

    pub fn titles(self) -> impl Iterator<Item = &'static str> {
        self.wanted(TITLES)
    }

    pub fn cells<'c>(self, arc: Option<ArcId>) -> impl Iterator<Item = Cell<'c>> {
        let numbers = self.values.zip(arc.map(ArcId::index)).map(|(values, arc)| {
            let saving = Some(values.capacity_value[arc].clone());
            [values.cost_min[arc].clone(), values.cost_max[arc].clone(), saving]
        });
        self.wanted(numbers.unwrap_or_default().each_ref().map(Cell::near_or_empty))
    }

    fn wanted<T>(self, all: [T; 3]) -> impl Iterator<Item = T> + use<T> {
        all.into_iter()
            .zip(self.is_wanted)
            .filter_map(|(each, is_wanted)| is_wanted.then_some(each))
    }
}
