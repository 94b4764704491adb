//! What the solver under test gives back, and what is wrong with it.

use super::case::Case;
use crate::check::{Claim, Verdict};
use crate::formats::Judgement;
use crate::model::Error;

/// What a solver makes of a [`Case`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reply {
    /// An answer, such as [`Claim::flow`].
    Claim(Claim),
    /// No flow is feasible. It needs no evidence.
    Infeasible,
    /// The cost has no lower limit. It needs no evidence.
    Unbounded,
    /// Anything that [`check_solution`](crate::formats::check_solution) reads.
    Text(Vec<u8>),
    /// The same, from a program that then reported a failure. It may do so only to say that there is no optimum.
    Complaint {
        /// What it printed.
        text: Vec<u8>,
        /// How it ended.
        cause: String,
    },
    /// No answer, for this reason.
    Crashed(String),
    /// No answer in time.
    TimedOut,
}

impl From<Claim> for Reply {
    fn from(claim: Claim) -> Reply {
        Reply::Claim(claim)
    }
}

/// A smaller problem counts only if it fails in the same way.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Wrong,
    Unreadable,
    Crashed,
    TimedOut,
}

pub struct Flaw {
    pub kind: Kind,
    pub explanation: String,
}

impl Reply {
    pub(super) fn flaw(self, case: &Case, tolerance: f64) -> Result<Option<Flaw>, Error> {
        let flaw = |kind, explanation: String| Some(Flaw { kind, explanation });
        let of_text = |text: &[u8]| case.document.judge_file(text, tolerance);
        let judgement = match self {
            Reply::Claim(claim) => case.document.judge(&claim, tolerance)?,
            Reply::Infeasible => of_text(b"s infeasible")?,
            Reply::Unbounded => of_text(b"s unbounded")?,
            Reply::Text(text) if text.trim_ascii().is_empty() => {
                return Ok(flaw(Kind::Unreadable, "it printed nothing".to_owned()));
            }
            Reply::Text(text) => match of_text(&text) {
                Ok(judgement) => judgement,
                Err(error @ Error::Check(_)) => return Err(error),
                Err(error) => {
                    let explanation = format!("its answer cannot be read: {error}");
                    return Ok(flaw(Kind::Unreadable, explanation));
                }
            },
            Reply::Complaint { text, cause } => match of_text(&text) {
                Ok(Judgement { verdict: Verdict::Infeasible | Verdict::Unbounded, .. }) => {
                    return Ok(None);
                }
                _ => return Ok(flaw(Kind::Crashed, cause)),
            },
            Reply::Crashed(cause) => return Ok(flaw(Kind::Crashed, cause)),
            Reply::TimedOut => return Ok(flaw(Kind::TimedOut, "it ran out of time".to_owned())),
        };
        Ok(case.document.explain_judgement(&judgement).and_then(|why| flaw(Kind::Wrong, why)))
    }
}
