//! The small families. Each arc is drawn with a flow within its bounds, and the supplies are what
//! those flows add up to, so a network is feasible by construction until a family spoils it.

use super::choices::Choices;
use super::family::Family;
use super::size::{ensure_room, within};
use crate::model::{Arc, Error, Network, NodeId, Number};

pub fn build(
    family: Family,
    nodes: usize,
    arcs: Option<usize>,
    portable: bool,
    mut choices: Choices,
) -> Result<Network, Error> {
    let usual = if family == Family::Dense { nodes.saturating_mul(nodes) } else { 3 * nodes };
    let count = within("arcs", arcs.unwrap_or(usual), 0)?;
    let has_big_numbers = matches!(family, Family::Wide | Family::Fractions | Family::GainChains);
    ensure_room(nodes, count, if has_big_numbers { 640 } else { 240 })?;
    within("nodes", nodes, if portable && family == Family::Infeasible { 2 } else { 1 })?;
    // A cost is at most 21 units. An arc's numbers are at most 63 units, and a supply adds those up.
    let [cost_unit, flow_unit] =
        [21, 128 * (count + 1)].map(|units| unit(family, portable.then_some(units), &mut choices));
    let mut maker = Maker {
        family,
        portable,
        choices,
        cost_unit,
        flow_unit,
        supply: vec![Number::ZERO; nodes],
        arcs: vec![],
    };
    for index in 0..count {
        let [from, to] = maker.ends(index);
        if from != to || !portable {
            maker.draw_arc([from, to]);
        }
    }
    let may_be_unbounded = family == Family::Infeasible && !portable;
    if family == Family::Unbounded || (may_be_unbounded && maker.choices.one_in(3)) {
        maker.add_negative_cycle();
    }
    if family == Family::Infeasible {
        maker.narrow_a_cut();
    }
    let mut network = Network::new();
    for supply in maker.supply {
        network.add_node(supply);
    }
    for arc in maker.arcs {
        network.add_arc(arc)?;
    }
    Ok(network)
}

/// What the small numbers of a family are multiples of. If it is given, `most` of them fit 32 bits.
fn unit(family: Family, most: Option<usize>, choices: &mut Choices) -> Number {
    if family != Family::Wide {
        return Number::ONE;
    }
    let bits = match most {
        Some(most) => {
            ((i32::MAX as usize / most).max(1).ilog2() as usize).saturating_sub(choices.below(8))
        }
        // Solvers need some bits to spare, so the edge of a width is anywhere a little below it.
        None => ([0, 32, 64, 128][choices.below(4)] + 1_usize).saturating_sub(choices.below(28)),
    };
    (0..bits).fold(Number::ONE, |power, _| power * 2.into())
}

struct Maker<'a> {
    family: Family,
    portable: bool,
    choices: Choices<'a>,
    cost_unit: Number,
    flow_unit: Number,
    supply: Vec<Number>,
    arcs: Vec<Arc>,
}

