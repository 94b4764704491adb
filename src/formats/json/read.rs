//! Reads answers: their bases, and what they claim.

use std::io::Read;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::details::Details;
use super::parts::{FORMAT_VERSION, StoredBasis, Text};
use super::sensitivity::StoredSensitivity;
use crate::check::Claim;
use crate::formats::input::Lines;
use crate::formats::{Document, fields};
use crate::model::{Basis, Error, Number, State};
use crate::solver::{Options, Stage, Watch};

/// What a solution states beside its claim.
#[derive(Default)]
pub struct Statements {
    pub details: Details,
    pub objective_approx: Option<Number>,
    pub nodes: Option<Vec<String>>,
    pub basis: Option<Basis>,
    pub sensitivity: Option<StoredSensitivity>,
}

/// Reads the basis of an answer that [`write_json`](super::write_json) wrote.
///
/// # Errors
/// If the file is no such answer, or has no basis.
pub fn read_basis(input: impl Read) -> Result<Basis, Error> {
    #[derive(Deserialize)]
    struct WithBasis {
        format_version: u64,
        basis: Option<StoredBasis>,
    }
    let options = Options::new();
    let watch = Watch::start(&options, Stage::Reading);
    let mut lines = Lines::open(input, &watch)?;
    if !lines.preview()?.trim_ascii_start().starts_with(b"{") {
        bail!("this is not a JSON answer, and only those hold a basis");
    }
    let answer: WithBasis = parse(&lines.into_bytes(2)?)?;
    check_version(answer.format_version)?;
    let Some(stored) = answer.basis else {
        bail!("the answer has no basis; only optimal and stopped ones do");
    };
    restore(stored)
}

fn restore(stored: StoredBasis) -> Result<Basis, Error> {
    let states = stored.arcs.bytes().map(|letter| match letter {
        b'T' => Ok(State::Tree),
        b'L' => Ok(State::Lower),
        b'U' => Ok(State::Upper),
        _ => bail!("the basis's `arcs` has a letter other than T, L and U"),
    });
    let states = states.collect::<Result<_, Error>>()?;
    let Ok(fingerprint) = u64::from_str_radix(&stored.fingerprint, 16) else {
        bail!("the basis's `fingerprint` is not hexadecimal");
    };
    let roots = stored.roots.iter().map(|root| root.get() - 1).collect();
    Ok(Basis { nodes: stored.nodes, states, roots, fingerprint })
}

pub fn read_claim(lines: Lines, document: &Document) -> Result<(Claim, Statements), Error> {
    // `"0",` becomes 16 bytes, in a list that may be half empty, and then 8 more.
    let file = lines.into_bytes(10)?;
    let (mut claimed, details): (Claimed, _) = (parse(&file)?, parse(&file)?);
    check_version(claimed.format_version.unwrap_or(FORMAT_VERSION))?;
    let stray = claimed.stray_field()?;
    let extras = Statements {
        details,
        objective_approx: claimed.objective_approx.take().map(|text| text.0),
        nodes: claimed.nodes.take(),
        basis: claimed.basis.take().map(restore).transpose()?,
        sensitivity: claimed.sensitivity.take(),
    };
    let claim = match stray {
        Some(field) => {
            Claim::Unusable(format!("the status is {}, but it has `{field}`", claimed.status))
        }
        None => claimed.into_claim(document),
    };
    Ok((claim, extras))
}

/// The fields of an answer that say something about any kind of problem.
#[derive(Deserialize)]
struct Claimed {
    format_version: Option<u64>,
    status: String,
    objective: Option<Text>,
    objective_approx: Option<Text>,
    shortfall: Option<Text>,
    nodes: Option<Vec<String>>,
    flow: Option<Vec<Text>>,
    potentials: Option<Vec<Text>>,
    multipliers: Option<Vec<Text>>,
    ray: Option<Vec<Text>>,
    basis: Option<StoredBasis>,
    sensitivity: Option<StoredSensitivity>,
}

impl Claimed {
    /// The first field that an answer of this status cannot have. An empty list states nothing.
    fn stray_field(&self) -> Result<Option<&'static str>, Error> {
        let allowed: &[&str] = match self.status.as_str() {
            "optimal" => {
                &["objective", "objective_approx", "flow", "potentials", "basis", "sensitivity"]
            }
            "infeasible" => &["multipliers", "shortfall"],
            "unbounded" => &["flow", "ray"],
            "stopped" => return Ok(None),
            other => {
                let status = fields::quoted(other);
                bail!("unknown status {status}; it is one of optimal, infeasible and unbounded");
            }
        };
        let filled = |list: &Option<Vec<Text>>| list.as_ref().is_some_and(|list| !list.is_empty());
        let present = [
            ("objective", self.objective.is_some()),
            ("objective_approx", self.objective_approx.is_some()),
            ("shortfall", self.shortfall.is_some()),
            ("flow", filled(&self.flow)),
            ("potentials", filled(&self.potentials)),
            ("multipliers", filled(&self.multipliers)),
            ("ray", filled(&self.ray)),
            ("basis", self.basis.is_some()),
            ("sensitivity", self.sensitivity.is_some()),
        ];
        let stray =
            present.into_iter().find(|(field, present)| *present && !allowed.contains(field));
        Ok(stray.map(|(field, _)| field))
    }

    fn into_claim(self, document: &Document) -> Claim {
        let numbers = |texts: Vec<Text>| texts.into_iter().map(|text| text.0);
        let [flow, ray] =
            [self.flow, self.ray].map(|texts| Some(document.flows_in(numbers(texts?))));
        let [potentials, multipliers] =
            [self.potentials, self.multipliers].map(|texts| Some(numbers(texts?).collect()));
        let [objective, shortfall] = [self.objective, self.shortfall].map(|text| Some(text?.0));
        let lacks =
            |what: &str| Claim::Unusable(format!("the status is {}, but {what}", self.status));
        match (self.status.as_str(), flow, ray, multipliers) {
            ("optimal", Some(flow), ..) => Claim::Optimal { flow, objective, potentials },
            ("optimal", ..) => lacks("there is no `flow`"),
            ("infeasible", .., Some(multipliers)) => Claim::Infeasible { multipliers, shortfall },
            ("infeasible", ..) => lacks("there are no `multipliers`"),
            ("unbounded", Some(flow), Some(ray), _) => Claim::Unbounded { flow, ray },
            ("unbounded", ..) => lacks("`flow` or `ray` is missing"),
            _ => lacks("only a finished solve has an answer to check"),
        }
    }
}

fn parse<T: DeserializeOwned>(file: &[u8]) -> Result<T, Error> {
    // The parser quotes what it did not expect, however long that is.
    serde_json::from_slice(file).map_err(|error| Error::Syntax {
        line: error.line(),
        cause: fields::printable(&error.to_string(), 200),
    })
}

fn check_version(version: u64) -> Result<(), Error> {
    if version != FORMAT_VERSION {
        bail!("its format_version is {version}, and this clusterflow reads {FORMAT_VERSION}");
    }
    Ok(())
}
