//! A flow problem with the settings to solve it under.

use std::fmt;
use std::ops::ControlFlow;

use arbitrary::Unstructured;
use clusterflow::generate::{Family, Recipe};
use clusterflow::{Network, Options, Pivot, Rule, Solution, formats};

use crate::Decode;

/// About how many choices a generator makes for an arc.
const CHOICES_PER_ARC: usize = 10;

/// A problem from one of the awkward families.
#[derive(Clone)]
pub struct Case {
    /// Its family.
    pub family: Family,
    /// The problem.
    pub network: Network,
    /// The order z; `None` is the tuned one.
    pub cluster_size: Option<usize>,
    /// The list length k; `None` is the tuned one.
    pub candidates: Option<usize>,
    /// For whatever else a property has to choose.
    pub seed: u64,
    sizes: (usize, usize),
    choices: Vec<u8>,
}

impl Decode for Case {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Case> {
        let families: Vec<Family> =
            Family::ALL.iter().copied().filter(|family| family.is_awkward()).collect();
        let family = *bytes.choose(&families)?;
        let nodes = bytes.int_in_range(1..=if family == Family::Dense { 10 } else { 24 })?;
        let arcs = bytes.int_in_range(0..=if family == Family::Dense { 100 } else { 4 * nodes })?;
        // Small orders are where the clusters are; the last is beyond all 2(m + n) vertices.
        let cluster_size = *bytes.choose(&[1, 2, 3, 4, 5, 6, 8, 11, 16, 32, 0, 300])?;
        let candidates = *bytes.choose(&[1, 2, 3, 5, 9, 0, 64])?;
        let [cluster_size, candidates] =
            [cluster_size, candidates].map(|size| Some(size).filter(|&size| size > 0));
        let seed = bytes.arbitrary::<u16>()?.into();
        let choices = bytes.bytes(bytes.len())?.to_vec();
        // Beyond its choices an instance would only repeat itself, and a fuzzer's inputs are mostly short.
        let arcs = arcs.min(choices.len().div_ceil(CHOICES_PER_ARC));
        let nodes = nodes.min(arcs + 2);
        let case = Case {
            family,
            network: Network::new(),
            cluster_size,
            candidates,
            seed,
            sizes: (nodes, arcs),
            choices,
        };
        Ok(case.in_family(family))
    }
}

impl Case {
    /// The same choices, with numbers at the edge of each integer width.
    pub fn widened(self) -> Case {
        self.in_family(Family::Wide)
    }

    /// The same choices, with small numbers if its family has extreme ones.
    pub fn modest(self) -> Case {
        match self.family {
            Family::Wide => self.in_family(Family::Random),
            Family::GainChains => self.in_family(Family::Gains),
            _ => self,
        }
    }

    /// The same choices, in one of the families of extreme numbers.
    pub fn extreme(self) -> Case {
        let family = if self.seed >= 1 << 15 { Family::GainChains } else { Family::Wide };
        self.in_family(family)
    }

    fn in_family(self, family: Family) -> Case {
        let recipe =
            Recipe::new(family).nodes(self.sizes.0).arcs(self.sizes.1).choices(&*self.choices);
        Case { family, network: recipe.build().expect("the sizes are in range"), ..self }
    }

    /// The same settings for another problem.
    pub fn with(&self, network: Network) -> Case {
        Case { network, ..self.clone() }
    }

    /// The rules that apply to it.
    pub fn rules(&self) -> Vec<Rule> {
        Rule::all_for(&self.network)
    }

    /// One of those.
    pub fn any_rule(&self, rng: &mut fastrand::Rng) -> Rule {
        rng.choice(self.rules()).unwrap_or_default()
    }

    /// The case's settings, for a rule.
    pub fn options(&self, rule: Rule) -> Options {
        let options =
            self.cluster_size.into_iter().fold(Options::new().rule(rule), Options::cluster_size);
        self.candidates.into_iter().fold(options, Options::candidates)
    }

    /// Solves, and panics if a check fails.
    pub fn solve(&self, options: &Options) -> Solution {
        self.network.solve_with(options).unwrap_or_else(|error| panic!("{error}\n{options:?}"))
    }

    /// Solves, and returns the trace too.
    pub fn trace(&self, options: &Options) -> (Solution, String) {
        let mut trace = Vec::new();
        let observer = |pivot: &Pivot| {
            formats::write_pivot(&mut trace, pivot).expect("memory takes every write");
            ControlFlow::Continue(())
        };
        let solution = self.network.solve_observed(options, observer);
        let solution = solution.unwrap_or_else(|error| panic!("{error}\n{options:?}"));
        (solution, String::from_utf8(trace).expect("JSON is UTF-8"))
    }

    /// Prints how to replay this case under `rule` if the thread panics while the result is alive.
    pub fn replay(&self, rule: Rule) -> Replay<'_> {
        Replay(self, Some(rule))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Replay(self, None))
    }
}

/// A case as a DIMACS file, with the command that replays it in a comment.
pub struct Replay<'a>(&'a Case, Option<Rule>);

impl fmt::Display for Replay<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Replay(case, rule) = self;
        let command = rule.map_or("compare".to_owned(), |rule| format!("solve --rule {rule}"));
        write!(
            f,
            "\nc Save as case.min and run: clusterflow {command} case.min --check-invariants"
        )?;
        for (flag, size) in [("cluster-size", case.cluster_size), ("candidates", case.candidates)] {
            size.iter().try_for_each(|size| write!(f, " --{flag} {size}"))?;
        }
        let mut file = Vec::new();
        formats::write_problem(&mut file, &case.network).map_err(|_| fmt::Error)?;
        write!(f, "\n{}", String::from_utf8_lossy(&file))
    }
}

impl Drop for Replay<'_> {
    fn drop(&mut self) {
        if self.1.is_some() && std::thread::panicking() {
            eprintln!("{self}");
        }
    }
}
