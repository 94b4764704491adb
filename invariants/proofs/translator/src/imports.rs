//! A file may import only the folder's own items, under their own names.

use std::collections::BTreeSet;

use syn::{ItemUse, UseTree};

use crate::refuse;

pub struct Imports<'a> {
    pub modules: &'a BTreeSet<String>,
    /// `super` is the folder, but in its `mod.rs` it is what lies outside.
    pub is_root: bool,
    pub names: BTreeSet<String>,
}

impl Imports<'_> {
    pub fn add(&mut self, import: &ItemUse) -> syn::Result<()> {
        match &import.tree {
            _ if import.leading_colon.is_some() => refuse(import, "this import"),
            UseTree::Path(_) if self.is_root => self.add_tree(&import.tree),
            UseTree::Path(first) if first.ident == "super" => self.add_tree(&first.tree),
            _ => refuse(import, "this import"),
        }
    }

    /// It does not go into an enum: in a pattern, Lean would take a bare variant for a variable.
    fn add_tree(&mut self, tree: &UseTree) -> syn::Result<()> {
        match tree {
            UseTree::Name(name) if name.ident != "super" => {
                self.names.insert(name.ident.to_string());
                Ok(())
            }
            UseTree::Path(path) if self.modules.contains(&path.ident.to_string()) => {
                self.add_tree(&path.tree)
            }
            UseTree::Group(group) => group.items.iter().try_for_each(|each| self.add_tree(each)),
            _ => refuse(tree, "this import"),
        }
    }
}
