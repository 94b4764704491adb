//! The fields of a JSON answer that belong to one kind of problem. Nodes go by their ids in the file,
//! and arcs by their position in it, from 1.

use serde::{Deserialize, Serialize};

use super::Text;
use crate::formats::Document;
use crate::model::{ArcId, Detail, NodeId};

#[derive(Default, Serialize, Deserialize)]
pub struct Details {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shipped: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_arcs: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Option<Text>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parents: Option<Vec<Option<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent_arcs: Option<Vec<Option<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub negative_cycle: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matching: Option<Vec<[usize; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crowded: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partners: Option<Vec<usize>>,
}

impl Details {
    pub fn of(document: &Document, detail: &Detail) -> Details {
        let first = document.first_id();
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
}
