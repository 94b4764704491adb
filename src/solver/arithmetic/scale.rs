//! Makes a network's numbers integers, and picks the narrowest arithmetic that cannot overflow.
//!
//! Costs are multiplied by their common denominator, and so are supplies and bounds by theirs.
//! Lower bounds are shifted to zero. Two bounds then cover every number that a pivot computes:
//!
//! - **Flow.** In any basis, a tree arc carries what the supplies and the arcs at their capacity
//!   leave over on one side of it: at most B = Σ |supply| + Σ finite capacities.
//! - **Cost.** A path of real arcs costs at most P ≤ n·max |cost|. An artificial arc costs
//!   M > P/2, and a path or cycle has at most two of those: at most 2P + 2 in all.

use std::borrow::Cow;

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::cluster::key_bits;
use crate::model::limits::MAX_DENOMINATOR_BITS;
use crate::model::{Column, Decimal, Error, Int, Network, Number, binary};
use crate::solver::control::{Options, Rule, Units, Watch};

/// The integers that a solve computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// `i64`.
    Bits64,
    /// `i128`.
    Bits128,
    /// Big integers.
    Big,
}

/// Where B has at most this many bits, `dual-scaling` has O(log n) phases. With more, it may centre its window.
pub const FEW_PHASES: u32 = 40;

/// A network in integers, with no lower bounds.
pub struct Scaled<'a> {
    pub network: &'a Network,
    pub units: Units,
    pub cost: Cow<'a, Column>,
    pub capacity: Cow<'a, Column>,
    pub supply: Vec<Number>,
    /// B.
    pub most_flow: Number,
    /// M.
    pub artificial_cost: Number,
}

