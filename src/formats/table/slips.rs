//! Names that are likely to be one node, typed in two ways.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::remarks::Tally;
use crate::formats::fields::{is_unsafe, quoted};

/// About what a name takes beyond its text, in the maps that find it and compare it with others.
pub const BYTES_PER_NAME: usize = 128;

/// The search for a slip gives up after comparing this many pairs of names.
const MOST_PAIRS: usize = 1 << 22;

/// The same for names that differ only in case, spacing or a final full stop.
pub fn look(name: &str) -> String {
    let name = name.trim_end_matches(['.', ',']);
    let is_visible = |&c: &char| !c.is_whitespace() && !is_unsafe(c);
    if name.is_ascii() {
        let mut look = name.to_ascii_lowercase();
        look.retain(|c| is_visible(&c));
        return look;
    }
    name.nfkc().filter(is_visible).flat_map(char::to_lowercase).collect()
}

/// A warning about names that look the same. `is_left` is per name, if there are two sets of them.
pub fn look_alikes(
    names: &[String],
    is_left: &[bool],
    shown: impl Fn(usize) -> String,
) -> Option<String> {
    let mut by_look = HashMap::with_capacity(names.len());
    let mut pairs = names.iter().enumerate().filter_map(|(node, name)| {
        Some([by_look.insert((look(name), is_left.get(node)), node)?, node])
    });
    let both = |[first, second]: [usize; 2]| format!("{} and {}", shown(first), shown(second));
    let first = both(pairs.next()?);
    let others = Tally::of(pairs, both).list().map(|pairs| format!(" (likewise {pairs})"));
    Some(format!(
        "{first} look alike, but are read as two nodes; if they are one, spell them alike{}",
        others.unwrap_or_default()
    ))
}

/// A name taken apart. Numbers and lone letters tell `Depot 1` from `Depot 2` and `Gate A` from
/// `Gate B`, so a slip is looked for only in the rest.
struct Spelling {
    labels: String,
    letters: Vec<char>,
}

impl Spelling {
    fn of(name: &str) -> Spelling {
        let (mut labels, mut letters) = (String::new(), Vec::new());
        // Spreadsheets drop leading zeros, and data frames add `.0`.
        let bare: Vec<char> =
            name.trim_end_matches(".0").nfkd().filter(|&c| !is_combining_mark(c)).collect();
        let same_part = |a: &char, b: &char| {
            (a.is_numeric() && b.is_numeric())
                || (a.is_alphabetic()
                    && b.is_alphabetic()
                    && !(a.is_lowercase() && b.is_uppercase()))
        };
        for part in bare.chunk_by(same_part).filter(|part| part[0].is_alphanumeric()) {
            let lower = part.iter().flat_map(|c| c.to_lowercase());
            if part[0].is_numeric() || part.len() <= 2 {
                labels.extend(lower.skip_while(|&c| c == '0').chain([' ']));
            } else {
                letters.extend(lower);
            }
        }
        Spelling { labels, letters }
    }

    /// Whether one letter added, dropped, changed or swapped with the next makes it the other.
    fn is_near(&self, other: &Spelling) -> bool {
        let (mut one, mut two) = (&self.letters[..], &other.letters[..]);
        let long_enough = one.len().max(two.len()) >= 4;
        while !one.is_empty() && one.first() == two.first() {
            (one, two) = (&one[1..], &two[1..]);
        }
        while !one.is_empty() && one.last() == two.last() {
            (one, two) = (&one[..one.len() - 1], &two[..two.len() - 1]);
        }
        self.labels == other.labels
            && match (one, two) {
                ([], []) => true,
                ([] | [_], [] | [_]) => long_enough,
                ([a, b], [c, d]) => long_enough && (a, b) == (d, c),
                _ => false,
            }
    }
}

/// The end of a message, which gives the one among `names` that `name` may be a slip for. It is empty if none is.
pub fn hint(name: &str, names: &[String]) -> String {
    let (its_look, spelling) = (look(name), Spelling::of(name));
    let same = names.iter().find(|known| look(known) == its_look);
    let near = same.or_else(|| names.iter().find(|known| Spelling::of(known).is_near(&spelling)));
    near.map_or(String::new(), |near| format!("; the arcs have {}", quoted(near)))
}

/// The first of some `suspects` among the names that may be a slip for another, and that other. `could_be` says
/// whether a suspect could be a given other.
pub fn first_slip(
    names: &[String],
    suspects: &[usize],
    could_be: impl Fn(usize, usize) -> bool,
) -> Option<[usize; 2]> {
    let mut by_labels: HashMap<String, Vec<(usize, Spelling)>> = HashMap::new();
    for &suspect in suspects {
        let spelling = Spelling::of(&names[suspect]);
        by_labels.entry(spelling.labels.clone()).or_default().push((suspect, spelling));
    }
    let mut pairs = 0;
    for (other, name) in names.iter().enumerate() {
        let spelling = Spelling::of(name);
        for (suspect, its_spelling) in by_labels.get(&spelling.labels).into_iter().flatten() {
            if could_be(*suspect, other)
                && spelling.is_near(its_spelling)
                && look(name) != look(&names[*suspect])
            {
                return Some([*suspect, other]);
            }
            pairs += 1;
        }
        if pairs > MOST_PAIRS {
            break;
        }
    }
    None
}
