//! Titles of the user's own. With several tables, each title need only be in one of them.

use super::remarks::Tally;
use super::titles::Title;
use crate::formats::fields::quoted;

/// A title of the user's own, and the name of the column that it stands for.
#[derive(PartialEq)]
pub struct Rename {
    pub name: &'static str,
    pub title: String,
}

impl Rename {
    fn place(&self, titles: &[Title]) -> Option<usize> {
        let exact = titles.iter().position(|title| title.written == self.title.trim());
        exact.or_else(|| titles.iter().position(|title| title.is(&self.title)))
    }

    fn is_met(&self, titles: &[Title]) -> bool {
        titles.iter().any(|title| title.is(&self.title) && title.has_name(&[self.name]))
    }

    /// Why it is not met, if it is not.
    pub fn failure(&self, titles: &[Title]) -> Option<String> {
        let (name, shown) = (self.name, quoted(&self.title));
        if self.is_met(titles) {
            return None;
        }
        if self.place(titles).is_some() {
            return Some(format!("{shown} is given two roles, or the `{name}` two titles"));
        }
        let known = Tally::of(titles.iter().filter(|title| !title.is_empty()), Title::quoted);
        let known = known.list().unwrap_or_default();
        Some(format!("no column has the title {shown}, to be the `{name}`; these are: {known}"))
    }

    pub fn is_in_no_table(&self) -> String {
        format!("no table has a column {}, to be the `{}`", quoted(&self.title), self.name)
    }
}

/// Those that are meant for a table with these titles. `Depot` may be the `to` of one table and the `from` of the
/// next, so a role that has another title to go by leaves it to the role that has not.
fn fitting<'a>(renames: &'a [Rename], titles: &[Title]) -> Vec<(&'a Rename, usize)> {
    let present: Vec<_> =
        renames.iter().filter_map(|rename| Some((rename, rename.place(titles)?))).collect();
    let has_a_choice = |name| present.iter().filter(|(other, _)| other.name == name).count() > 1;
    let is_needed =
        |place| present.iter().any(|&(other, at)| at == place && !has_a_choice(other.name));
    let gives_way = |rename: &Rename, place| has_a_choice(rename.name) && is_needed(place);
    present.iter().copied().filter(|&(rename, place)| !gives_way(rename, place)).collect()
}

pub fn apply(renames: &[Rename], titles: &mut [Title]) {
    for (rename, place) in fitting(renames, titles) {
        titles.iter_mut().for_each(|title| title.give_up(rename.name));
        titles[place].choose_as(rename.name);
    }
}

/// The titles for one sort of table, and which of them the tables so far have had.
pub struct Renames {
    pub all: Vec<Rename>,
    is_met: Vec<bool>,
    are_for_one_table: bool,
}

impl Renames {
    pub fn new(all: Vec<Rename>, tables: usize) -> Renames {
        Renames { is_met: vec![false; all.len()], all, are_for_one_table: tables == 1 }
    }

    /// Checks that each title that is meant for this table has become the column that it stands for. That of one
    /// role `may_be_missing`.
    pub fn meet(&mut self, titles: &[Title], may_be_missing: Option<&str>) -> Result<(), String> {
        let fitting = fitting(&self.all, titles);
        for (rename, is_met) in self.all.iter().zip(&mut self.is_met) {
            let is_due = self.are_for_one_table && may_be_missing != Some(rename.name);
            if is_due || fitting.iter().any(|(other, _)| *other == rename) {
                rename.failure(titles).map_or(Ok(()), Err)?;
                *is_met = true;
            }
        }
        Ok(())
    }

    pub fn unmet(&self) -> impl Iterator<Item = &Rename> {
        self.all.iter().zip(&self.is_met).filter(|(_, is_met)| !**is_met).map(|(rename, _)| rename)
    }
}
