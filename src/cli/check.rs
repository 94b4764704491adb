//! `check`: the verdict on anyone's solution.

use clusterflow::Number;
use clusterflow::check::Verdict;
use clusterflow::formats::Judgement;
use serde_json::json;

use crate::arguments::Check;
use crate::failure::{Exit, Failure};
use crate::input::read;
use crate::output::print;

pub fn check(Check { input, solution, tolerance, json }: &Check) -> Result<Exit, Failure> {
    input.share_standard_input(Some(solution))?;
    let document = input.read()?;
    let tolerance = tolerance.unwrap_or(0.0);
    let judgement = read(solution, |input| document.judge_file(input, tolerance))?;
    let reason = document.explain_judgement(&judgement);
    let text = match &reason {
        _ if *json => as_json(&judgement, reason.as_deref()),
        Some(reason) => format!("refused: {reason}"),
        None => format!("accepted: {}", accepted(&judgement.verdict, tolerance)),
    };
    print(format_args!("{text}\n"))?;
    Ok(if judgement.verdict.is_accepted() { Exit::Success } else { Exit::CheckFailed })
}

fn accepted(verdict: &Verdict, tolerance: f64) -> String {
    match verdict {
        Verdict::Optimal { objective, gap, .. } if tolerance > 0.0 => {
            let (objective, gap) = (objective.to_f64(), gap.to_f64());
            format!(
                "the flow is optimal within {tolerance:e}, with objective {objective:?}\ngap: {gap:.1e}"
            )
        }
        Verdict::Optimal { objective, .. } => {
            format!("the flow is optimal, with objective {objective}")
        }
        Verdict::Infeasible => "the problem is infeasible".to_owned(),
        _ => "the problem is unbounded".to_owned(),
    }
}

fn as_json(judgement: &Judgement, reason: Option<&str>) -> String {
    let text = |number: &Option<Number>| number.as_ref().map(Number::to_string);
    let fields = json!({
        "format_version": 1,
        "accepted": judgement.verdict.is_accepted(),
        "reason": reason,
        "status": judgement.status,
        "objective": text(&judgement.objective),
        "optimum": text(&judgement.optimum),
        "gap": text(&judgement.gap),
    });
    fields.to_string()
}
