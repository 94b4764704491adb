//! Reads the folder, and puts each item after those that it uses.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use syn::Item;

use crate::imports::Imports;
use crate::names::{Names, name_of};
use crate::screen::{is_harmless, screen};
use crate::{items, refuse};

const OPENING: &str = "-- This is translated from the Rust on every run. Do not edit it.
import Kernel.Rust
set_option linter.unusedVariables false
namespace Kernel
";

struct Placed {
    path: PathBuf,
    item: Item,
    /// The first word of each path in it.
    uses: BTreeSet<String>,
    /// What its file defines or imports.
    visible: BTreeSet<String>,
}

pub fn translate(folder: &Path) -> Result<String, String> {
    let mut waiting = read(folder)?;
    let mut names = Names::default();
    for Placed { path, item, .. } in &waiting {
        names.add(item).map_err(at(path))?;
    }
    let mut lean = OPENING.to_owned();
    while !waiting.is_empty() {
        let Placed { path, item, uses, visible } = waiting.remove(first_ready(&waiting)?);
        // Rust would find such a name in its prelude.
        if let Some(name) = uses.difference(&visible).find(|name| names.items.contains(*name)) {
            return refuse(&item, &format!("`{name}` with no import")).map_err(at(&path));
        }
        lean += &format!("\n{}\n", indented(&items::item(&item, &names).map_err(at(&path))?));
    }
    Ok(lean + "\nend Kernel\n")
}

fn first_ready(waiting: &[Placed]) -> Result<usize, String> {
    let awaited = |user: &Placed| {
        waiting
            .iter()
            .find(|used| name_of(&used.item).is_some_and(|name| user.uses.contains(&name)))
    };
    if let Some(ready) = waiting.iter().position(|each| awaited(each).is_none()) {
        return Ok(ready);
    }
    // So many steps end on a cycle.
    let Placed { path, item, .. } =
        waiting.iter().fold(&waiting[0], |user, _| awaited(user).unwrap_or(user));
    refuse(item, "recursion").map_err(at(path))
}

fn at(path: &Path) -> impl Fn(syn::Error) -> String {
    move |error| format!("{}:{}: {error}", path.display(), error.span().start().line)
}

fn parse(path: &Path) -> Result<syn::File, String> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    syn::parse_file(&text).map_err(at(path))
}

/// The modules that `mod.rs` declares. Each is one of the `paths`, and there is nothing else.
fn modules(folder: &Path, paths: &BTreeSet<PathBuf>) -> Result<BTreeSet<String>, String> {
    let root = folder.join("mod.rs");
    let (mut modules, mut others) = (BTreeSet::new(), paths.clone());
    for item in parse(&root)?.items {
        if let Item::Mod(module) = item {
            if module.content.is_some()
                || !others.remove(&folder.join(format!("{}.rs", module.ident)))
            {
                return refuse(&module, "a module that is not a file here").map_err(at(&root));
            }
            modules.insert(module.ident.to_string());
        }
    }
    match others.iter().find(|path| **path != root) {
        Some(path) => Err(format!("{}:1: mod.rs does not declare this", path.display())),
        None => Ok(modules),
    }
}

fn read(folder: &Path) -> Result<Vec<Placed>, String> {
    let listed =
        fs::read_dir(folder).and_then(|list| list.map(|entry| Ok(entry?.path())).collect());
    let paths: BTreeSet<PathBuf> =
        listed.map_err(|error| format!("{}: {error}", folder.display()))?;
    let modules = modules(folder, &paths)?;
    let mut all = Vec::new();
    for path in &paths {
        all.extend(items_of(path, parse(path)?, &modules).map_err(at(path))?);
    }
    Ok(all)
}

fn items_of(path: &Path, file: syn::File, modules: &BTreeSet<String>) -> syn::Result<Vec<Placed>> {
    file.attrs.iter().try_for_each(is_harmless)?;
    let is_root = path.ends_with("mod.rs");
    let mut imports = Imports { modules, is_root, names: BTreeSet::new() };
    let mut defined = Vec::new();
    for item in file.items {
        let uses = screen(&item)?;
        match &item {
            Item::Mod(_) if is_root => {}
            Item::Use(import) => imports.add(import)?,
            _ => defined.push((item, uses)),
        }
    }
    let mut visible = imports.names;
    visible.extend(defined.iter().filter_map(|(item, _)| name_of(item)));
    let placed = |(item, uses)| Placed { path: path.into(), item, uses, visible: visible.clone() };
    Ok(defined.into_iter().map(placed).collect())
}

/// Each line after the first is indented by the brackets that are open.
fn indented(lean: &str) -> String {
    let mut depth = 0;
    let line = |(number, line): (usize, &str)| {
        let margin = "  ".repeat(depth + usize::from(number > 0));
        depth = depth + line.matches('(').count() - line.matches(')').count();
        margin + line
    };
    lean.lines().enumerate().map(line).collect::<Vec<_>>().join("\n")
}
