//! The clusters of a step, with what the last pivot has changed of them. A cluster keeps its letter as long as it keeps its vertices.

use std::collections::BTreeMap;
use std::rc::Rc;

use clusterflow_invariants::Exact;
use clusterflow_invariants::clustering::{Cluster, Clustering};

use super::html::{paragraph, picture, row, tag, text};
use super::step::Step;
use super::words::Words;
use crate::formats::fields::printable;
use crate::formats::svg::clusters::{Marks, letters, spanning_tree, topology_tree};
use crate::formats::svg::shapes::short;
use crate::model::Error;
use crate::solver::film::{Clusters, Scene, Still};

/// In ascending order.
type Vertices = Vec<usize>;

/// What makes a cluster the same one: its vertices, and the tree edges that leave it.
type Identity = (Vertices, Vec<[usize; 2]>);

/// The clusters of the step before.
#[derive(Default)]
pub struct Memory {
    scene: Option<Rc<Scene>>,
    letters: BTreeMap<Vertices, usize>,
    levels: Vec<Vec<Identity>>,
    /// By the clusters at its ends: the best arc, and its length.
    pairs: BTreeMap<[Vertices; 2], (usize, Exact)>,
}

impl Memory {
    /// The steps come in their order.
    pub fn section(&mut self, step: &Step, words: &Words) -> Result<String, Error> {
        let before = std::mem::take(self);
        let Some(still @ Still { scene, clusters: Some(clusters), .. }) = step.clustered else {
            return Ok(String::new());
        };
        let before =
            Some(before).filter(|it| it.scene.as_ref().is_some_and(|it| Rc::ptr_eq(it, scene)));
        self.scene = Some(Rc::clone(scene));
        self.levels = match clusters {
            Clusters::Levels(clustering) => identities(clustering),
            Clusters::Partition(clusters) => {
                let vertices = |members: &Vec<[usize; 2]>| sorted(members.iter().map(|it| it[0]));
                vec![clusters.iter().map(|members| (vertices(members), Vec::new())).collect()]
            }
        };
        let is_contracted = step.candidates.is_some();
        let node = |node: usize| match node {
            _ if node == still.basis.root => "root".to_owned(),
            _ if is_contracted => format!("c{node}"),
            _ => printable(&words.node(node), 4),
        };
        let arc = |arc| (!words.is_artificial(scene, arc)).then(|| Words::number(scene, arc));
        let (letters, changed) = (self.letter(before.as_ref()), self.changes(before.as_ref()));
        let marks = Marks { node: &node, arc: &arc, letters, changed };

        let count = |flags: &Vec<bool>| flags.iter().filter(|&&flag| flag).count();
        let mut summary = match before {
            None => format!("The {} basic clusters have just been built.", marks.letters.len()),
            Some(_) => format!(
                "The last pivot changed {} of the {} basic clusters. All that it changed is marked in purple.",
                count(&marks.changed[0]),
                marks.letters.len()
            ),
        };
        if is_contracted {
            summary += " They are of the graph that is contracted around the candidates.";
        }
        let parts = match clusters {
            Clusters::Partition(clusters) => vec![partition(clusters, &marks, words)],
            Clusters::Levels(clustering) => vec![
                paragraph(
                    "key",
                    "The partition. Each node is a path of vertices, one for each of its arcs.",
                ) + &picture(spanning_tree(clustering, still.basis.root, &marks))?,
                picture(topology_tree(clustering, &marks))?,
                self.table(clustering, before.as_ref(), step, scene),
            ],
        };
        let parts: String = parts.iter().map(|part| tag("div", "", part)).collect();
        Ok(tag("h3", "", "Clusters") + &paragraph("", &summary) + &tag("div", "beside", &parts))
    }

    /// Per basic cluster. A new one takes the first letter that is free.
    fn letter(&mut self, before: Option<&Memory>) -> Vec<usize> {
        let old = |vertices| before.and_then(|before| before.letters.get(vertices)).copied();
        let taken: Vec<usize> = self.levels[0].iter().filter_map(|(it, _)| old(it)).collect();
        let mut free = (0..).filter(|letter| !taken.contains(letter));
        let letters = self.levels[0].iter().filter_map(|(it, _)| old(it).or_else(|| free.next()));
        let letters: Vec<usize> = letters.collect();
        self.letters = self.levels[0].iter().map(|it| it.0.clone()).zip(letters.clone()).collect();
        letters
    }

