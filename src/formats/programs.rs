//! Files of linear programs, which are not read, but are told apart so that the error can say that.

use std::path::Path;

use super::table::header::first_lines;

pub const NOT_READ: &str = "the file is a linear program in the LP or MPS format, which is not read; these are: a list of arcs with the columns `from`, `to` and `cost`, or a matrix of costs, as CSV, .xlsx or .ods; and DIMACS";

/// Whether it ends in `.lp` or `.mps`, perhaps before a `.gz`.
pub fn has_ending(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    [".lp", ".mps"].iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending))
}

/// Whether a file has the sections of an MPS file, or the objective of an LP file.
pub fn seems_to_start(start: &[u8]) -> bool {
    const GOALS: [&str; 8] =
        ["min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum"];
    let lines: Vec<String> = first_lines(start)
        .map(|line| String::from_utf8_lossy(line).trim().to_lowercase())
        .collect();
    let starts_rows = |pair: &[String]| {
        pair[0] == "rows"
            && ["n ", "e ", "l ", "g "]
                .iter()
                .any(|kind| pair[1].replace('\t', " ").starts_with(kind))
    };
    let states_goal = |line: &String| {
        let (word, rest) = line.split_at(line.find([':', ' ']).unwrap_or(line.len()));
        GOALS.contains(&word)
            && (rest.is_empty() || rest.contains([':', '+']))
            && !rest.contains(',')
    };
    lines.windows(2).any(starts_rows) || lines.iter().any(states_goal)
}
