//! The names of nodes and arcs.

macro_rules! id {
    ($Id:ident, $what:literal) => {
        #[doc = concat!("Names ", $what, " of a [`Network`](crate::Network).")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $Id(usize);

        impl $Id {
            /// The one that was added at position `index`, counted from 0.
            #[inline]
            pub const fn new(index: usize) -> $Id {
                $Id(index)
            }

            /// The position at which it was added, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0
            }
        }
    };
}
id!(NodeId, "a node");
id!(ArcId, "an arc");
