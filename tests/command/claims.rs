//! `check` judges every field of an answer, and takes a plan in any order.

use serde_json::{Value, json};

use super::{Scratch, run};

/// Two minimum cuts.
const MAX: &str = "p max 3 2\nn 1 s\nn 3 t\na 1 2 3\na 2 3 3\n";
/// Two shortest paths to node 3.
const PATHS: &str = "p sp 3 4\na 1 2 1\na 2 3 1\na 1 3 2\na 1 3 7\n";
/// Two negative cycles within reach, one beyond it, and one that is not negative.
const CYCLES: &str = "p sp 4 6\na 1 2 1\na 2 1 -2\na 2 2 -1\na 4 4 -1\na 2 3 1\na 3 2 1\n";
const TIES: &str = "p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 1\na 2 3 1\na 2 4 1\n";
const CROWDED: &str = "p asn 7 4\nn 1\nn 2\nn 3\na 1 4 1\na 2 4 1\na 3 4 1\na 3 5 1\n";
const FLOW: &str = "p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 2 1\na 1 2 0 9 1/3\n";
const TABLE: &str = "from,to,cost\na,b,1\n";

fn check(problem: &str, solution: &str, more: &[&str]) -> (i32, String) {
    let scratch = Scratch::new();
    let ran = run(&[&["check", &scratch.file("problem", problem), "-"], more].concat(), solution);
    (ran.code, ran.out + &ran.err)
}

/// Our answer with some fields replaced.
fn changed(problem: &str, fields: &Value) -> String {
    let mut answer = run(&["solve", "-", "--json"], problem).json();
    for (field, value) in fields.as_object().unwrap() {
        match field.strip_prefix("basis.") {
            Some(part) => answer["basis"][part] = value.clone(),
            None => answer[field] = value.clone(),
        }
    }
    answer.to_string()
}

#[test]
fn a_false_field_beside_a_valid_certificate_is_refused() {
    for (problem, fields, words) in [
        (CROWDED, json!({"crowded": [1, 3]}), "a partner that is not listed"),
        (CROWDED, json!({"crowded": [1], "partners": [4]}), "enough"),
        (CROWDED, json!({"crowded": [6, 7], "partners": []}), "node 6: it need not be matched"),
        (CROWDED, json!({"crowded": [1, 1], "partners": [4]}), "twice"),
        (CROWDED, json!({"crowded": [1, 99]}), "99 in the crowded set is not a node"),
        (CROWDED, json!({"crowded": null}), "no `crowded`"),
        (CROWDED, json!({"matching": [[1, 4]]}), "`matching`"),
        (CROWDED, json!({"objective": "0"}), "`objective`"),
        (CROWDED, json!({"flow": [1, 0, 0, 1]}), "`flow`"),
        (CROWDED, json!({"shortfall": "5"}), "not 5"),
        (CYCLES, json!({"negative_cycle": [5, 6]}), "length 2 is not negative"),
        (CYCLES, json!({"negative_cycle": [4]}), "out of reach"),
        (CYCLES, json!({"negative_cycle": [2]}), "does not start where it ends"),
        (CYCLES, json!({"negative_cycle": []}), "not negative"),
        (CYCLES, json!({"negative_cycle": [0]}), "not an arc"),
        (CYCLES, json!({"distances": ["0", "1", "2", null]}), "`distances`"),
        (CYCLES, json!({"potentials": [0, 0, 0, 0]}), "`potentials`"),
        (PATHS, json!({"negative_cycle": [1]}), "`negative_cycle`"),
        (PATHS, json!({"parent_arcs": [null, 1, 4], "parents": [null, 1, 1]}), "node 3"),
        (
            PATHS,
            json!({"parent_arcs": [null, 1, 2], "parents": [null, 1, 1]}),
            "entry 3 of the parents",
        ),
        (PATHS, json!({"parent_arcs": null, "parents": [null, 3, 1]}), "entry 2 of the parents"),
        (TIES, json!({"crowded": [1, 2], "partners": [3]}), "`crowded`"),
        (TIES, json!({"partners": [3]}), "`partners`"),
        (TIES, json!({"matching": [[1, 3], [2, 3]]}), "the matching"),
        (TIES, json!({"flow": [0.5, 0.5, 0.5, 0.5], "matching": null}), "neither 0 nor 1"),
        (MAX, json!({"cut": [1, 2], "cut_arcs": [1]}), "no part of the cut"),
        (MAX, json!({"cut": null, "cut_arcs": [1, 2]}), "no part of the cut"),
        (MAX, json!({"cut_arcs": []}), "missing from the cut"),
        (MAX, json!({"potentials": [0, 0, 0]}), "not above the source's"),
        (MAX, json!({"objective": "4", "objective_approx": null}), "the value 3, not 4"),
        (MAX, json!({"shipped": "3"}), "total shipped"),
        (FLOW, json!({"objective_approx": 1.001}), "objective_approx"),
        (FLOW, json!({"multipliers": [1, 0]}), "`multipliers`"),
        (FLOW, json!({"ray": [1, 0]}), "`ray`"),
        (FLOW, json!({"cut": [1]}), "`cut`"),
        (FLOW, json!({"shipped": "4"}), "ship 3, not 4"),
        (FLOW, json!({"basis.arcs": "TL"}), "arc 2 (1 -> 2): flow 3 is not at the bound"),
        (FLOW, json!({"basis.arcs": "TT"}), "not a spanning forest"),
        (FLOW, json!({"basis.fingerprint": "0"}), "other ends"),
        (TABLE, json!({"nodes": ["b", "a"]}), "entry 1 of the nodes"),
    ] {
        let (code, text) = check(problem, &changed(problem, &fields), &[]);
        assert!(code == 1 && text.contains(words), "{fields}: {text}");
    }
    for (problem, lines, words) in [
        (
            TIES,
            "f 1 3 1/2\nf 1 4 1/2\nf 2 3 1/2\nf 2 4 1/2\n",
            "arc 1 (1 -> 3): flow 1/2 is neither",
        ),
        (PATHS, "d 1 0 -\nd 2 1 3\nd 3 2 1\n", "of the parents"),
        (FLOW, "f 1 2 0\nf 1 2 3\nd 1 0\n", "reduced cost 1/3"),
    ] {
        let (code, text) = check(problem, lines, &[]);
        assert!(code == 1 && text.contains(words), "{lines}: {text}");
    }
}

