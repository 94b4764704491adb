//! Writes answers and traces.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::details::Details;
use super::parts::{FORMAT_VERSION, StoredBasis, Text};
use super::sensitivity::StoredSensitivity;
use crate::formats::answer::Answer;
use crate::formats::document::{Document, Names, Origin};
use crate::formats::fields;
use crate::model::{Basis, Column, Outcome, State};
use crate::prove::Solution;
use crate::solver::Pivot;

#[derive(Default, Serialize)]
struct Fields<'a> {
    format_version: u64,
    status: &'a str,
    rule: &'a str,
    guess: &'a str,
    pivots: u64,
    degenerate_pivots: u64,
    refusals: u64,
    solve_seconds: f64,
    pivot_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    moved: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective_approx: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortfall: Option<Text>,
    #[serde(flatten)]
    details: Details,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reading: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs: Option<Vec<[u32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flow: Option<Texts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    potentials: Option<Texts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    multipliers: Option<Texts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ray: Option<Texts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    basis: Option<StoredBasis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sensitivity: Option<StoredSensitivity>,
}

struct Texts<'a>(Cow<'a, Column>);

/// Escapes what JSON allows in a string, but a terminal would act on.
struct Escaping;

impl Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f) {
            return writer.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if fields::is_unsafe(c) {
                write!(writer, "\\u{:04x}", u32::from(c))
            } else {
                write!(writer, "{c}")
            }
        })
    }
}

impl Serialize for Texts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Text))
    }
}

/// Writes an answer as one JSON object.
///
/// ```
/// let solution = clusterflow::Network::new().solve()?;
/// let mut file = Vec::new();
/// clusterflow::formats::write_json(&mut file, &clusterflow::Network::new().into(), &solution)?;
/// assert!(file.starts_with(br#"{"format_version":1,"status":"optimal","#));
/// assert_eq!(Some(&clusterflow::formats::read_basis(&file[..])?), solution.outcome.basis());
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_json(output: impl Write, document: &Document, solution: &Solution) -> io::Result<()> {
    Answer::new(document, solution).write_json(output)
}

impl Answer<'_> {
    /// As [`write_json`], with any sensitivity.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, mut output: impl Write) -> io::Result<()> {
        let mut fields = fields_of(self.document, self.solution);
        fields.sensitivity = self.sensitivity.as_ref().map(StoredSensitivity::of);
        fields.serialize(&mut serde_json::Serializer::with_formatter(&mut output, Escaping))?;
        writeln!(output)
    }
}

fn fields_of<'a>(document: &'a Document, solution: &'a Solution) -> Fields<'a> {
    let mut answer = Fields {
        format_version: FORMAT_VERSION,
        status: solution.outcome.status(),
        rule: solution.rule.name(),
        guess: solution.guess.name(),
        pivots: solution.pivots,
        degenerate_pivots: solution.degenerate_pivots,
        refusals: solution.refusals,
        solve_seconds: solution.solve_time.as_secs_f64(),
        pivot_seconds: solution.pivot_time.as_secs_f64(),
        tolerance: solution.tolerance.map(|tolerance| format!("{tolerance:e}")),
        moved: solution.tolerance.map(|_| format!("{:e}", solution.moved)),
        basis: solution.outcome.basis().map(store),
        details: Details::of(document, &solution.detail),
        nodes: if let Names::Table(table) = &document.names { Some(&table.names) } else { None },
        reading: document.reading(),
        pairs: (document.origin == Origin::Points)
            .then(|| document.network.ends.iter().map(|ends| ends.map(|node| node + 1)).collect()),
        ..Fields::default()
    };
    let flows = |flow| match document.flows_out(flow) {
        Cow::Borrowed(flow) => Some(Texts(Cow::Borrowed(&flow.column))),
        Cow::Owned(flow) => Some(Texts(Cow::Owned(flow.column))),
    };
    match &solution.outcome {
        Outcome::Optimal(optimal) => {
            answer.objective = Some(Text(optimal.objective.clone()));
            // JSON has no infinity.
            answer.objective_approx = Some(optimal.objective.to_f64().clamp(f64::MIN, f64::MAX));
            answer.flow = flows(&optimal.flow);
            answer.potentials = Some(Texts(Cow::Borrowed(&optimal.potentials.column)));
        }
        Outcome::Infeasible(infeasible) => {
            answer.shortfall = Some(Text(infeasible.shortfall.clone()));
            answer.multipliers = Some(Texts(Cow::Borrowed(&infeasible.multipliers.column)));
        }
        Outcome::Unbounded(unbounded) => {
            answer.flow = flows(&unbounded.flow);
            answer.ray = flows(&unbounded.ray);
        }
        Outcome::Stopped(_) => {}
    }
    answer
}

/// Writes a basis alone, for [`read_basis`](super::read_basis).
///
/// ```
/// use clusterflow::{Columns, formats};
///
/// let solution = Columns::new([7, -7], [0], [1], [2]).build()?.solve()?;
/// let (basis, mut file) = (solution.outcome.basis().expect("it is optimal"), Vec::new());
/// formats::write_basis(&mut file, basis)?;
/// assert_eq!(formats::read_basis(&file[..])?, *basis);
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_basis(output: impl Write, basis: &Basis) -> io::Result<()> {
    #[derive(Serialize)]
    struct Alone {
        format_version: u64,
        basis: StoredBasis,
    }
    let alone = Alone { format_version: FORMAT_VERSION, basis: store(basis) };
    Ok(serde_json::to_writer(output, &alone)?)
}

/// Writes one line of a trace. Arcs count from 1 there.
///
/// ```
/// use std::ops::ControlFlow;
/// use clusterflow::{Options, formats};
///
/// let network = formats::read_problem("p min 1 1\na 1 1 0 4 -1\n".as_bytes())?.network;
/// let mut trace = Vec::new();
/// network.solve_observed(&Options::new(), |pivot| match formats::write_pivot(&mut trace, pivot) {
///     Ok(()) => ControlFlow::Continue(()),
///     Err(_) => ControlFlow::Break(()),
/// })?;
/// assert!(trace.starts_with(br#"{"pivot":1,"entering":1,"leaving":1,"score":"-1","amount":"4"}"#));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_pivot(mut output: impl Write, pivot: &Pivot) -> io::Result<()> {
    #[derive(Serialize)]
    struct Line {
        pivot: u64,
        entering: usize,
        leaving: usize,
        score: Text,
        amount: Text,
    }
    let line = Line {
        pivot: pivot.number,
        entering: pivot.entering + 1,
        leaving: pivot.leaving + 1,
        score: Text(pivot.score.clone()),
        amount: Text(pivot.amount.clone()),
    };
    serde_json::to_writer(&mut output, &line)?;
    writeln!(output)
}

fn store(basis: &Basis) -> StoredBasis {
    let letter = |state: &State| match state {
        State::Tree => 'T',
        State::Lower => 'L',
        State::Upper => 'U',
    };
    StoredBasis {
        nodes: basis.nodes,
        arcs: basis.states.iter().map(letter).collect(),
        roots: basis
            .roots
            .iter()
            .map(|&root| std::num::NonZeroU32::MIN.saturating_add(root))
            .collect(),
        fingerprint: format!("{:016x}", basis.fingerprint),
    }
}
