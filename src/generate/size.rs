//! How large an instance may be.

use crate::model::{Error, memory};

/// The most nodes, and the most arcs, that a recipe may ask for.
pub const MAX_SIZE: usize = 1 << 25;

/// Checks that there is memory for a generator that takes this much for each node and arc.
pub fn ensure_room(nodes: usize, arcs: usize, bytes_each: u64) -> Result<(), Error> {
    memory::ensure((nodes + arcs) as u64 * bytes_each, || {
        format!("making {nodes} nodes and {arcs} arcs")
    })
}

pub fn within(what: &str, count: usize, least: usize) -> Result<usize, Error> {
    let is_within = (least..=MAX_SIZE).contains(&count);
    ensure!(is_within, "this family needs from {least} to {MAX_SIZE} {what}, not {count}");
    Ok(count)
}
