//! Checks of an answer in floats, which can be right only within a tolerance T. They serve flow with gains, whose
//! exact optimum can have thousands of digits. An answer with no gains is checked exactly, and then rounded.
//!
//! [`with_gains`] accepts a flow x, with potentials y, if:
//!
//! 1. It keeps its bounds, exactly.
//! 2. Each node's net outflow is within a *margin* of its range. The margin is T times the flow through
//!    the node: what its arcs bring in or what they take out, whichever is more. Those errors together are under a
//!    thousandth of the least supply or bound that is not 0, so a huge circulation hides no real flow.
//! 3. No flow with those balances is cheaper by more than T·Σ|cost·x|.
//! 4. The stated objective is within T·Σ|cost·x| of the cost.
//!
//! The deprecated [`optimal`] and [`feasible`] ask for less, and each says what it lets through.
//!
//! # Why they are sound
//!
//! Take the reduced costs r and the ranges of [`question`](crate::question). Where a net is within its
//! margin of an end of its range, move that end to the net: these are "those balances". Any flow x′ within
//! the bounds and those ranges then has
//!
//! ```text
//! cost of x − cost of x′ = Σ r·(x − x′) + Σ y·(net′ − net)
//! ```
//!
//! An arc's term is at most r·(x − lower) if r > 0, and −r·(capacity − x) if r < 0. An unlimited arc has
//! no such limit, so its r must not be negative.
//! A node's term is at most |y| times the way from its net to the end of its range that y points to. The
//! sum of these limits is the *gap*, and the check is that it is at most T·Σ|cost·x|.
//!
//! - **Maximum flow.** The left side is zero, so the arcs' gap bounds (y\[sink\] − y\[source\]) times what
//!   the value could gain. That gain must be at most T times the value.
//! - **Most shipped.** No path may lead from a supply that is left to a demand that is unmet, where
//!   amounts within the margins count as none.
//!
//! **Rounding cannot fool them.** Each check is written once, over an arithmetic. It runs first on
//! enclosures, which are floats that surely hold the exact value between them, and takes a comparison as
//! true only if it is true of all that they hold. Each comparison that fails makes the check stricter. If
//! that run does not accept, the same code runs on exact rationals, and decides.

pub(crate) mod arithmetic;
mod balances;
mod details;
pub(crate) mod enclosure;
mod gap;
mod potentials;

#[allow(deprecated)]
pub use {
    balances::feasible,
    details::{cut, distances, shipped},
    gap::{optimal, with_gains},
    potentials::{Margins, potentials},
};
