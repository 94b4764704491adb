//! One basis with its clusters.

use std::io::Write;

use svg::node::element::Group;

use super::canvas::{finish, short_name};
use super::clusters::{Marks, spanning_tree, topology_tree};
use super::filming::{filmed, rule_to_show};
use crate::formats::Document;
use crate::model::Error;
use crate::solver::film::Clusters;
use crate::solver::{Options, Rule};

/// Draws, as SVG, the basis at which a solve with these options ends: set
/// [`max_pivots`](Options::max_pivots) to choose the pivot. The rule must be one that clusters the
/// whole tree; `Auto` stands for `Dantzig`. The default cluster size here is 4.
///
/// ```
/// use clusterflow::{Options, formats};
///
/// let document = formats::read_problem("p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 1\n".as_bytes())?;
/// let mut picture = Vec::new();
/// formats::draw_basis(&mut picture, &document, &Options::new().max_pivots(0))?;
/// assert!(String::from_utf8_lossy(&picture).contains("Topology tree"));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the network has more than 30 nodes or 60 arcs, the solve has no such basis, or writing fails.
pub fn draw_basis(output: impl Write, document: &Document, options: &Options) -> Result<(), Error> {
    let rule = rule_to_show(options);
    if !matches!(rule, Rule::Dantzig | Rule::Dual | Rule::Greedy) || document.network.has_gains() {
        bail!(
            "only `dantzig`, `dual` and `greedy`, with no gains, have a topology tree over the whole basis"
        );
    }
    let options = options.clone().cluster_size(options.cluster_size.unwrap_or(4));
    let (problem, (solution, stills)) = (document.problem()?, filmed(document, &options)?);
    let Some(Clusters::Levels(clustering)) = stills.into_iter().rev().find_map(|it| it.clusters)
    else {
        bail!("the solve has built no clusters");
    };

    let root = problem.reduced().node_count();
    let name = |node: usize| match node {
        _ if node == root => "root".to_owned(),
        _ if node >= document.network.node_count() && document.is_table() => String::new(),
        _ if node >= document.network.node_count() => "hub".to_owned(),
        _ => short_name(document, node, 4),
    };
    let arc = |arc: usize| (arc < problem.reduced().arc_count()).then(|| (arc + 1).to_string());
    let letters = (0..clustering.levels[0].clusters.len()).collect();
    let marks = Marks { node: &name, arc: &arc, letters, changed: Vec::new() };
    let (tree, tree_size) = spanning_tree(&clustering, root, &marks);
    let (topology, topology_size) = topology_tree(&clustering, &marks);
    let picture = Group::new()
        .add(tree)
        .add(topology.set("transform", format!("translate(0 {})", tree_size.1)));
    let heading = [
        format!(
            "The basis after {} pivots of {rule}, in clusters of order {}",
            solution.pivots, clustering.order
        ),
        "Each node is a path of vertices, one per arc. Colours and letters are the basic clusters."
            .to_owned(),
        "Thick edges are tree arcs, with their numbers; dashed ones are artificial.".to_owned(),
    ];
    Ok(finish(
        output,
        (tree_size.0.max(topology_size.0), tree_size.1 + topology_size.1),
        &heading,
        picture,
    )?)
}
