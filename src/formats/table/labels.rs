//! The labels of a data frame's rows, which take the place of line numbers in messages.

use crate::formats::fields::quoted;

/// The line of a data frame's titles.
const HEADER: usize = 1;

#[derive(Debug, PartialEq)]
pub struct Labels {
    pub by_line: Vec<String>,
}

impl Labels {
    /// Such as "5" or "`Kiln`".
    pub fn of(&self, line: usize) -> String {
        let label = self.by_line.get(line).map_or("", String::as_str);
        if label.parse::<i64>().is_ok() { label.to_owned() } else { quoted(label) }
    }

    /// A reader's message about this one table, with a label for each number in "line 5", "row 5", "rows 3, 4" and
    /// "rows 2 to 9". What it quotes stays as it is, and so does a row that is said to be of some table.
    pub fn put_into(&self, message: &str) -> String {
        let mut rest = message.strip_prefix(&format!("line {HEADER}: ")).unwrap_or(message);
        let mut labelled = String::new();
        while !rest.is_empty() {
            rest = self.take_rows(rest, &mut labelled).unwrap_or_else(|| {
                let (piece, after) = rest.split_at(first_piece(rest));
                labelled.push_str(piece);
                after
            });
        }
        labelled
    }

    /// If the text starts by naming rows, adds their labels and returns what follows.
    fn take_rows<'t>(&self, text: &'t str, labelled: &mut String) -> Option<&'t str> {
        let (noun, numbers) = text.split_once(' ')?;
        let noun = match noun {
            "line" | "row" => "row",
            "rows" => "rows",
            _ => return None,
        };
        let (line, mut rest) = leading_number(numbers)?;
        if rest.starts_with(" of `") {
            return None;
        }
        *labelled += &format!("{noun} {}", self.of(line));
        while noun == "rows"
            && let Some(link) = [", ", " to "].into_iter().find(|link| rest.starts_with(link))
            && let Some((line, after)) = leading_number(&rest[link.len()..])
        {
            *labelled += &format!("{link}{}", self.of(line));
            rest = after;
        }
        Some(rest)
    }
}

/// The length of the quotation, the word or the sign that the text starts with.
fn first_piece(text: &str) -> usize {
    match text.chars().next() {
        Some('`') => text[1..].find('`').map_or(text.len(), |end| end + 2),
        Some(sign) if !sign.is_alphabetic() => sign.len_utf8(),
        _ => text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()),
    }
}

fn leading_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}
