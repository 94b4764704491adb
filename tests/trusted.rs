//! The manual lists the code that an answer rests on. Its counts are true, and the part outside `invariants` stays short.

use std::fs;
use std::path::Path;

const MOST_LINES: usize = 600;

const COMMENTS: [&str; 4] = ["//", "--", "/-", "import "];

/// Comments, imports and blank lines do not count.
fn lines_of_code(path: &str) -> usize {
    if Path::new(path).is_dir() {
        let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries.map(|entry| lines_of_code(entry.to_str().unwrap())).sum();
    }
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut is_import = false;
    let mut is_code = |line: &&str| {
        let is_skipped = is_import || line.starts_with("use ") || line.starts_with("pub use ");
        is_import = is_skipped && !line.ends_with(';');
        !(is_skipped || line.is_empty() || COMMENTS.iter().any(|mark| line.starts_with(mark)))
    };
    text.lines().map(str::trim).filter(&mut is_code).count()
}

#[test]
fn the_trusted_code_is_listed_and_short() {
    let manual = fs::read_to_string("docs/verification.md").unwrap();
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `src/")?.split_once('`'));
    let listed: Vec<String> =
        rows.map(|(path, _)| format!("src/{path}")).filter(|path| path.ends_with(".rs")).collect();
    for entry in fs::read_dir("src/prove").unwrap() {
        let path = format!("src/prove/{}", entry.unwrap().file_name().display());
        assert!(listed.contains(&path), "{path} is not listed");
    }
    let total: usize = listed.iter().map(|path| lines_of_code(path)).sum();
    assert!((400..=MOST_LINES).contains(&total), "{total} lines");
}

#[test]
fn the_opening_table_counts_its_lines_within_a_tenth() {
    let manual = fs::read_to_string("docs/verification.md").unwrap();
    let rows = manual.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
    let mut counted = 0;
    for row in rows {
        let ["", "Proved" | "Tested" | "Trusted", what, places, lines, ""] = row[..] else {
            continue;
        };
        if places.is_empty() {
            continue;
        }
        let from_root = |place: &str| {
            place.strip_prefix('/').map_or(format!("invariants/{place}"), str::to_owned)
        };
        let found: usize = places
            .split(", ")
            .map(|place| lines_of_code(&from_root(place.trim_matches('`'))))
            .sum();
        let stated: usize = lines.replace(',', "").parse().unwrap();
        assert!(10 * found.abs_diff(stated) <= found, "{what}: {found} lines, not {stated}");
        counted += 1;
    }
    assert_eq!(counted, 11);
}
