//! A row for each path and each cycle.

use super::cell::{Cell, Medium, Sink};
use super::flows::FlowColumn;
use crate::analysis::Path;
use crate::formats::Document;

pub fn rows<E>(
    document: &Document,
    paths: &[Path],
    medium: Medium,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    let column = FlowColumn::of(paths.iter().map(|path| path.flow.clone()), medium);
    let has_gains = document.network.has_gains();
    let last = ["cost", "path"].into_iter().chain(has_gains.then_some("arrives")).map(Cell::text);
    sink(
        &["from", "to"]
            .map(Cell::text)
            .into_iter()
            .chain(column.titles())
            .chain(last)
            .collect::<Vec<_>>(),
    )?;
    for Path { nodes, flow, arrives, cost, .. } in paths {
        let names: Vec<_> = nodes.iter().map(|&node| document.node_name(node)).collect();
        let ends = names.first().into_iter().chain(names.last()).cloned().map(Cell::Name);
        let mut cells: Vec<_> = ends.chain(column.cells(flow.clone())).collect();
        cells.extend([Cell::Near(cost.clone()), Cell::text(names.join(" -> "))]);
        cells.extend(has_gains.then(|| Cell::Near(arrives.clone())));
        sink(&cells)?;
    }
    Ok(())
}