    fn changes(&self, before: Option<&Memory>) -> Vec<Vec<bool>> {
        let is_new = |level: usize, cluster: &Identity| {
            before.is_some_and(|it| it.levels.get(level).is_none_or(|old| !old.contains(cluster)))
        };
        let levels = self.levels.iter().enumerate();
        levels
            .map(|(level, all)| all.iter().map(|cluster| is_new(level, cluster)).collect())
            .collect()
    }

    /// Of the lowest level that stores pairs.
    fn table(
        &mut self,
        clustering: &Clustering,
        before: Option<&Memory>,
        step: &Step,
        scene: &Scene,
    ) -> String {
        let mut stored = clustering.levels.iter().zip(&self.levels);
        let Some((pairs, level)) = stored.find_map(|(it, level)| Some((it.pairs.as_ref()?, level)))
        else {
            return String::new();
        };
        for pair in pairs {
            let ends = [pair.from, pair.to].map(|cluster| level[cluster].0.clone());
            self.pairs.insert(ends, (pair.arc, pair.length.clone()));
        }
        let name = |vertices: &Vertices| {
            let within = self.letters.iter().filter(|(basic, _)| vertices.contains(&basic[0]));
            sorted(within.map(|(_, &letter)| letter))
                .into_iter()
                .map(letters)
                .collect::<Vec<_>>()
                .join("+")
        };
        let clusters = sorted(level.iter().map(|(vertices, _)| (name(vertices), vertices)));
        let entering = step.pivot.as_ref().map(|(pivot, _)| step.scene.name(pivot.entering));
        let cell = |ends: [Vertices; 2]| {
            let best = self.pairs.get(&ends);
            let is_changed = before.is_some_and(|before| before.pairs.get(&ends) != best);
            let enters = best.is_some_and(|(arc, _)| Some(scene.name(*arc)) == entering);
            let classes = [is_changed.then_some("changed"), enters.then_some("entering")];
            let words = best.map_or(String::new(), |(arc, length)| {
                format!("#{}: {}", Words::number(scene, *arc), short(&step.in_cost(length)))
            });
            tag("td", &classes.into_iter().flatten().collect::<Vec<_>>().join(" "), &text(&words))
        };
        let line = |(name, from): &(String, &Vertices)| {
            let cells = clusters.iter().map(|(_, to)| cell([(*from).clone(), (*to).clone()]));
            tag("tr", "", &(tag("th", "", name) + &cells.collect::<String>()))
        };
        let head =
            row("", "th", ["from \\ to"].into_iter().chain(clusters.iter().map(|it| &it.0[..])));
        paragraph(
            "key",
            "The best arc from each cluster to each, with the length of its path between their reference points.",
        ) + &tag("table", "pairs", &(head + &clusters.iter().map(line).collect::<String>()))
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut all: Vec<T> = items.collect();
    all.sort_unstable();
    all
}

fn identities(clustering: &Clustering) -> Vec<Vec<Identity>> {
    let mut levels: Vec<Vec<Identity>> = Vec::new();
    for level in &clustering.levels {
        let vertices =
            |&member: &usize| levels.last().map_or(vec![member], |it| it[member].0.clone());
        let identity = |Cluster { members, boundary, .. }: &Cluster| {
            let edges = boundary.iter().map(|edge| [edge.inner, edge.outer]);
            (sorted(members.iter().flat_map(vertices)), sorted(edges))
        };
        levels.push(level.clusters.iter().map(identity).collect());
    }
    levels
}

/// With gains there is one level, and each pair of clusters has a hull in place of a best arc.
fn partition(clusters: &[Vec<[usize; 2]>], marks: &Marks, words: &Words) -> String {
    let line = |(letter, index): (usize, usize)| {
        let mut nodes = sorted(clusters[index].iter().map(|[_, node]| *node));
        nodes.dedup();
        let nodes: Vec<String> = nodes.into_iter().map(|node| words.node(node)).collect();
        let class = if marks.changed[0][index] { "changed" } else { "" };
        row(class, "td", [letters(letter), clusters[index].len().to_string(), nodes.join(", ")])
    };
    let lines: String =
        sorted(marks.letters.iter().copied().zip(0..)).into_iter().map(line).collect();
    paragraph(
        "key",
        "With gains there is no topology tree, and each pair of clusters keeps a convex hull of its arcs.",
    ) + &tag("table", "", &(row("", "th", ["Cluster", "Vertices", "Of the nodes"]) + &lines))
}
