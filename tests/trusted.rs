//! The manual lists the code outside `invariants` that an answer rests on. The list is whole, and stays short.

use std::fs;

const MOST_LINES: usize = 600;

/// Comments, imports and blank lines do not count.
fn lines_of_code(path: &str) -> usize {
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut is_import = false;
    let mut is_code = |line: &&str| {
        let is_skipped = is_import || line.starts_with("use ") || line.starts_with("pub use ");
        is_import = is_skipped && !line.ends_with(';');
        !(is_skipped || line.is_empty() || line.starts_with("//"))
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
