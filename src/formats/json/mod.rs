//! Answers, bases and traces as JSON. Every later version must read what this one writes.

mod details;
mod parts;
mod read;
mod sensitivity;
mod write;

pub use details::Details;
pub use parts::Text;
pub use read::{Statements, read_basis, read_claim};
pub use write::{write_basis, write_json, write_pivot};
