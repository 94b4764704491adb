//! Puts the steps into the page.

use std::io::Write;
use std::rc::Rc;

use super::clusters::Memory;
use super::html::{paragraph, picture, tag};
use super::network::{Map, table};
use super::step::steps;
use super::words::Words;
use crate::formats::Document;
use crate::formats::svg::filming::{filmed, rule_to_show};
use crate::model::Error;
use crate::solver::{Options, Rule};

const PAGE: &str = include_str!("page.html");

/// Each takes up to about 100 KB.
const MOST_PIVOTS: u64 = 300;

const OF_SCALING: &str = "Each arc with a capacity is split in two at a node m, and the flows are the guide flow, counted from the lower bounds.";

/// Writes a whole solve as one page of HTML that needs no other file. It steps through the first 300 pivots. `Auto` stands for
/// `Dantzig`.
///
/// ```
/// use clusterflow::{Options, formats};
///
/// let document = formats::read_problem("p min 2 2\nn 1 7\nn 2 -7\na 1 2 0 5 2\na 1 2 0 9 3\n".as_bytes())?;
/// let mut page = Vec::new();
/// formats::draw_steps(&mut page, &document, &Options::new())?;
/// assert!(String::from_utf8_lossy(&page).contains("The optimum is 16."));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the network has more than 30 nodes or 60 arcs, the solve ends before it has a basis, or writing fails.
pub fn draw_steps(
    mut output: impl Write,
    document: &Document,
    options: &Options,
) -> Result<(), Error> {
    let (problem, rule) = (document.problem()?, rule_to_show(options));
    // That makes few enough clusters for their table to be read.
    let order = (4 * (problem.reduced().arc_count() + problem.reduced().node_count())).isqrt();
    let options = options.clone().cluster_size(options.cluster_size.unwrap_or(order.max(4)));
    let limit = options.max_pivots.map_or(MOST_PIVOTS, |limit| limit.min(MOST_PIVOTS));
    let (solution, stills) = filmed(document, &options.max_pivots(limit))?;

    let (steps, words) = (steps(&stills, rule)?, &Words { document, problem: &problem });
    let (mut sections, mut memory) = (Vec::new(), Memory::default());
    for scene in steps.chunk_by(|one, next| Rc::ptr_eq(one.scene, next.scene)) {
        let map = Map::of(scene, words);
        for step in scene {
            let (title, why) = match &step.pivot {
                Some(pivot) => (
                    format!("Pivot {} of {}", sections.len() + 1, steps.len() - 1),
                    words.why(step, pivot),
                ),
                None => ("The end".to_owned(), Words::ending(&solution.outcome)),
            };
            let network = [picture(map.picture(step))?, table(step, words)];
            let parts = [
                tag("h2", "", &title),
                paragraph("why", &why),
                paragraph("objective", &words.objective(step)),
                tag("div", "beside", &network.map(|part| tag("div", "", &part)).concat()),
                memory.section(step, words)?,
            ];
            sections.push(tag("section", "", &parts.join("\n")));
        }
    }
    let note = if rule == Rule::DualScaling { OF_SCALING } else { "" };
    let page = PAGE.replace("{rule}", rule.name()).replace("{note}", note);
    Ok(output.write_all(page.replace("{steps}", &sections.join("\n")).as_bytes())?)
}
