//! The least cost between each of some histograms and each of some others.
//!
//! A bin with no mass carries nothing in any plan. So each problem is posed on just the bins that have some.

use super::pool::{BatchError, Size, solve_each};
use crate::calls::MatrixProblem;
use crate::model::{Error, Matrix, Number, Outcome, binary, memory};
use crate::solver::{Options, Run};

/// More costs than this are not copied for one pair of histograms.
const MOST_COPIED: usize = 1 << 22;

/// What a pair of histograms comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distance {
    /// The cost of the cheapest plan.
    Least(Number),
    /// There is no plan.
    Infeasible,
    /// A limit or an interrupt came first.
    Stopped,
}

/// The bins that have a mass.
#[derive(Default)]
struct Histogram {
    bins: Vec<usize>,
    masses: Vec<Number>,
}

/// The [transport](MatrixProblem::transport) from each row of `a` to each row of `b`, under the same costs, as a
/// [batch](crate::solve_batch). The answers for the first row of `a` come first. A mass that a sparse matrix does not store is 0.
///
/// ```
/// use clusterflow::{Distance, Matrix, Options, pairwise_transport};
///
/// let histograms = Matrix::by_rows(&[2, 0, 1, 1], [2, 2])?;
/// let costs = Matrix::by_rows(&[0, 5, 5, 0], [2, 2])?;
/// let found = pairwise_transport(histograms, histograms, costs, &Options::new())?;
/// assert_eq!(found, [0, 5, 5, 0].map(|cost| Distance::Least(cost.into())));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not fit, a mass is negative or not finite, and as for [`solve_batch`](crate::solve_batch).
pub fn pairwise_transport(
    a: Matrix,
    b: Matrix,
    costs: Matrix,
    options: &Options,
) -> Result<Vec<Distance>, BatchError> {
    let [rows, columns] = costs.shape();
    costs.validate().map_err(Error::from)?;
    let [a, b] = [histograms("A", a, rows, "rows")?, histograms("B", b, columns, "columns")?];
    let bins = |side: &[Histogram]| side.iter().map(|each| each.bins.len()).sum::<usize>();
    let (problems, entries) = (a.len().saturating_mul(b.len()), bins(&a).saturating_mul(bins(&b)));
    solve_each(Size { problems, entries, bytes: 0 }, options, |index, run| {
        distance([&a[index / b.len()], &b[index % b.len()]], costs, run)
    })
}

fn histograms(
    name: &str,
    masses: Matrix,
    bins: usize,
    lines: &str,
) -> Result<Vec<Histogram>, Error> {
    let [count, width] = masses.shape();
    ensure!(
        width == bins,
        "each row of {name} has {width} masses, and the costs have {bins} {lines}"
    );
    let bytes = size_of::<Histogram>() * count + 48 * masses.entry_count();
    memory::ensure(bytes as u64, || format!("{count} histograms"))?;
    let mut all: Vec<Histogram> = (0..count).map(|_| Histogram::default()).collect();
    for pair @ [row, bin] in masses.stored_pairs() {
        let Some(mass) = masses.cost(pair) else {
            bail!("{name}[{row}, {bin}] is {}, and must be finite", masses.float(pair));
        };
        ensure!(mass >= 0, "{name}[{row}, {bin}] is negative");
        if mass > 0 {
            all[row].bins.push(bin);
            all[row].masses.push(mass);
        }
    }
    Ok(all)
}

fn distance([a, b]: [&Histogram; 2], costs: Matrix, run: &mut Run) -> Result<Distance, Error> {
    if run.watch.interrupted() {
        return Ok(Distance::Stopped);
    }
    let plan = match between_bins([a, b], costs)? {
        Some(floats) => {
            let part = Matrix::by_rows(&floats, [a.bins.len(), b.bins.len()])?;
            MatrixProblem::transport(part, &a.masses, &b.masses)?.solve_unless_late(run)?
        }
        None => {
            let [rows, columns] = costs.shape();
            MatrixProblem::transport(costs, a.spread(rows), b.spread(columns))?
                .solve_unless_late(run)?
        }
    };
    Ok(match plan.solution.outcome {
        Outcome::Optimal(best) => Distance::Least(best.objective),
        Outcome::Stopped(_) => Distance::Stopped,
        _ => Distance::Infeasible,
    })
}

/// `None` if those are all the costs or too many, or a float may not hold one.
fn between_bins([a, b]: [&Histogram; 2], costs: Matrix) -> Result<Option<Vec<f64>>, Error> {
    let count = a.bins.len().saturating_mul(b.bins.len());
    if count >= MOST_COPIED.min(costs.entry_count()) {
        return Ok(None);
    }
    memory::ensure((count * size_of::<f64>()) as u64, || format!("a copy of {count} costs"))?;
    let mut floats = Vec::with_capacity(count);
    for &row in &a.bins {
        floats.extend(b.bins.iter().map(|&column| costs.float([row, column])));
    }
    let is_held = |float: &f64| float.abs() < binary::WHOLE || float.is_infinite();
    Ok(Some(floats).filter(|floats| costs.has_only_floats() || floats.iter().all(is_held)))
}

impl Histogram {
    fn spread(&self, bins: usize) -> Vec<Number> {
        let mut masses = vec![Number::ZERO; bins];
        self.bins.iter().zip(&self.masses).for_each(|(&bin, mass)| masses[bin] = mass.clone());
        masses
    }
}
