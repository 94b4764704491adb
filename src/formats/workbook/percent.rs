//! Whether an Excel number format shows a number in hundredths.

/// A part of a format, up to a `;`.
#[derive(Default)]
struct Section<'a> {
    /// Such as `<=1`.
    condition: Option<&'a str>,
    is_percent: bool,
}

/// Without conditions, the sections of a format are for positive numbers and then for negative ones.
pub fn is_percent(format: &str, number: f64) -> bool {
    if !format.contains('%') {
        return false;
    }
    let sections = sections(format);
    let shown_by = match sections.iter().any(|section| section.condition.is_some()) {
        true => sections.iter().find(|it| it.condition.is_none_or(|it| holds(it, number))),
        false => sections.get(usize::from(number < 0.0)).or(sections.first()),
    };
    shown_by.is_some_and(|section| section.is_percent)
}

/// A percent sign in quotes or brackets, or after a backslash, is only shown. One after `_` or `*` only takes up room.
fn sections(format: &str) -> Vec<Section<'_>> {
    let (mut sections, mut open) = (Vec::new(), Section::default());
    let mut characters = format.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '%' => open.is_percent = true,
            ';' => sections.push(std::mem::take(&mut open)),
            '\\' | '_' | '*' => _ = characters.next(),
            '"' => _ = characters.find(|&(_, next)| next == '"'),
            '[' => {
                let inside =
                    characters.find(|&(_, next)| next == ']').map(|(end, _)| &format[at + 1..end]);
                open.condition =
                    inside.filter(|it| it.starts_with(['<', '>', '='])).or(open.condition);
            }
            _ => {}
        }
    }
    sections.push(open);
    sections
}

fn holds(condition: &str, number: f64) -> bool {
    let bound = condition.trim_start_matches(['<', '>', '=']);
    let signs = &condition[..condition.len() - bound.len()];
    bound.trim().parse().is_ok_and(|bound: f64| {
        (signs.contains('<') && number < bound)
            || (signs.contains('>') && number > bound)
            || (signs.contains('=') && number == bound)
    })
}
