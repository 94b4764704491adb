//! A row for each node.

use super::cell::{Cell, Sink};
use crate::formats::document::Names;
use crate::formats::{Answer, Document};
use crate::model::{Detail, Goal, NodeId, Number, Optimal, Outcome, Question, Supplies};
use crate::prove::Solution;

struct Column<'a> {
    title: &'static str,
    cell: Box<dyn Fn(usize) -> Cell<'a> + 'a>,
}

fn column<'a>(title: &'static str, cell: impl Fn(usize) -> Cell<'a> + 'a) -> Column<'a> {
    Column { title, cell: Box::new(cell) }
}

pub fn rows<E>(answer: &Answer, sink: &mut Sink<E>) -> Result<(), E> {
    let mut columns = as_posed(answer.document);
    columns.extend(as_solved(answer.document, answer.solution));
    columns.extend(true_prices(answer));
    write(answer.document, &columns, sink)
}

/// Only the sensitivity, if the nodes have any.
pub fn with_prices<E>(answer: &Answer, sink: &mut Sink<E>) -> Result<(), E> {
    let prices = true_prices(answer);
    if prices.is_empty() {
        return Ok(());
    }
    let columns: Vec<_> = as_posed(answer.document).into_iter().chain(prices).collect();
    write(answer.document, &columns, sink)
}

fn write<E>(document: &Document, columns: &[Column], sink: &mut Sink<E>) -> Result<(), E> {
    sink(&columns.iter().map(|column| Cell::text(column.title)).collect::<Vec<_>>())?;
    (0..document.network.node_count()).try_for_each(|node| {
        sink(&columns.iter().map(|column| (column.cell)(node)).collect::<Vec<_>>())
    })
}

fn true_prices<'a>(answer: &'a Answer) -> Vec<Column<'a>> {
    let Some(values) = &answer.sensitivity else { return Vec::new() };
    let has_supplies = matches!(answer.document.question, Question::Flow(..));
    let all = [
        ("price_up", &values.price_up, has_supplies),
        ("price_down", &values.price_down, has_supplies),
        (
            "node_capacity_value",
            &values.node_capacity_value,
            !answer.document.capacities.is_empty(),
        ),
    ];
    let wanted = all.into_iter().filter(|&(.., is_wanted)| is_wanted);
    wanted.map(|(title, list, _)| column(title, |node| Cell::near_or_empty(&list[node]))).collect()
}

fn as_posed(document: &Document) -> Vec<Column<'_>> {
    let network = &document.network;
    let mut columns =
        vec![column("node", |node| Cell::Name(document.node_name(NodeId::new(node))))];
    if let Names::Table(table) = &document.names {
        let label = |node: usize| table.labels.get(node).map_or(Cell::Empty, Cell::text);
        columns.extend((!table.labels.is_empty()).then(|| column("name", label)));
    }
    match &document.question {
        Question::Flow(..) => {
            columns.push(column("supply", |node| match network.is_free(NodeId::new(node)) {
                true => Cell::Empty,
                false => Cell::Number(network.supply.at(node)),
            }))
        }
        Question::Assignment { left, .. } => {
            let is_left = network.node_set(left);
            columns.push(column("supply", move |node| {
                Cell::Number(if is_left[node] { 1 } else { -1 }.into())
            }));
        }
        Question::MaxFlow { .. } | Question::ShortestPaths { .. } => {}
    }
    columns
}

fn as_solved<'a>(document: &'a Document, solution: &'a Solution) -> Vec<Column<'a>> {
    let network = &document.network;
    let side = |nodes: &[NodeId], [inside, outside]: [&'static str; 2]| {
        let is_inside = network.node_set(nodes);
        column("side", move |node| Cell::text(if is_inside[node] { inside } else { outside }))
    };
    match (&solution.outcome, &solution.detail) {
        (_, Detail::ShortestPaths { distances, parents }) => vec![
            column("distance", |node| Cell::near_or_empty(&distances[node])),
            column("parent", |node| match parents[node].and_then(|arc| network.arc(arc)) {
                Some(arc) => Cell::Name(document.node_name(arc.from)),
                None => Cell::Empty,
            }),
        ],
        (Outcome::Optimal(best), Detail::MinimumCut { source_side, .. }) => {
            vec![shipped(document, best), side(source_side, ["source", "sink"])]
        }
        (Outcome::Optimal(best), _) => vec![shipped(document, best), prices(document, best)],
        (Outcome::Infeasible(_), _) => {
            vec![side(&document.stranded(solution), ["inside", "outside"])]
        }
        _ => Vec::new(),
    }
}

/// What leaves, less what arrives.
fn shipped<'a>(document: &Document, best: &Optimal) -> Column<'a> {
    let [leaving, arriving] = document.network.leaving_and_arriving(&best.flow);
    column("shipped", move |node| Cell::Near(&leaving[node] - &arriving[node]))
}

/// Where only their differences mean anything, the least is 0.
fn prices<'a>(document: &Document, best: &Optimal) -> Column<'a> {
    let is_of_negated_costs = matches!(
        document.question,
        Question::Assignment { goal: Goal::Greatest, .. } | Question::Flow(_, Goal::Greatest)
    );
    let signed = |potential: Number| if is_of_negated_costs { -potential } else { potential };
    let prices: Vec<Number> = best.potentials.iter().map(signed).collect();
    let is_relative = matches!(document.question, Question::Flow(Supplies::Exact, _))
        && !document.network.has_gains();
    let level = prices.iter().min().filter(|_| is_relative).cloned().unwrap_or_default();
    column("price", move |node| Cell::Near(&prices[node] - &level))
}
