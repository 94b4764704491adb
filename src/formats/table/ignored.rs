//! Columns that are not read. One that looks like a constraint changes the answer that was meant, and so gets a
//! warning of its own.

use super::titles::Title;

/// Words in a title, what such a column seems to be, and what follows from its not being read.
const SORTS: &[(&[&str], &str, &str)] = &[
    (
        &[
            "oneway",
            "twoway",
            "way",
            "direction",
            "dir",
            "directed",
            "undirected",
            "bidirectional",
            "reverse",
            "rev",
            "backward",
            "return",
            "reversible",
        ],
        "a direction",
        "a row goes from `from` to `to`, and back only under `--undirected` or by `reverse cost` and `reverse capacity`",
    ),
    (
        &[
            "open",
            "closed",
            "active",
            "enabled",
            "disabled",
            "allowed",
            "forbidden",
            "blocked",
            "available",
            "status",
        ],
        "a switch",
        "every row counts, whatever it says there",
    ),
    (&["fixed", "setup", "flat"], "a fixed charge or amount", "costs are for each unit alone"),
    (
        &["loss", "losses", "efficiency", "yield", "gain", "leakage", "multiplier"],
        "a gain or a loss",
        "nothing is gained or lost by it",
    ),
    (
        &[
            "capacity",
            "cap",
            "limit",
            "max",
            "maximum",
            "min",
            "minimum",
            "upper",
            "lower",
            "bound",
            "ub",
            "lb",
            "throughput",
            "quota",
            "required",
            "supply",
            "demand",
            "stock",
            "inventory",
            "volume",
        ],
        "a limit",
        "no flow is held to it. If this problem can have such a limit, give its role with `--column`",
    ),
];

/// So many columns are named at most.
const LISTED: usize = 10;

pub fn warnings<'a>(ignored: impl Iterator<Item = &'a Title>) -> Vec<String> {
    let (mut harmless, mut warnings) = (Vec::new(), Vec::new());
    for title in ignored.filter(|title| !title.is_empty()) {
        match SORTS.iter().find(|(words, ..)| title.has_word_in_name(words)) {
            Some((_, sort, effect)) => warnings.push(format!(
                "the column {} looks like {sort}, but is ignored and not applied: {effect}",
                title.quoted()
            )),
            None => harmless.push(title.quoted()),
        }
    }
    warnings.truncate(LISTED);
    harmless.truncate(LISTED);
    if !harmless.is_empty() {
        warnings.push(format!("these columns are ignored: {}", harmless.join(", ")));
    }
    warnings
}
