//! Why the kernel refuses.

/// A list of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Listed {
    Flows,
    Potentials,
    Multipliers,
    Ray,
    Sides,
    Paths,
}

/// The first thing that was found wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault<N> {
    /// A number did not fit. Wider ones may accept.
    Overflow,
    /// The caller gave up.
    Abandoned,
    /// A list has the first length, and should have the second.
    Length(Listed, usize, usize),
    /// The question is not about these nodes.
    OtherNodes,
    /// An arc has an end that is no node.
    NoSuchEnd(usize),
    /// An arc's gain is not positive.
    Gain(usize),
    /// The question has no such arc.
    Unsuited(usize),
    /// An arc's flow is below its lower bound.
    BelowLower(usize, N, N),
    /// An arc's flow is above its capacity.
    AboveCapacity(usize, N, N),
    /// An arc's flow is neither 0 nor 1, in a matching.
    Fraction(usize, N),
    /// A node's net outflow is below its least.
    NetBelow(usize, N, N),
    /// A node's net outflow is above its most.
    NetAbove(usize, N, N),
    /// An arc has this reduced cost, and is not at the bound that it asks for.
    ArcNotSlack(usize, N),
    /// A node's potential asks for more net outflow.
    AsksForMore(usize, N),
    /// A node's potential asks for less.
    AsksForLess(usize, N),
    /// The sink's potential is not above the source's.
    NoRise(usize),
    /// The objective is the first, and the second was stated.
    Objective(N, N),
    /// The cut does not part the source from the sink.
    NotSeparated,
    /// An arc's flow does not fill the cut.
    NotTight(usize, N),
    /// A node on the wrong side of the cut could ship or take more.
    NotMost(usize),
    /// A node's multiplier points to where its range has no end.
    UnlimitedNode(usize),
    /// An unlimited arc has a positive weight.
    UnlimitedArc(usize),
    /// The shortfall is this, and proves nothing.
    NoShortfall(N),
    /// An arc's flow cannot change by this without limit.
    LimitedRay(usize, N),
    /// The ray changes a node's net outflow by this.
    RayUnbalanced(usize, N),
    /// The ray has this cost, which is not negative.
    RaySavesNothing(N),
    /// The source's distance is not 0.
    Start(usize),
    /// An arc gives a shorter path.
    Shortcut(usize),
    /// A node's parents are no path of its distance.
    NoPath(usize),
}
