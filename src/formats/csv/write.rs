//! The answer to a table: the same arcs, with a `flow` column.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::formats::Document;
use crate::formats::fields::printable;
use crate::model::{Arc, Number, Outcome};
use crate::solver::Solution;

/// A name in a form that neither a spreadsheet nor a terminal will act on.
pub fn as_text(name: &str) -> Cow<'_, str> {
    let plain_number = name
        .strip_prefix('-')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit()));
    let formula = name.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !plain_number;
    (if formula { "'" } else { "" }.to_owned() + &printable(name, usize::MAX)).into()
}

pub fn write_answer(
    output: impl Write,
    document: &Document,
    solution: &Solution,
) -> io::Result<()> {
    write_rows(&mut ::csv::Writer::from_writer(output), document, solution).map_err(|error| {
        match error.into_kind() {
            ::csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        }
    })
}

fn write_rows(
    writer: &mut ::csv::Writer<impl Write>,
    document: &Document,
    solution: &Solution,
) -> ::csv::Result<()> {
    let Outcome::Optimal(best) = &solution.outcome else {
        // With no flow to show, the table says why.
        writer.write_record(["summary"])?;
        document.summary(solution).iter().try_for_each(|line| writer.write_record([line]))?;
        return Ok(writer.flush()?);
    };
    let (network, calvin, flow) =
        (&document.network, document.is_calvin(), document.flows_out(&best.flow));
    let titles = if calvin {
        ["i", "j", "cost", "upper_bound", "lower_bound", "amplitude"]
    } else {
        ["from", "to", "cost", "capacity", "lower", "gain"]
    };
    // A spreadsheet cannot read a fraction, so where there are any, a second column has decimals.
    let wanted = [
        true,
        true,
        true,
        true,
        calvin || network.lower.iter().any(|lower| lower != 0),
        network.has_gains(),
        true,
        flow.iter().any(|flow| !flow.is_decimal()),
    ];
    let mut write = |cells: [&str; 8]| {
        writer.write_record(
            cells.iter().zip(wanted).filter(|(_, wanted)| *wanted).map(|(cell, _)| cell),
        )
    };
    let [from, to, cost, capacity, lower, gain] = titles;
    write([from, to, cost, capacity, lower, gain, "flow", "flow_approx"])?;
    for ((_, arc), flow) in network.arcs().zip(flow.iter()) {
        let Arc { from, to, lower, capacity, cost, gain } = document.as_filed(arc);
        let [from, to] = [from, to].map(|node| as_text(&document.node_name(node)).into_owned());
        let capacity = capacity.map(|capacity| capacity.to_string()).unwrap_or_default();
        let [cost, lower, gain, exact] = [&cost, &lower, &gain, &flow].map(Number::to_string);
        write([&from, &to, &cost, &capacity, &lower, &gain, &exact, &flow.to_f64().to_string()])?;
    }
    Ok(writer.flush()?)
}