#[test]
fn a_true_field_is_accepted_even_if_it_is_not_ours() {
    for (problem, fields) in [
        (MAX, json!({"cut": [1], "cut_arcs": [1]})),
        (MAX, json!({"cut": [2, 1], "cut_arcs": [2]})),
        (MAX, json!({"cut": null, "cut_arcs": [1]})),
        (MAX, json!({"cut": null, "cut_arcs": [2]})),
        (PATHS, json!({"parents": [null, 1, 2], "parent_arcs": [null, 1, 2]})),
        (PATHS, json!({"parents": [null, 1, 1], "parent_arcs": null, "negative_cycle": []})),
        (CYCLES, json!({"negative_cycle": [3]})),
        (CYCLES, json!({"negative_cycle": [2, 1]})),
        (CROWDED, json!({"crowded": [1, 2], "partners": null})),
        (CROWDED, json!({"crowded": [3, 2, 1], "partners": [4, 5]})),
        (TIES, json!({"flow": [0, 1, 1, 0], "matching": [[2, 3], [1, 4]], "basis": null})),
    ] {
        let (code, text) = check(problem, &changed(problem, &fields), &[]);
        assert_eq!(code, 0, "{fields}: {text}");
    }
    assert_eq!(check(PATHS, "d 1 0 0\nd 2 1 1\nd 3 2 2\n", &[]).0, 0);
}

#[test]
fn a_plan_may_be_sorted_thinned_and_saved_again() {
    let arcs = "from,to,cost,capacity\nMill,Shop,5,\nMill,Depot,1,1.125\nMill,Shop,4,2\nDepot,Shop,1,\nMill,Shop,7,\n";
    let scratch = Scratch::new();
    let nodes = ["--nodes", &scratch.file("nodes", "node,supply\nMill,6\nShop,-6\n")];
    let plan = run(&[&["solve", "-"][..], &nodes].concat(), arcs).out;
    let (header, rows) = plan.split_once('\n').unwrap();
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..24 {
        let mut rows: Vec<_> =
            rows.lines().filter(|row| round % 2 == 0 || !row.ends_with(",0")).collect();
        rng.shuffle(&mut rows);
        let plan = format!("{header}\n{}\n", rows.join("\n"));
        let plan = if round % 3 == 0 {
            plan.replace(',', ";").replace('.', ",").replace(",125", ",1250")
        } else {
            plan
        };
        let (code, text) = check(arcs, &plan, &nodes);
        assert!(code == 0 && text.contains("objective 24.625"), "{plan}{text}");
    }
    let bare = "from,to,flow\nDepot,Shop,1.125\nMill,Depot,1.125\nMill,Shop,2\nMill,Shop,2.875\n";
    assert_eq!(check(arcs, bare, &nodes).0, 0);
    for (plan, words) in [
        (
            plan.replace("Shop,7,", "Shop,3,"),
            "line 6: no arc Mill -> Shop of the problem has this row's cost",
        ),
        (plan.replace("4,2,2", "4,3,2"), "line 4: no arc Mill -> Shop"),
        (plan.replace("5,,2.875", "5,,0").replace("7,,0", "7,,2.875"), "not optimal"),
        (
            plan.replace("5,,2.875\n", "5,,1.875\n").replace("4,2,2\n", "4,2,3\n"),
            "above the capacity 2",
        ),
        (plan.replace("Depot,Shop", "Depot,Shed"), "the problem has no arc `Depot` -> `Shed`"),
        (format!("{plan}Depot,Shop,1,,0\n"), "do not fit"),
        (format!("{header}\n"), "net outflow 0"),
        (
            "from,to,flow,flow_approx\nMill,Shop,1/3,0.4\n".to_owned(),
            "`0.4` is not about the flow `1/3`",
        ),
    ] {
        let (code, text) = check(arcs, &plan, &nodes);
        assert!(code == 1 && text.contains(words), "{plan}{text}");
    }
    let sorted = "f 1 2 0\nf 1 2 3\nf 1 2 4\nf 2 3 7\n";
    let problem = "p min 3 4\nn 1 7\nn 3 -7\na 2 3 0 9 1\na 1 2 0 4 1\na 1 2 0 9 5\na 1 2 0 3 2\n";
    assert_eq!(check(problem, sorted, &[]).0, 0);
}
