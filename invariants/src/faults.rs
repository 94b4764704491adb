//! Puts the kernel's faults into words.

use std::fmt::Display;

use crate::kernel::{Fault, Listed, Number};
use crate::{Place, Property, Violation};

macro_rules! says {
    ($property:ident, $place:expr, $($detail:tt)+) => {
        Violation::new(Property::$property, $place, format!($($detail)+))
    };
}
pub(crate) use says;

impl<N: Number + Display> From<Fault<N>> for Violation {
    #[cold]
    fn from(fault: Fault<N>) -> Violation {
        use Fault::*;
        use Place::{Arc, Node, Whole};
        match fault {
            Overflow => says!(Shape, Whole, "a number does not fit"),
            Abandoned => says!(Abandoned, Whole, "the check was given up"),
            Length(list, found, expected) => {
                let what = match list {
                    Listed::Flows => "flows",
                    Listed::Potentials => "potentials",
                    Listed::Multipliers => "multipliers",
                    Listed::Ray => "ray entries",
                    Listed::Sides | Listed::Paths => {
                        return says!(Shape, Whole, "there is not one of each per node");
                    }
                };
                says!(Shape, Whole, "{found} {what} where {expected} belong")
            }
            OtherNodes => says!(Shape, Whole, "the question is not about these nodes"),
            NoSuchEnd(arc) => says!(Shape, Arc(arc), "one of its ends is not a node"),
            Gain(arc) => says!(Shape, Arc(arc), "its gain is not positive"),
            Unsuited(arc) => says!(Shape, Arc(arc), "this question has no such arcs"),
            BelowLower(arc, x, lower) => {
                says!(Bounds, Arc(arc), "flow {x} is below the lower bound {lower}")
            }
            AboveCapacity(arc, x, most) => {
                says!(Bounds, Arc(arc), "flow {x} is above the capacity {most}")
            }
            Fraction(arc, x) => says!(
                Application,
                Arc(arc),
                "flow {x} is neither 0 nor 1, so this is no assignment"
            ),
            NetBelow(node, net, least) => {
                says!(Conservation, Node(node), "net outflow {net} is below {least}")
            }
            NetAbove(node, net, most) => {
                says!(Conservation, Node(node), "net outflow {net} is above {most}")
            }
            ArcNotSlack(arc, r) => {
                let bound = if r > N::zero() { "lower bound" } else { "capacity" };
                says!(Slackness, Arc(arc), "reduced cost {r} asks for the {bound}")
            }
            AsksForMore(node, y) => {
                says!(Slackness, Node(node), "potential {y} asks for more net outflow")
            }
            AsksForLess(node, y) => {
                says!(Slackness, Node(node), "potential {y} asks for less net outflow")
            }
            NoRise(sink) => says!(Slackness, Node(sink), "its potential is not above the source's"),
            Objective(found, stated) => {
                says!(Objective, Whole, "the flow costs {found}, not {stated}")
            }
            NotSeparated => {
                says!(Application, Whole, "the cut does not separate the source from the sink")
            }
            NotTight(arc, x) => {
                says!(Application, Arc(arc), "flow {x} does not fit its capacity and the cut")
            }
            NotMost(node) => says!(Application, Node(node), "more can be shipped to it"),
            UnlimitedNode(node) => {
                says!(Farkas, Node(node), "its net outflow has no limit that way")
            }
            UnlimitedArc(arc) => says!(Farkas, Arc(arc), "an unlimited arc crosses the cut"),
            NoShortfall(found) => says!(Farkas, Whole, "the shortfall {found} is not positive"),
            LimitedRay(arc, x) => {
                says!(Ray, Arc(arc), "its flow cannot change by {x} without limit")
            }
            RayUnbalanced(node, net) => {
                says!(Ray, Node(node), "the ray changes its balance by {net}")
            }
            RaySavesNothing(cost) => {
                says!(Ray, Whole, "the ray costs {cost}, which is not negative")
            }
            Start(source) => says!(Application, Node(source), "its distance is not 0"),
            Shortcut(arc) => says!(Application, Arc(arc), "it gives a shorter path"),
            NoPath(node) => says!(
                Application,
                Node(node),
                "its parents are no path of its distance from the source"
            ),
        }
    }
}
