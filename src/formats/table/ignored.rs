//! Columns that are not read. One that looks like a constraint changes the answer that was meant, and so gets a
//! warning of its own.

use super::remarks::Tally;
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

/// So many columns get a warning of their own at most. Any more are listed with the harmless ones.
const SINGLED_OUT: usize = 10;

pub fn warnings<'a>(ignored: impl Iterator<Item = &'a Title>) -> Vec<String> {
    let (mut others, mut warnings) = (Tally::default(), Vec::new());
    for title in ignored {
        match SORTS.iter().find(|(words, ..)| title.has_word_in_name(words)) {
            Some((_, sort, effect)) if warnings.len() < SINGLED_OUT => warnings.push(format!(
                "the column {} looks like {sort}, but is ignored and not applied: {effect}",
                title.quoted()
            )),
            _ => others.add(|| title.quoted()),
        }
    }
    warnings.extend(others.list().map(|others| {
        format!("these columns are ignored: {others}; to have one read, give `--column ROLE=TITLE`")
    }));
    warnings
}

/// A warning, if columns are read from two blocks that an untitled column parts, and one of those has ignored
/// columns too. It is then likelier to be another table.
pub fn second_block(titles: &[Title], is_read: impl Fn(usize) -> bool) -> Option<String> {
    let places: Vec<usize> = (0..titles.len()).collect();
    let blocks = places.split(|&at| titles[at].is_empty());
    let mut later = blocks.filter(|block| block.iter().any(|&at| is_read(at))).skip(1);
    later.find_map(|block| {
        let read = &titles[*block.iter().find(|&&at| is_read(at))?];
        let ignored = &titles[*block.iter().find(|&&at| !is_read(at))?];
        Some(format!(
            "the column {} stands apart with {}, but is read as part of this table; if they are a second table, move it to a sheet or a file of its own",
            read.quoted(),
            ignored.quoted()
        ))
    })
}
