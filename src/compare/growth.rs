//! How the counted steps of a pivot grow with the network, under each rule and under its twin.

use std::fmt;

use super::table::write_table;
use crate::calls::Problem;
use crate::generate::{Family, Recipe};
use crate::model::{Error, Supplies};
use crate::prove::Solution;
use crate::solver::{Options, Rule, Run};

/// The curves of one family. It displays as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Growth {
    /// The family.
    pub family: Family,
    /// Per size.
    pub arcs: Vec<usize>,
    /// Each rule with clusters, and then its twin.
    pub curves: Vec<Curve>,
}

/// One way to pivot, over all sizes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// The rule.
    pub rule: Rule,
    /// Whether it ran as its twin, which scans.
    pub is_twin: bool,
    /// Per size: the steps of a mean pivot, if any was made.
    pub steps: Vec<Option<f64>>,
}

/// A solve, with the steps of its mean pivot. Those of a candidate list's major cycles count too.
pub(super) fn counted(
    problem: &Problem,
    options: &Options,
) -> Result<(Solution, Option<f64>), Error> {
    let options = options.for_network(problem.posed().graph, problem.bounds_are_masses);
    let run = &mut Run::start(&options);
    let solution = problem.solve_in(run)?;
    let steps = run.tally.work.pivot_steps + run.tally.work.major_steps;
    let mean = (solution.pivots > 0).then(|| steps as f64 / solution.pivots as f64);
    Ok((solution, mean))
}

impl Growth {
    /// Solves a network of each number of nodes by every rule of the paper that applies. The `options` are for each solve, so
    /// [`max_pivots`](Options::max_pivots) measures only its first pivots.
    ///
    /// ```
    /// use clusterflow::{Options, compare::Growth, generate::Family};
    ///
    /// let growth = Growth::of(Family::Netgen, &[64, 256], 1, &Options::new().max_pivots(20))?;
    /// let [clustered, twin] = [0, 1].map(|curve| growth.exponent(&growth.curves[curve]));
    /// assert!(clustered < twin);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the family has no such size or seed, or a solve fails.
    pub fn of(
        family: Family,
        sizes: &[usize],
        seed: u64,
        options: &Options,
    ) -> Result<Growth, Error> {
        let build = |&nodes: &usize| Recipe::new(family).nodes(nodes).seed(seed).build();
        let networks = sizes.iter().map(build).collect::<Result<Vec<_>, _>>()?;
        let has_gains = networks.iter().any(|network| network.has_gains());
        let suits = |rule: &Rule| match rule {
            Rule::Auto | Rule::Block => false,
            // With no gains it is Dantzig's rule.
            Rule::DantzigPlanar => has_gains,
            _ => networks.iter().all(|network| Rule::all_for(network).contains(rule)),
        };
        let mut curves = Vec::new();
        for rule in Rule::ALL.iter().copied().filter(suits) {
            // The planar rule is defined by its clusters, so its twin has them too.
            for is_twin in
                [false, true].into_iter().filter(|&it| !it || rule != Rule::DantzigPlanar)
            {
                let options = options.clone().rule(rule).reference(is_twin);
                let steps = networks.iter().map(|network| {
                    Ok(counted(&Problem::min_cost_flow(network, Supplies::Exact)?, &options)?.1)
                });
                curves.push(Curve { rule, is_twin, steps: steps.collect::<Result<_, Error>>()? });
            }
        }
        Ok(Growth { family, arcs: networks.iter().map(|it| it.arc_count()).collect(), curves })
    }

    /// The arcs and the steps of each size at which a pivot was made.
    pub fn points(&self, curve: &Curve) -> Vec<(f64, f64)> {
        let all = self.arcs.iter().zip(&curve.steps);
        let known = all.filter_map(|(&arcs, steps)| Some((arcs as f64, (*steps)?)));
        known.filter(|&(arcs, steps)| arcs > 0.0 && steps > 0.0).collect()
    }

    /// The power of the arcs that fits the steps best, by least squares on their logarithms. It takes two sizes.
    pub fn exponent(&self, curve: &Curve) -> Option<f64> {
        let logs: Vec<_> = self.points(curve).iter().map(|(x, y)| (x.ln(), y.ln())).collect();
        let centre = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
        let spread: f64 = logs.iter().map(|(x, _)| (x - centre).powi(2)).sum();
        (spread > 1e-9).then(|| logs.iter().map(|(x, y)| (x - centre) * y).sum::<f64>() / spread)
    }
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.arcs.iter().map(|arcs| format!("{arcs} arcs"));
        let head = [format!("{}: steps of a pivot", self.family)].into_iter().chain(sizes);
        let mut rows = vec![head.chain(["exponent".to_owned()]).collect::<Vec<_>>()];
        for curve @ Curve { rule, is_twin, steps } in &self.curves {
            let shown = |number: Option<f64>, places: usize| {
                number.map_or("-".to_owned(), |number| format!("{number:.places$}"))
            };
            let name = if *is_twin { format!("{rule}, its twin") } else { rule.to_string() };
            let cells = [name].into_iter().chain(steps.iter().map(|steps| shown(*steps, 0)));
            rows.push(cells.chain([shown(self.exponent(curve), 2)]).collect());
        }
        write_table(f, &rows)
    }
}
