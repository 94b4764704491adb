//! A whole solve as one page, with a section for each `step`. Each has its `words`, its `network` and its `clusters`.

mod clusters;
mod html;
mod network;
mod page;
mod step;
mod words;

pub use page::draw_steps;
