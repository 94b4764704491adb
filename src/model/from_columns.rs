//! A network from one list for each attribute, as arrays and data frames hold it.

use super::limits::{MAX_ARCS, MAX_NODES};
use super::network::BYTES_PER_ARC;
use super::{Column, Cost, Error, Network, Number, memory};

/// Reads a whole list, of at most so many entries, in one loop of its own type.
type List<'a, T = Column> = Box<dyn FnOnce(usize) -> Result<T, Error> + 'a>;

/// Given the number of nodes, reads the arcs' ends.
type Ends<'a> = List<'a, Vec<[u32; 2]>>;

/// The lists that make up a [`Network`]. They are read once, in [`build`](Self::build).
///
/// ```
/// use clusterflow::{Columns, Outcome};
///
/// let (tails, heads) = ([0, 0], [1, 1]);
/// let network = Columns::new([7, -7], tails, heads, [2, 3]).capacities([Some(5), None]).build()?;
/// let Outcome::Optimal(best) = network.solve()?.outcome else { panic!("it has an optimum") };
/// assert_eq!(best.flow.to_i64s(), Some(vec![5, 2]));
/// assert_eq!(best.potentials.to_f64s(), [-3.0, 0.0]);
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[must_use]
pub struct Columns<'a> {
    supplies: List<'a>,
    ends: Ends<'a>,
    costs: List<'a>,
    /// Zero where an arc is unlimited, and which those are.
    capacities: Option<List<'a, (Column, Vec<bool>)>>,
    lower: Option<List<'a>>,
    gains: Option<List<'a>>,
}

fn numbers<'a>(list: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>) -> List<'a> {
    let list = list.into_iter();
    Box::new(|most| Column::gathered(list.map(|number| number.into()).take(most)))
}

fn machine_numbers<T: Cost>(name: &str, list: &[T]) -> Result<Column, Error> {
    Column::of_machine_numbers(list)?.ok_or_else(|| {
        let index = list.iter().position(|entry| entry.number().is_none()).unwrap_or(0);
        Error::Invalid(format!("{name}[{index}] is {}, and must be finite", list[index].nearest()))
    })
}

impl<'a> Columns<'a> {
    /// A supply for each node, and for each arc its two ends, which count from 0, and its cost. Unless more is
    /// said, arcs are unlimited, with lower bound 0 and gain 1.
    pub fn new(
        supplies: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>,
        tails: impl IntoIterator<Item = usize, IntoIter: 'a>,
        heads: impl IntoIterator<Item = usize, IntoIter: 'a>,
        costs: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>,
    ) -> Columns<'a> {
        let (tails, heads) = (tails.into_iter(), heads.into_iter());
        let ends = Box::new(|nodes| ends(tails, heads, nodes));
        let (supplies, costs) = (numbers(supplies), numbers(costs));
        Columns { supplies, ends, costs, capacities: None, lower: None, gains: None }
    }

    /// The greatest flow of each arc; `None` is unlimited.
    pub fn capacities<T: Into<Number>>(
        self,
        list: impl IntoIterator<Item = Option<T>, IntoIter: 'a>,
    ) -> Columns<'a> {
        let list = list.into_iter().map(|capacity| capacity.map(Into::into));
        let read = |most| {
            let mut unlimited = Vec::with_capacity(most);
            let capacities = list.take(most).inspect(|capacity| unlimited.push(capacity.is_none()));
            Ok((Column::gathered(capacities.map(Option::unwrap_or_default))?, unlimited))
        };
        Columns { capacities: Some(Box::new(read)), ..self }
    }

    /// Takes these costs in the place of the others, and much more quickly. A float stands for the binary fraction that it
    /// stores, as in a [`Matrix`](crate::Matrix).
    pub fn machine_costs<T: Cost>(self, list: &'a [T]) -> Columns<'a> {
        Columns { costs: Box::new(|_| machine_numbers("costs", list)), ..self }
    }

    /// Likewise for capacities, of which none is unlimited.
    pub fn machine_capacities<T: Cost>(self, list: &'a [T]) -> Columns<'a> {
        let read = |_| Ok((machine_numbers("capacities", list)?, vec![false; list.len()]));
        Columns { capacities: Some(Box::new(read)), ..self }
    }

    /// The least flow of each arc.
    pub fn lower(self, list: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>) -> Columns<'a> {
        Columns { lower: Some(numbers(list)), ..self }
    }

    /// What arrives over each arc, for each unit that leaves.
    pub fn gains(self, list: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>) -> Columns<'a> {
        Columns { gains: Some(numbers(list)), ..self }
    }

    /// Makes the network.
    ///
    /// # Errors
    /// If the arcs' lists differ in length, or as for [`Network::add_arc`]. The message names the list and
    /// the index.
    pub fn build(self) -> Result<Network, Error> {
        let mut network = Network::new();
        network.supply = (self.supplies)(MAX_NODES + 1)?;
        network.within_limits()?;
        network.ends = (self.ends)(network.node_count())?;

        let arcs = network.arc_count();
        let per_arc = |name, list: List| one_for_each(name, list(arcs + 1)?, arcs);
        network.cost = per_arc("costs", self.costs)?;
        (network.capacity, network.unlimited) = match self.capacities {
            Some(list) => {
                let (capacities, unlimited) = list(arcs + 1)?;
                (one_for_each("capacities", capacities, arcs)?, unlimited)
            }
            None => (Column::Zeros(arcs), vec![true; arcs]),
        };
        network.lower =
            self.lower.map_or(Ok(Column::Zeros(arcs)), |list| per_arc("lower", list))?;

        if let Some(arc) = first_empty(&network) {
            let (capacity, lower) =
                (network.capacity.at(arc).brief(), network.lower.at(arc).brief());
            bail!("capacities[{arc}] is {capacity}, below the lower bound {lower}");
        }
        if let Some(list) = self.gains {
            for (arc, gain) in per_arc("gains", list)?.iter().enumerate() {
                ensure!(gain > 0, "gains[{arc}] is {}, which is not positive", gain.brief());
                network.set_gain(arc, gain);
            }
        }
        Ok(network)
    }
}

