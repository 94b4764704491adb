//! Pictures of flows.

use std::fmt::Write;

use super::Posed;

/// Three layers of `width` nodes with long names, and five arcs out of each of the first two.
fn layered(width: usize, capacity: usize) -> Posed {
    let name = |layer: usize, node: usize| {
        format!("{} {node}", ["Санкт-Петербург склад", "東京物流センター", "Shop"][layer])
    };
    let (mut arcs, mut nodes) = ("from,to,cost,capacity\n".to_owned(), "node,supply\n".to_owned());
    for node in 0..width {
        writeln!(nodes, "{},20\n{},-20", name(0, node), name(2, node)).unwrap();
        for (layer, step) in (0..2).flat_map(|layer| (0..5).map(move |step| (layer, step))) {
            let (to, cost) = ((node + step) % width, (7 * node + 11 * step) % 13);
            writeln!(arcs, "{},{},{cost},{capacity}", name(layer, node), name(layer + 1, to))
                .unwrap();
        }
    }
    Posed::new(arcs, &nodes, "")
}

/// The numbers that an attribute has in the elements of a kind, among those that have `mark`.
fn values(picture: &str, kind: &str, mark: &str, attribute: &str) -> Vec<f64> {
    let elements = picture.lines().filter(|line| line.starts_with(kind) && line.contains(mark));
    let value = |line: &str| {
        line.split_once(&format!(" {attribute}=\""))?.1.split('"').next()?.parse().ok()
    };
    elements.filter_map(value).collect()
}

#[test]
fn no_box_or_label_overlaps_another_and_width_shows_flow() {
    for width in [4, 10, 20] {
        let picture = layered(width, 15).run("draw", &[]).out;
        let [x, y, wide, high] =
            ["x", "y", "width", "height"].map(|name| values(&picture, "<rect", " rx=", name));
        assert!(x.len() > 5 * width);
        for (one, other) in (0..x.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            let meet = |at: &[f64], size: &[f64]| {
                at[one] < at[other] + size[other] && at[other] < at[one] + size[one]
            };
            assert!(!(meet(&x, &wide) && meet(&y, &high)), "{width}: {one} and {other}");
        }
        let [idle, used, full] = ["#b0b0b0", "#0072b2", "#d55e00"]
            .map(|colour| values(&picture, "<path", colour, "stroke-width"));
        assert!(!used.is_empty() && !full.is_empty() && used.iter().all(|used| *used < full[0]));
        assert_eq!([idle.is_empty(), picture.contains("arcs that carry flow")], [width > 6; 2]);
    }
}

#[test]
fn an_infeasible_problem_shows_its_cut() {
    let ran = layered(10, 3).run("draw", &[]);
    assert!(
        ran.code == 3
            && ran.out.contains("short by")
            && ran.out.contains("arcs that cross the cut")
    );
    assert!(!values(&ran.out, "<rect", "#d55e00", "x").is_empty() && ran.out.contains("–/3"));
}
