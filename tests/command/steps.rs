//! The page of a solve's steps, and the growth of a pivot.

use clusterflow::formats::{self, Document};
use clusterflow::generate::{Family, Recipe};
use clusterflow::{Options, Rule};

use super::{Posed, Scratch, run};

fn sections(page: &str) -> Vec<&str> {
    page.split("<section>").skip(1).collect()
}

/// The cells of the rows of a class.
fn rows<'a>(section: &'a str, class: &str) -> Vec<Vec<&'a str>> {
    let start = format!("<tr class=\"{class}\"><td>");
    let rows = section.split(&start).skip(1).map(|rest| rest.split("</td></tr>").next().unwrap());
    rows.map(|row| row.split("</td><td>").collect()).collect()
}

#[test]
fn each_rule_has_a_step_for_each_of_its_pivots_and_ends_at_its_optimum() {
    let mut pivots = 0;
    let families = Family::ALL.iter().filter(|family| family.is_awkward());
    for (seed, &family) in (1..).zip(families) {
        let network = Recipe::new(family).nodes(5).seed(seed).build().unwrap();
        for rule in Rule::all_for(&network).into_iter().filter(|&rule| rule != Rule::Auto) {
            let options =
                Options::new().rule(rule).check_invariants(true).cluster_size(5).candidates(3);
            let mut trace = Vec::new();
            let solution = network.solve_observed(&options, |pivot| {
                trace.push([pivot.entering, pivot.leaving].map(|arc| format!("arc {}", arc + 1)));
                std::ops::ControlFlow::Continue(())
            });
            let (outcome, mut page) = (solution.unwrap().outcome, Vec::new());
            if formats::draw_steps(&mut page, &Document::from(network.clone()), &options).is_err() {
                assert!(trace.is_empty() && outcome.objective().is_none(), "{family}, {rule}");
                continue;
            }
            let page = String::from_utf8(page).unwrap();
            let sections = sections(&page);
            assert_eq!(sections.len(), trace.len() + 1, "{family}, {rule}");
            for (section, [entering, leaving]) in sections.iter().zip(&trace) {
                assert!(rows(section, "entering")[0][0].ends_with(entering), "{family}, {rule}");
                let left = rows(section, "leaving");
                assert!(left.first().map_or(entering == leaving, |row| row[0].ends_with(leaving)));
                let basic = [left, rows(section, "cycle"), rows(section, "tree")].concat();
                assert!(basic.iter().all(|row| row[4] == "0"), "{family}, {rule}: {basic:?}");
            }
            let optimum = outcome.objective().map(|it| it.to_string()).filter(|it| it.len() < 9);
            if let Some(optimum) = optimum.filter(|_| rule != Rule::DualScaling) {
                let last = sections[trace.len()];
                assert!(
                    last.contains(&format!("Objective {optimum}.")),
                    "{family}, {rule}: {last}"
                );
            }
            pivots += trace.len();
        }
    }
    assert!(pivots > 300, "{pivots}");
}

/// Its pivots are filmed on a contracted graph, and made again on the whole.
#[test]
fn a_list_of_all_arcs_shows_the_flows_of_dantzigs_rule() {
    let problem = run(&["generate", "random", "--portable", "--nodes", "8"], "").out;
    let [plain, listed] = ["dantzig", "candidate-list"].map(|rule| {
        run(&["draw", "-", "--pivot", "all", "--rule", rule, "--candidates", "99"], &problem).out
    });
    let [plain, listed] = [&plain, &listed].map(|page| sections(page));
    assert!(listed[0].contains("class=\"candidate\"") && !plain[0].contains("class=\"candidate\""));
    for step in 0..3 {
        assert_eq!(rows(plain[step], "tree"), rows(listed[step], "tree"));
        assert_eq!(rows(plain[step], "cycle"), rows(listed[step], "cycle"));
    }
}

#[test]
fn a_pivot_changes_few_of_many_clusters() {
    let problem = run(&["generate", "random", "--portable", "--nodes", "18"], "").out;
    let page = run(&["draw", "-", "--pivot", "all", "--cluster-size", "6"], problem).out;
    let (mut changed, mut all) = (0, 0);
    for words in page.split("The last pivot changed ").skip(1) {
        let numbers: Vec<usize> =
            words.split(' ').take(4).filter_map(|it| it.parse().ok()).collect();
        (changed, all) = (changed + numbers[0], all + numbers[1]);
    }
    assert!(changed > 20 && 3 * changed < all, "{changed} of {all}");
    assert!(page.contains("Topology tree") && page.contains("<td class=\"changed\">"));
}

#[test]
fn names_stay_text() {
    let name = "</p><script>x&{steps}";
    let arcs = format!("from,to,cost,capacity\n{name},B,1,2\n{name},B,2,9\n");
    let page =
        Posed::new(arcs, &format!("node,supply\n{name},5\nB,-5\n"), "--pivot all").run("draw", &[]);
    assert!(
        page.out.contains("&lt;/p&gt;&lt;script&gt;x&amp;{steps} → B"),
        "{}{}",
        page.out,
        page.err
    );
    assert_eq!(page.out.matches("<script").count(), 1);
}

#[test]
fn the_steps_of_a_clustered_pivot_grow_more_slowly_than_its_twins() {
    let (scratch, line) =
        (Scratch::new(), "compare --family netgen --sizes 64 512 --max-pivots 60 -o");
    let plot = scratch.path("growth.svg");
    let ran = run(&line.split(' ').chain([&plot[..]]).collect::<Vec<_>>(), "");
    let exponent = |name: &str| -> f64 {
        let row = ran.out.lines().find(|row| row.starts_with(name)).expect(&ran.err);
        row.split(' ').next_back().unwrap().parse().unwrap()
    };
    assert!(exponent("dantzig ") < 0.65 && exponent("dantzig, its twin") > 0.9, "{}", ran.out);
    assert!(std::fs::read_to_string(plot).unwrap().contains("dual on netgen"));
    for wrong in [&["compare"][..], &["compare", "x.min", "--family", "netgen"]] {
        assert_eq!(run(wrong, "").code, 2);
    }
    let table = run(&["compare", "examples/bakery.min"], "").out;
    let steps =
        table.lines().find(|row| row.starts_with("dantzig ")).unwrap().split(' ').next_back();
    assert!(table.contains("steps/pivot") && steps.unwrap().parse::<u64>().unwrap() > 9, "{table}");
}