fn ends(
    tails: impl Iterator<Item = usize>,
    mut heads: impl Iterator<Item = usize>,
    nodes: usize,
) -> Result<Vec<[u32; 2]>, Error> {
    let expected = tails.size_hint().0.min(MAX_ARCS);
    memory::ensure((BYTES_PER_ARC * expected) as u64, || format!("a network of {expected} arcs"))?;
    let outside = |index: usize, [tail, head]: [usize; 2]| {
        let (name, node) = if tail >= nodes { ("tails", tail) } else { ("heads", head) };
        Error::Invalid(format!("{name}[{index}] is {node}, but there are {nodes} supplies"))
    };
    if [tails.size_hint(), heads.size_hint()] == [(expected, Some(expected)); 2] {
        // Lists of a known length are copied with no test for room.
        let mut first_outside = None;
        let narrow = |(index, (tail, head)): (usize, (usize, usize))| {
            if tail.max(head) >= nodes {
                first_outside.get_or_insert((index, [tail, head]));
            }
            [tail as u32, head as u32]
        };
        let ends = tails.zip(heads).enumerate().map(narrow).collect();
        return first_outside.map_or(Ok(ends), |(index, ends)| Err(outside(index, ends)));
    }
    let mut ends = Vec::with_capacity(expected);
    for (index, tail) in tails.enumerate() {
        let head = heads.next().ok_or_else(|| missing("heads", index))?;
        if tail.max(head) >= nodes {
            return Err(outside(index, [tail, head]));
        }
        ensure!(index != MAX_ARCS, "a network holds at most {MAX_ARCS} arcs");
        ends.push([tail as u32, head as u32]);
    }
    match heads.next() {
        Some(_) => Err(one_too_many("heads", ends.len())),
        None => Ok(ends),
    }
}

/// The first arc whose capacity is below its lower bound.
fn first_empty(network: &Network) -> Option<usize> {
    let Network { lower, capacity, unlimited, .. } = network;
    let has_none = match (lower, capacity) {
        (Column::Zeros(_), Column::Zeros(_)) => true,
        (Column::Zeros(_), Column::Small(all)) => all.iter().fold(0, |bits, most| bits | most) >= 0,
        (Column::Zeros(_), Column::Floats(all)) => {
            all.iter().fold(0, |bits, most| bits | most.to_bits() as i64) >= 0
        }
        _ => false,
    };
    if has_none {
        return None;
    }
    (0..network.arc_count()).find(|&arc| !unlimited[arc] && capacity.at(arc) < lower.at(arc))
}

fn one_for_each(name: &str, column: Column, arcs: usize) -> Result<Column, Error> {
    match column.len() {
        length if length < arcs => Err(missing(name, length)),
        length if length > arcs => Err(one_too_many(name, arcs)),
        _ => Ok(column),
    }
}

fn missing(name: &str, index: usize) -> Error {
    Error::Invalid(format!("{name}[{index}] is missing: there are more tails"))
}

fn one_too_many(name: &str, arcs: usize) -> Error {
    Error::Invalid(format!("{name}[{arcs}] is one too many: there are {arcs} tails"))
}
