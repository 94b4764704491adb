//! Imports point one way: never at a module that holds the importer, never in a circle, and among the
//! layers only downward. An import counts as one of the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;
use syn::{Item, UseTree};

/// The names of the modules from a crate's root down.
type Module = Vec<String>;

/// Each uses only those after it.
const LAYERS: [(&str, &str); 2] = [
    (
        "",
        "internals testing compare formats generate petgraph batch live calls analysis check claims driver prove reduce solver cluster geometry model hash prefetch",
    ),
    ("solver", "pivot guess select block clustered gains basis arithmetic control"),
];

/// Every path that a file mentions outside its tests, and those that it imports under a name.
#[derive(Default)]
struct Mentions {
    paths: Vec<Vec<String>>,
    imported: BTreeMap<String, Vec<String>>,
}

impl Mentions {
    fn flatten(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(step) => self.flatten(&with(&step.ident), &step.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.flatten(prefix, tree)),
            UseTree::Name(last) if last.ident != "self" => {
                self.imported.insert(last.ident.to_string(), with(&last.ident));
                self.paths.push(with(&last.ident));
            }
            _ => self.paths.push(prefix.to_vec()),
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.flatten(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn read_modules(file: &Path, module: Module, all: &mut BTreeMap<Module, Mentions>) {
    let parsed = syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap();
    for item in &parsed.items {
        if let Item::Mod(child @ syn::ItemMod { content: None, .. }) = item {
            let (name, folder) = (child.ident.to_string(), file.parent().unwrap());
            let places =
                [format!("{name}.rs"), format!("{name}/mod.rs")].map(|path| folder.join(path));
            let place = places.iter().find(|path| path.exists()).unwrap();
            read_modules(place, [&module[..], &[name]].concat(), all);
        }
    }
    let mut mentions = Mentions::default();
    mentions.visit_file(&parsed);
    all.insert(module, mentions);
}

/// The module that defines what `path` names in `from`; `None` if it is not reached through modules.
fn resolve(all: &BTreeMap<Module, Mentions>, from: &Module, path: &[String]) -> Option<Module> {
    let mut at = from.clone();
    for (place, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            _ if all.contains_key(&child) => at = child,
            _ if place == 0 => return None,
            _ => {
                return all[&at]
                    .imported
                    .get(name)
                    .map_or(Some(at.clone()), |path| resolve(all, &at, path));
            }
        }
    }
    Some(at)
}

fn faults(root: &str) -> Vec<String> {
    let (mut all, mut faults) = (BTreeMap::new(), BTreeSet::new());
    read_modules(Path::new(root), vec![], &mut all);
    // Between two modules of one parent.
    let mut edges = BTreeSet::new();
    for (from, mentions) in &all {
        for to in mentions.paths.iter().filter_map(|path| resolve(&all, from, path)) {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            if shared < from.len() && shared == to.len() {
                faults.insert(format!(
                    "{} imports from {}, above it",
                    from.join("::"),
                    to.join("::")
                ));
            } else if shared < from.len() {
                edges.insert((from[..shared].join("::"), from[shared].clone(), to[shared].clone()));
            }
        }
    }
    assert!(edges.len() > 10, "the imports of {root} were not found");
    for (parent, from, to) in edges.iter().filter(|_| root == "src/lib.rs") {
        let Some((_, order)) = LAYERS.iter().find(|(known, _)| known == parent) else { continue };
        let rank = |name: &str| order.split(' ').position(|layer| layer == name).expect(name);
        if rank(to) < rank(from) {
            faults.insert(format!("{parent}::{from} imports from the higher layer {to}"));
        }
    }
    // What is left, once edges with nothing before or after them are gone, lies on a circle.
    while let Some(outer) = edges.iter().find(|(parent, from, to)| {
        let among = || edges.iter().filter(|edge| edge.0 == *parent);
        among().all(|edge| edge.1 != *to) || among().all(|edge| edge.2 != *from)
    }) {
        edges.remove(&outer.clone());
    }
    faults.extend(
        edges.iter().map(|(parent, from, to)| format!("a circle in {parent}: {from} -> {to}")),
    );
    faults.into_iter().collect()
}

#[test]
fn no_import_points_upward_or_in_a_circle() {
    let faults = ["src/lib.rs", "src/cli/main.rs", "invariants/src/lib.rs"].map(faults).concat();
    assert!(faults.is_empty(), "{faults:#?}");
}
