//! The fields of a JSON answer that belong to one kind of problem. Nodes go by their ids in the file,
//! and arcs by their position in it, from 1.

use serde::{Deserialize, Serialize};

use super::Text;
use crate::formats::Document;
use crate::formats::document::Names;
use crate::model::{ArcId, Detail, NodeId};

#[derive(Default, Serialize, Deserialize)]
pub struct Details {
    #[serde(skip_serializing_if = "Option::is_none")]
    shipped: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_arcs: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Option<Text>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parents: Option<Vec<Option<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent_arcs: Option<Vec<Option<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    negative_cycle: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matching: Option<Vec<[usize; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crowded: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partners: Option<Vec<usize>>,
}

impl Details {
    pub fn of(document: &Document, detail: &Detail) -> Details {
        let first = if let Names::From(first) = document.names { first } else { 1 };
        let ids = |nodes: &[NodeId]| Some(nodes.iter().map(|node| node.index() + first).collect());
        let numbers = |arcs: &[ArcId]| Some(arcs.iter().map(|arc| arc.index() + 1).collect());
        let ends = |arc: &ArcId| {
            Some(document.network.ends.get(arc.index())?.map(|node| node as usize + first))
        };
        let none = Details::default();
        match detail {
            Detail::None => none,
            Detail::Shipped(total) => Details { shipped: Some(Text(total.clone())), ..none },
            Detail::MinimumCut { source_side, arcs } => {
                Details { cut: ids(source_side), cut_arcs: numbers(arcs), ..none }
            }
            Detail::ShortestPaths { distances, parents } => Details {
                distances: Some(
                    distances.iter().map(|distance| distance.clone().map(Text)).collect(),
                ),
                parents: Some(
                    parents.iter().map(|parent| Some(ends(parent.as_ref()?)?[0])).collect(),
                ),
                parent_arcs: Some(
                    parents.iter().map(|parent| parent.map(|arc| arc.index() + 1)).collect(),
                ),
                ..none
            },
            Detail::NegativeCycle(arcs) => Details { negative_cycle: numbers(arcs), ..none },
            Detail::Matching(arcs) => Details { matching: arcs.iter().map(ends).collect(), ..none },
            Detail::TooFewPartners { nodes, partners } => {
                Details { crowded: ids(nodes), partners: ids(partners), ..none }
            }
        }
    }

    /// The first thing that these details state about an optimum, and that differs in `derived`.
    pub fn contradiction(&self, derived: &Details) -> Option<String> {
        fn differs<T: PartialEq>(
            name: &str,
            stated: &Option<Vec<T>>,
            derived: &Option<Vec<T>>,
        ) -> Option<String> {
            let (stated, derived) = (stated.as_deref()?, derived.as_deref().unwrap_or_default());
            let place = (0..stated.len().max(derived.len()))
                .find(|&place| stated.get(place) != derived.get(place))?;
            Some(format!(
                "entry {} of the {name} does not follow from the flow and the potentials",
                place + 1
            ))
        }
        let shipped =
            [self, derived].map(|details| details.shipped.clone().map(|total| vec![total]));
        differs("total shipped", &shipped[0], &shipped[1])
            .or_else(|| differs("cut", &self.cut, &derived.cut))
            .or_else(|| differs("cut's arcs", &self.cut_arcs, &derived.cut_arcs))
            .or_else(|| differs("distances", &self.distances, &derived.distances))
            .or_else(|| differs("parents", &self.parents, &derived.parents))
            .or_else(|| differs("parent arcs", &self.parent_arcs, &derived.parent_arcs))
            .or_else(|| differs("matching", &self.matching, &derived.matching))
    }
}
