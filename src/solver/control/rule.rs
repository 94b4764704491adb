//! The names of the pivot rules.

use std::fmt;
use std::str::FromStr;

use crate::model::{Error, Network};

/// A pivot rule. All give the same status and objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The fastest there is: block search, after a guess at the optimum.
    #[default]
    Auto,
    /// Block search: the best arc of the next block, or of those kept from earlier blocks.
    Block,
    /// The arc of most negative reduced cost: in O(√m) time per pivot by Theorem 1, or with gains in
    /// about m^(2/3) by Theorem 4.
    Dantzig,
    /// The end of section 6: Dantzig's rule with flow measured at the clusters' reference points,
    /// which needs only planar hulls. With no gains it is Dantzig's rule.
    DantzigPlanar,
    /// Theorem 2: Dantzig's rule among k candidates, in O(√k) time per minor cycle.
    CandidateList,
    /// The end of section 4: candidate lists within candidate lists.
    Multilevel,
    /// Theorem 3: the dual simplex on the most infeasible arc, in O(√m) time per pivot.
    Dual,
    /// Plotkin and Tardos's dual simplex, whose number of pivots is strongly polynomial.
    DualScaling,
    /// Theorem 5: the pivot that lowers the cost most.
    Greedy,
}

impl Rule {
    /// Every rule. `compare`, the properties and the fuzz targets all run this list.
    pub const ALL: &[Rule] = &[
        Rule::Auto,
        Rule::Block,
        Rule::Dantzig,
        Rule::DantzigPlanar,
        Rule::CandidateList,
        Rule::Multilevel,
        Rule::Dual,
        Rule::DualScaling,
        Rule::Greedy,
    ];

    /// The name on the command line and in answers.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Auto => "auto",
            Rule::Block => "block",
            Rule::Dantzig => "dantzig",
            Rule::CandidateList => "candidate-list",
            Rule::Multilevel => "multilevel",
            Rule::Dual => "dual",
            Rule::DualScaling => "dual-scaling",
            Rule::DantzigPlanar => "dantzig-planar",
            Rule::Greedy => "greedy",
        }
    }

    /// The rule that this one begins with.
    pub(crate) fn first(self) -> Rule {
        if self == Rule::Auto { Rule::Block } else { self }
    }

    /// The rules that can solve `network`: all of them, unless it [has gains](Network::has_gains).
    pub fn all_for(network: &Network) -> Vec<Rule> {
        let general = |rule: &Rule| {
            !matches!(rule, Rule::CandidateList | Rule::Multilevel | Rule::Dual | Rule::DualScaling)
        };
        let gains = network.has_gains();
        Rule::ALL.iter().copied().filter(|rule| !gains || general(rule)).collect()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Rule, Error> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name).ok_or_else(|| {
            let names: Vec<_> = Rule::ALL.iter().map(|rule| rule.name()).collect();
            Error::Invalid(format!("no rule is called {name:?}; there are {}", names.join(", ")))
        })
    }
}
