//! The ways in which a swap can change the partition.

/// The cases of an update. They are counted so that tests can show that all are reached.
#[derive(Clone, Copy, Debug)]
pub enum Case {
    /// The leaving edge was inside a cluster.
    CutInside,
    /// The leaving edge was a boundary edge.
    CutBoundary,
    /// An end of the entering edge left its cluster with at most two boundary edges.
    LinkPlain,
    /// It gave a single vertex its third.
    LinkSingle,
    /// It split a cluster into a vertex and one part.
    SplitOnePart,
    /// It split a cluster into a vertex and two parts.
    SplitTwoParts,
    /// It split a cluster into a vertex and three parts.
    SplitThreeParts,
    /// Two clusters merged across a path edge.
    MergeAlongPath,
    /// Two clusters merged across an edge of G.
    MergeAlongEdge,
    /// One of the two was a vertex with three boundary edges.
    MergeBranch,
}

impl Case {
    /// The number of cases.
    pub const COUNT: usize = Case::MergeBranch as usize + 1;
}
