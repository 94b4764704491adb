//! The README and the pages under `docs`.

use std::fs;
use std::path::Path;

use super::run;

fn read(page: &str) -> String {
    fs::read_to_string(page).unwrap()
}

/// Where the links and pictures of some Markdown lead, be they inline, by reference or in HTML.
fn targets(markdown: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for prose in markdown.split("```").step_by(2) {
        for opening in ["](", "]:", "href=", "src="] {
            for rest in prose.split(opening).skip(1) {
                let rest = rest.trim_start_matches([' ', '"', '\'', '<']);
                found.extend(rest.split([')', ' ', '"', '\'', '>', '\n']).next());
            }
        }
    }
    found
}

#[test]
fn links_and_pictures_of_every_form_are_found() {
    let markdown =
        "[a](a.md#b) ![c](c.svg)\n[d]: d.md\n<a href='e'><img src=\"f\">\n```\n[g](g)\n```";
    assert_eq!(targets(markdown), ["a.md#b", "c.svg", "d.md", "e", "f"]);
}

/// PyPI and crates.io show the README away from the other files.
#[test]
fn the_readme_has_no_relative_link_or_picture() {
    for target in targets(&read("README.md")) {
        assert!(target.starts_with("https://"), "{target} would not work on PyPI or crates.io");
    }
}

#[test]
fn the_pages_that_the_readme_names_exist() {
    for page in read("README.md").split('`').filter(|code| code.starts_with("docs/")) {
        assert!(Path::new(page).is_file(), "{page}");
    }
}

#[test]
fn the_worked_pivot_is_what_the_command_traces() {
    let line = "solve examples/triangle.min --rule dantzig --trace -";
    let ran = run(&line.split(' ').collect::<Vec<_>>(), "");
    let (page, pivot) = (read("docs/algorithms.md"), ran.out.lines().next().unwrap());
    assert!(page.contains(line) && page.contains(pivot), "{pivot}");
    assert!(ran.out.contains("pivots: 1 ") && ran.out.contains("\ns 18\n"), "{}", ran.out);
}
