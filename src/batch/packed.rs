//! The plans of a batch, with their lists laid end to end. A small plan is otherwise five allocations, which take a good
//! part of its time to keep and to free.

use std::mem::take;
use std::ops::Range;

use super::stores::Stores;
use crate::model::{ArcId, Column, Detail, Number, Outcome};
use crate::prove::Plan;

/// The answers of [`solve_batch_packed`](crate::solve_batch_packed), in the order of the problems.
pub struct PackedPlans(pub(super) Stores<Shelf>);

/// The plans that one thread has made.
#[derive(Default)]
pub struct Shelf {
    /// Each lacks its lists, if it says where those are.
    plans: Vec<(Plan, Option<Lists>)>,
    words: Vec<u64>,
}

/// The words of an optimum: its pairs, its flow and its potentials.
struct Lists {
    words: Range<usize>,
    pairs: usize,
    /// For the flow and for the potentials. Otherwise they are integers.
    are_floats: [bool; 2],
    is_matching: bool,
}

impl PackedPlans {
    /// The number of problems.
    pub fn len(&self) -> usize {
        self.0.problems()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each problem's [status](Outcome::status) and [objective](Outcome::objective). No plan is unpacked for this.
    pub fn endings(&self) -> impl Iterator<Item = (&'static str, Option<&Number>)> {
        (0..self.len()).filter_map(|problem| self.0.place_of(problem)).map(|(shelf, index)| {
            let outcome = &shelf.plans[index].0.solution.outcome;
            (outcome.status(), outcome.objective())
        })
    }

    /// The whole plan of a problem; `None` if there is no such problem.
    pub fn get(&self, problem: usize) -> Option<Plan> {
        self.0.place_of(problem).map(|(shelf, index)| shelf.get(index))
    }
}

impl Shelf {
    /// With room for so many plans, which have so many rows and columns in all.
    pub fn with_room(plans: usize, nodes: usize) -> Shelf {
        Shelf { plans: Vec::with_capacity(plans), words: Vec::with_capacity(2 * nodes) }
    }

    #[inline]
    pub fn push(&mut self, plan: Plan) {
        self.plans.push((plan, None));
        if let Some((plan, lists)) = self.plans.last_mut() {
            *lists = take_lists(plan, &mut self.words);
        }
    }

    fn get(&self, index: usize) -> Plan {
        let (plan, lists) = &self.plans[index];
        let mut plan = plan.clone();
        if let (Some(lists), Outcome::Optimal(best)) = (lists, &mut plan.solution.outcome) {
            let (pairs, rest) = self.words[lists.words.clone()].split_at(lists.pairs);
            let (flow, potentials) = rest.split_at(lists.pairs);
            plan.pairs = pairs.iter().map(|&word| pair_of(word)).collect();
            best.flow.column = column_of(flow, lists.are_floats[0]);
            best.potentials.column = column_of(potentials, lists.are_floats[1]);
            plan.prices = best.potentials.to_f64s();
            if lists.is_matching {
                plan.solution.detail = Detail::Matching((0..lists.pairs).map(ArcId::new).collect());
            }
        }
        plan
    }
}

/// Moves the lists of an optimum to the end of `words`, if each of its numbers is a word. Its prices and its matching follow
/// from those.
fn take_lists(plan: &mut Plan, words: &mut Vec<u64>) -> Option<Lists> {
    let Outcome::Optimal(best) = &mut plan.solution.outcome else { return None };
    let are_floats = [is_of_floats(&best.flow.column)?, is_of_floats(&best.potentials.column)?];
    let (start, pairs) = (words.len(), take(&mut plan.pairs));
    words.extend(pairs.iter().map(|&pair| word_of(pair)));
    for column in [&mut best.flow.column, &mut best.potentials.column] {
        match take(column) {
            Column::Floats(floats) => words.extend(floats.iter().map(|float| float.to_bits())),
            Column::Small(integers) => words.extend(integers.iter().map(|&whole| whole as u64)),
            _ => unreachable!("it is a list of words"),
        }
    }
    plan.prices = Vec::new();
    let detail = std::mem::replace(&mut plan.solution.detail, Detail::None);
    let is_matching = matches!(detail, Detail::Matching(_));
    Some(Lists { words: start..words.len(), pairs: pairs.len(), are_floats, is_matching })
}

/// `None` unless it is a list of floats or of machine integers.
fn is_of_floats(column: &Column) -> Option<bool> {
    match column {
        Column::Floats(_) => Some(true),
        Column::Small(_) => Some(false),
        _ => None,
    }
}

fn column_of(words: &[u64], is_of_floats: bool) -> Column {
    match is_of_floats {
        true => Column::Floats(words.iter().map(|&word| f64::from_bits(word)).collect()),
        false => Column::Small(words.iter().map(|&word| word as i64).collect()),
    }
}

/// A row or a column has at most 32 bits.
fn word_of([row, column]: [usize; 2]) -> u64 {
    (row as u64) << u32::BITS | column as u64
}

fn pair_of(word: u64) -> [usize; 2] {
    [(word >> u32::BITS) as usize, word as u32 as usize]
}