impl Maker<'_> {
    fn ends(&mut self, index: usize) -> [usize; 2] {
        let (nodes, choices) = (self.supply.len(), &mut self.choices);
        // The simplest choices join neighbours, rather than pile loops on node 0.
        let from =
            (index + if self.family == Family::Path { 0 } else { choices.below(nodes) }) % nodes;
        let to = match self.family {
            Family::Path => {
                (from + 1 + if index < nodes { 0 } else { choices.below(3) }).min(nodes - 1)
            }
            Family::GainChains => {
                (from + 1 + choices.below(3)).min(nodes - 1).min(from / 8 * 8 + 7)
            }
            Family::Star if !choices.one_in(6) => 0,
            Family::Disconnected => from % 3 + 3 * choices.below((nodes - from % 3).div_ceil(3)),
            _ => (from + 1 + choices.below(nodes)) % nodes,
        };
        if choices.one_in(2) { [to, from] } else { [from, to] }
    }

    /// A small multiple of a unit, with the family's own twist.
    fn dress(&mut self, small: i64, unit: &Number) -> Number {
        let plain = unit * &small.into();
        match self.family {
            Family::Wide if small != 0 => plain + self.choices.signed(1).into(),
            Family::Fractions => {
                let denominator = [1, 10, 1000, 3, 7][self.choices.below(5)];
                plain.checked_div(&denominator.into()).unwrap_or_default()
            }
            _ => plain,
        }
    }

    fn amount(&mut self, most: usize) -> Number {
        let small = self.choices.below(most + 1) as i64;
        self.dress(small, &self.flow_unit.clone())
    }

    fn draw_arc(&mut self, [from, to]: [usize; 2]) {
        let most = match self.family {
            Family::Ties => 1,
            Family::Degenerate => 3,
            _ => 20,
        };
        let small = self.choices.signed(most);
        let mut cost = self.dress(small, &self.cost_unit.clone());
        let lower = if self.choices.one_in(6) {
            self.amount(most) - self.amount(most)
        } else {
            Number::ZERO
        };
        let lower = if self.portable { lower.abs() } else { lower };
        let (mut used, mut spare) = (self.amount(most), self.amount(most));
        if self.family == Family::Degenerate {
            *(if self.choices.one_in(5) { &mut spare } else { &mut used }) = Number::ZERO;
        }
        let flow = &lower + &used;
        let capacity = (self.portable || !self.choices.one_in(5)).then(|| &flow + &spare);
        // Negative costs on unlimited arcs are kept rare, or most networks would be unbounded.
        if capacity.is_none() && !self.choices.one_in(4) {
            cost = cost.abs();
        }
        self.supply[from] = &self.supply[from] + &flow;
        let gains: &[&str] = match self.family {
            Family::Gains => &["1", "2", "1/2", "1", "3/2", "2/3"],
            Family::GainChains => {
                &["1/3", "0.9", "7", "1", "1e-200", "1e150", "1.0000000000000001"]
            }
            _ => &["1"],
        };
        let choice = if gains.len() > 1 { self.choices.below(gains.len()) } else { 0 };
        let gain = gains[choice].parse().unwrap_or(Number::ONE);
        // Now and then the balance ignores the gain, which may leave no feasible flow.
        let arrives =
            if gain != 1 && self.choices.one_in(16) { flow.clone() } else { &flow * &gain };
        self.supply[to] = &self.supply[to] - &arrives;
        self.arcs.push(Arc {
            from: NodeId::new(from),
            to: NodeId::new(to),
            lower,
            capacity,
            cost,
            gain,
        });
    }

    fn add_negative_cycle(&mut self) {
        let cycle: Vec<usize> =
            (0..=self.choices.below(4)).map(|_| self.choices.below(self.supply.len())).collect();
        let mut rest = -1 - self.choices.below(3) as i64;
        for (index, &from) in cycle.iter().enumerate().rev() {
            let cost = if index == 0 { rest } else { self.choices.signed(20) };
            rest -= cost;
            self.arcs.push(
                Arc::new(NodeId::new(from), NodeId::new(cycle[(index + 1) % cycle.len()]))
                    .cost(cost),
            );
        }
    }

    /// Gives the first few nodes more supply than their arcs can take out. If those are all the
    /// nodes, the supplies no longer sum to zero, which is not portable.
    fn narrow_a_cut(&mut self) {
        let inside = 1 + self.choices.below(self.supply.len() - usize::from(self.portable));
        let mut spare = -self.supply[..inside].iter().cloned().sum::<Number>();
        for arc in &mut self.arcs {
            match (arc.from.index() < inside, arc.to.index() < inside) {
                (true, false) => {
                    spare = &spare + arc.capacity.get_or_insert_with(|| arc.lower.clone())
                }
                (false, true) => spare = &spare - &arc.lower,
                _ => {}
            }
        }
        let extra = spare + (1 + self.choices.below(3)).into();
        self.supply[0] = &self.supply[0] + &extra;
        if let Some(outside) = self.supply.get_mut(inside) {
            *outside = &*outside - &extra;
        }
    }
}
