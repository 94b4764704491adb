//! Judges anyone's answer in floats. It is held against an optimum of our own, so it cannot widen its margins.

mod details;
mod near;
mod verdict;
