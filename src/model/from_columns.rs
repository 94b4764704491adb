//! A network from one list for each attribute, as arrays and data frames hold it.

use super::limits::MAX_ARCS;
use super::network::BYTES_PER_ARC;
use super::{Arc, Error, Network, NodeId, Number, memory};

type Numbers<'a, T = Number> = Box<dyn Iterator<Item = T> + 'a>;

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
    supplies: Numbers<'a>,
    tails: Numbers<'a, usize>,
    heads: Numbers<'a, usize>,
    costs: Numbers<'a>,
    capacities: Option<Numbers<'a, Option<Number>>>,
    lower: Option<Numbers<'a>>,
    gains: Option<Numbers<'a>>,
}

fn numbers<'a>(list: impl IntoIterator<Item: Into<Number>, IntoIter: 'a>) -> Numbers<'a> {
    Box::new(list.into_iter().map(|number| number.into()))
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
        let (tails, heads) = (Box::new(tails.into_iter()), Box::new(heads.into_iter()));
        let (supplies, costs) = (numbers(supplies), numbers(costs));
        Columns { supplies, tails, heads, costs, capacities: None, lower: None, gains: None }
    }

    /// The greatest flow of each arc; `None` is unlimited.
    pub fn capacities<T: Into<Number>>(
        self,
        list: impl IntoIterator<Item = Option<T>, IntoIter: 'a>,
    ) -> Columns<'a> {
        let capacities = list.into_iter().map(|capacity| capacity.map(Into::into));
        Columns { capacities: Some(Box::new(capacities)), ..self }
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
        let Columns { supplies, tails, heads, costs, mut capacities, mut lower, mut gains } = self;
        let (mut heads, mut costs) = (Some(heads), Some(costs));
        let expected = tails.size_hint().0.min(MAX_ARCS);
        memory::ensure((BYTES_PER_ARC * expected) as u64, || {
            format!("a network of {expected} arcs")
        })?;
        let mut network = Network::with_room_for(expected);
        network.add_nodes(supplies)?;

        let mut growth = memory::Growth::default();
        for (index, tail) in tails.enumerate() {
            let node = |name: &str, node: usize| match network.node_count() {
                count if node < count => Ok(NodeId::new(node)),
                count => {
                    Err(invalid(name, index, format!("is {node}, but there are {count} supplies")))
                }
            };
            let arc = Arc {
                from: node("tails", tail)?,
                to: node("heads", next(&mut heads, "heads", index)?.unwrap_or_default())?,
                cost: next(&mut costs, "costs", index)?.unwrap_or_default(),
                capacity: next(&mut capacities, "capacities", index)?.flatten(),
                lower: next(&mut lower, "lower", index)?.unwrap_or_default(),
                gain: next(&mut gains, "gains", index)?.unwrap_or(Number::ONE),
            };
            if let Some(capacity) = arc.capacity.as_ref().filter(|&capacity| *capacity < arc.lower)
            {
                return Err(invalid(
                    "capacities",
                    index,
                    format!("is {capacity}, below the lower bound {}", arc.lower),
                ));
            }
            if arc.gain <= 0 {
                return Err(invalid(
                    "gains",
                    index,
                    format!("is {}, which is not positive", arc.gain),
                ));
            }
            network.add_arc(arc)?;
            network.ensure_room_to_grow(&mut growth)?;
        }
        let count = network.arc_count();
        ends(heads, "heads", count)?;
        ends(costs, "costs", count)?;
        ends(capacities, "capacities", count)?;
        ends(lower, "lower", count)?;
        ends(gains, "gains", count)?;
        Ok(network)
    }
}

fn invalid(name: &str, index: usize, cause: String) -> Error {
    Error::Invalid(format!("{name}[{index}] {cause}"))
}

/// The next entry of a list; `None` if there is no such list.
fn next<T>(list: &mut Option<Numbers<T>>, name: &str, index: usize) -> Result<Option<T>, Error> {
    let missing = || invalid(name, index, "is missing: there are more tails".to_owned());
    list.as_mut().map(|list| list.next().ok_or_else(missing)).transpose()
}

fn ends<T>(list: Option<Numbers<T>>, name: &str, count: usize) -> Result<(), Error> {
    match list.and_then(|mut list| list.next()) {
        Some(_) => Err(invalid(name, count, format!("is one too many: there are {count} tails"))),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ErrorKind;

    #[test]
    fn each_list_goes_to_its_place_and_a_fault_names_it() {
        let base = || Columns::new([1, -1], [0, 1], [1, 1], [4, 5]);
        let network =
            base().capacities([None, Some(-1)]).lower([0, -2]).gains([3, 1]).build().unwrap();
        let [a, b] = [0, 1].map(NodeId::new);
        let arcs = [Arc::new(a, b).cost(4).gain(3), Arc::new(b, b).cost(5).lower(-2).capacity(-1)];
        assert!(
            network.arcs().map(|(_, arc)| arc).eq(arcs) && network.supply(b) == Some((-1).into())
        );
        for (columns, message) in [
            (Columns::new([0], [0, 1], [0, 0], [1, 1]), "tails[1] is 1, but there are 1 supplies"),
            (Columns::new([0], [0], [7], [1]), "heads[0] is 7"),
            (Columns::new([0], [0, 0], [0, 0], [1]), "costs[1] is missing"),
            (base().lower([0, 0, 0]), "lower[2] is one too many"),
            (
                base().capacities([Some(1), Some(-1)]),
                "capacities[1] is -1, below the lower bound 0",
            ),
            (base().gains([0, 1]), "gains[0] is 0"),
        ] {
            let error = columns.build().unwrap_err();
            assert!(
                error.kind() == ErrorKind::Invalid && error.to_string().starts_with(message),
                "{error}"
            );
        }
    }
}