impl<'a> Scaled<'a> {
    pub fn new(network: &'a Network, watch: &Watch) -> Result<Scaled<'a>, Error> {
        let Network { supply, ends, lower, capacity, unlimited, cost, .. } = network;
        let (cost_scale, cost_unit) = common_denominator(&[cost], "costs", watch)?;
        let (flow_scale, flow_unit) =
            common_denominator(&[supply, lower, capacity], "supplies and bounds", watch)?;
        let cost = times(cost, &cost_scale, watch)?;
        let mut capacity = times(capacity, &flow_scale, watch)?;
        let mut supply: Vec<Number> = times(supply, &flow_scale, watch)?.iter().collect();
        if !matches!(lower, Column::Zeros(_)) {
            for (arc, lower) in times(lower, &flow_scale, watch)?.iter().enumerate() {
                watch.poll_at(arc)?;
                let [from, to] = ends[arc].map(|node| node as usize);
                supply[from] = &supply[from] - &lower;
                supply[to] = &supply[to] + &lower;
                if !unlimited[arc] {
                    let residual = capacity.at(arc) - lower;
                    capacity.to_mut().set(arc, residual);
                }
            }
        }
        let most_flow = supply.iter().map(Number::abs).sum::<Number>() + capacity.sum();
        let longest_path = path_bound(network, &cost);
        let half = dashu_int::IBig::from_number(&longest_path).shifted_down(1).to_number();
        let units = Units { cost: cost_unit, flow: flow_unit };
        Ok(Scaled {
            network,
            units,
            cost,
            capacity,
            supply,
            most_flow,
            artificial_cost: half + Number::ONE,
        })
    }

    /// 4M > 2P + 2 bounds every path and cycle.
    pub fn longest_path(&self) -> Number {
        &self.artificial_cost * &4.into()
    }

    /// The narrowest integers that hold every number that the options can lead to.
    pub fn width(&self, options: &Options) -> Width {
        let bits = Number::bits;
        let size = self.network.node_count() + self.network.arc_count() + 1;
        // A residual capacity is at most 3B + 1, and two are added at most. A contracted graph
        // measures in reduced costs, where a path is the difference of two paths.
        let (flow, cost) = (bits(&self.most_flow) + 3, bits(&self.longest_path()) + 1);
        let needed = match options.rule {
            Rule::Auto | Rule::Block => flow.max(cost),
            // It may triple the arcs and double a path, counts in units of 1/2n or less, and sends up
            // to n times the greatest supply.
            Rule::DualScaling => {
                (flow + 2 * bits(&size.into()) + 4).max(cost + 1 + key_bits(3 * size))
            }
            // It multiplies a sum of up to five paths by the residual capacity of a real arc, and
            // adds two of those.
            Rule::Greedy => {
                let widest = if self.network.unlimited.contains(&true) {
                    flow
                } else {
                    bits(&self.capacity.greatest_magnitude())
                };
                flow.max(cost + key_bits(size).max(widest + 4))
            }
            _ => flow.max(cost + key_bits(size)),
        };
        match needed {
            ..64 => Width::Bits64,
            64..128 => Width::Bits128,
            128.. => Width::Big,
        }
    }
}

/// P. Each arc of a path or cycle has a node to itself, so the dearest arcs of all nodes add up to a
/// bound. That takes a pass to find, and is worth one only where it may bring costs within 32 bits.
fn path_bound(network: &Network, cost: &Column) -> Number {
    let coarse = cost.greatest_magnitude() * network.node_count().into();
    let (Column::Small(cost), 31..) = (cost, coarse.bits()) else { return coarse };
    let mut dearest = vec![0; network.node_count()];
    for (ends, cost) in network.ends.iter().zip(cost) {
        for &node in ends {
            dearest[node as usize] = cost.unsigned_abs().max(dearest[node as usize]);
        }
    }
    dearest.into_iter().map(i128::from).sum::<i128>().into()
}

/// The least common denominator, and one over it.
pub fn common_denominator(
    columns: &[&Column],
    what: &str,
    watch: &Watch,
) -> Result<(Number, Number), Error> {
    // Floats and short decimals add only twos and fives, which are counted with no big number.
    let (mut common, mut twos, mut fives) = (UBig::ONE, 0, 0);
    let mut has_floats = false;
    for column in
        columns.iter().filter(|column| matches!(column, Column::Floats(_) | Column::Any(_)))
    {
        for (index, number) in column.iter().filter(|number| number.to_i64().is_none()).enumerate()
        {
            if let Some(float) = number.as_float() {
                (twos, has_floats) = (twos.max(-binary::odd_part(float).1), true);
                continue;
            }
            if let Some([own_twos, own_fives]) = number.as_decimal().map(Decimal::denominator) {
                (twos, fives) = (twos.max(own_twos), fives.max(own_fives));
                continue;
            }
            watch.poll_at(index)?;
            let (_, denominator) = number.to_ratio().into_parts();
            common *= &denominator / (&common).gcd(&denominator);
            if common.bit_len() > MAX_DENOMINATOR_BITS {
                bail!(
                    "the common denominator of the {what} has more than {MAX_DENOMINATOR_BITS} bits"
                );
            }
        }
    }
    let powers = UBig::from(5_u8).pow(fives as usize) << twos as usize;
    let rest = &common / (&common).gcd(&powers);
    // In the form of the numbers that it multiplies, a factor needs no big number either.
    let quick = |sign: i32| match fives {
        _ if rest != UBig::ONE => None,
        0 if has_floats => Number::from_binary(binary::power_of_two(sign * twos)?),
        _ => Decimal::of_powers(sign * twos, sign * fives).map(Number::from_decimal),
    };
    let common = &rest * powers;
    let unit = RBig::from_parts(1.into(), common.clone());
    Ok((
        quick(1).unwrap_or(Number::from_ratio(common.into())),
        quick(-1).unwrap_or(Number::from_ratio(unit)),
    ))
}

pub fn times<'a>(
    column: &'a Column,
    factor: &Number,
    watch: &Watch,
) -> Result<Cow<'a, Column>, Error> {
    if *factor == 1 || matches!(column, Column::Zeros(_)) {
        return Ok(Cow::Borrowed(column));
    }
    if let Some(products) = column.times_quickly(factor) {
        return Ok(Cow::Owned(products));
    }
    let product =
        |(index, number): (usize, Number)| watch.poll_at(index).map(|()| &number * factor);
    column.iter().enumerate().map(product).collect::<Result<_, _>>().map(Cow::Owned)
}
