//! The expanded graph G′ stands for the basis in G.

use super::{Clustering, Role};
use crate::basis::{Checked, State};
use crate::violation::require;
use crate::{Exact, Place, Violation};

/// Checks that contracting the path edges of a valid `clustering` gives the network of `basis`,
/// with the same tree, and with just those arcs open that may enter.
pub fn expands(clustering: &Clustering, basis: &Checked) -> Result<(), Violation> {
    let node = |vertex: usize| clustering.vertices.get(vertex).map(|vertex| vertex.node);
    let mut seen = vec![false; basis.arcs.len()];
    for edge in &clustering.edges {
        let found = (node(edge.from), node(edge.to), edge.length.clone(), edge.role);
        let Some(index) = edge.arc else {
            // With the tree of G′ spanning, and its other edges the tree of G, the path edges
            // must connect each node's vertices.
            let path_edge = found == (found.0, found.0, Exact::ZERO, Role::Tree);
            require!(path_edge, Expansion, Place::Vertex(edge.from), "a path edge is {found:?}");
            continue;
        };
        let place = Place::Arc(index);
        require!(seen.get(index) == Some(&false), Expansion, place, "it is extra or repeated");
        seen[index] = true;
        let role = match (basis.basis.states[index], basis.score(index)) {
            (State::Tree, _) => Role::Tree,
            (_, Some(_)) => Role::Open,
            (_, None) => Role::Closed,
        };
        let arc = &basis.arcs[index];
        let right = if role == Role::Open && basis.basis.states[index] == State::Upper {
            (Some(arc.to), Some(arc.from), -&arc.cost, role)
        } else {
            (Some(arc.from), Some(arc.to), arc.cost.clone(), role)
        };
        require!(found == right, Expansion, place, "it is {found:?}, not {right:?}");
    }
    for (index, seen) in seen.into_iter().enumerate() {
        require!(seen, Expansion, Place::Arc(index), "it has no edge");
    }
    Ok(())
}
