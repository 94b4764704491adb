//! Puts the flows of a solution's lines on the problem's arcs, in the measure and the words of its file.

use super::Document;
use crate::claims::parallel_arcs::{MAX_PAIRINGS, StatedFlow, among_parallel};
use crate::model::{Arc, ArcId, Error, Network, NodeId, Number, Values};

/// The flow on the document's arcs, or why the lines do not give one. Those are the first arcs of
/// `bounded`, which has the bounds that count.
pub fn place_flows(
    mut stated: Vec<StatedFlow>,
    document: &Document,
    bounded: &Network,
) -> Result<Result<Values<ArcId>, String>, Error> {
    let ends = &document.network.ends;
    let mut remaining = ends.iter();
    let keeps_order = stated.iter().all(|line| remaining.any(|ends| *ends == line.ends));
    stated.sort_by_key(|line| line.ends);
    let mut by_ends: Vec<usize> = (0..ends.len()).collect();
    by_ends.sort_by_key(|&arc| ends[arc]);

    let mut flow = vec![Number::ZERO; ends.len()];
    for lines in stated.chunk_by(|a, b| a.ends == b.ends) {
        let rest = &by_ends[by_ends.partition_point(|&arc| ends[arc] < lines[0].ends)..];
        let parallel = &rest[..rest.partition_point(|&arc| ends[arc] == lines[0].ends)];
        let given = |arc: usize| bounded.arc_at(arc).cost(document.network.cost.at(arc));
        let arcs: Vec<Arc> = parallel.iter().map(|&arc| document.as_filed(given(arc))).collect();
        let Some(amounts) = among_parallel(&arcs, lines, keeps_order, document.question.goal())?
        else {
            return Ok(Err(misfit(&arcs, lines, document)));
        };
        parallel.iter().zip(amounts).for_each(|(&arc, amount)| flow[arc] = amount);
    }
    Ok(Ok(document.flows_in(flow)))
}

fn misfit(arcs: &[Arc], lines: &[StatedFlow], document: &Document) -> String {
    let [from, to] = lines[0].ends.map(|node| document.shown(NodeId::new(node as usize)));
    let (last, count) = (lines[lines.len() - 1].line, arcs.len());
    if count == 0 {
        return format!("line {last}: the problem has no arc {from} -> {to}");
    }
    if lines.len() <= count && lines.len().saturating_mul(count) > MAX_PAIRINGS {
        return format!(
            "line {last}: the {count} arcs {from} -> {to} are too many to tell apart, unless each has its row, in the problem's order"
        );
    }
    match lines.iter().take(count).find(|line| !arcs.iter().any(|arc| line.describes(arc))) {
        Some(StatedFlow { line, .. }) => format!(
            "line {line}: no arc {from} -> {to} of the problem has this row's cost, bounds and gain"
        ),
        None => format!(
            "line {last}: the {} flows for {from} -> {to} do not fit its {count} arc(s)",
            lines.len()
        ),
    }
}
