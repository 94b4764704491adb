//! What is refused wherever it stands: most attributes and macros, and names that are spelled oddly.

use std::collections::BTreeSet;

use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Ident, Item};

use crate::refuse;

/// Returns the first word of each path in the item.
pub fn screen(item: &Item) -> syn::Result<BTreeSet<String>> {
    let mut screen = Screen { uses: BTreeSet::new(), verdict: Ok(()) };
    screen.visit_item(item);
    screen.verdict.map(|()| screen.uses)
}

/// Any other attribute, such as `cfg`, could change what is compiled.
pub fn is_harmless(attribute: &Attribute) -> syn::Result<()> {
    let is_one_of =
        |path: &syn::Path, names: &[&str]| match names.iter().any(|name| path.is_ident(name)) {
            true => Ok(()),
            false => refuse(path, "this attribute"),
        };
    if attribute.path().is_ident("derive") {
        let derived = ["Clone", "Copy", "Debug", "PartialEq", "Eq"];
        return attribute.parse_nested_meta(|each| is_one_of(&each.path, &derived));
    }
    is_one_of(attribute.path(), &["doc", "inline", "allow", "non_exhaustive"])
}

/// The two parts of `vec![entry; count]`, which is the only macro.
pub fn repetition(call: &syn::Macro) -> syn::Result<(Expr, Expr)> {
    let parts = call.parse_body_with(|tokens: syn::parse::ParseStream| {
        let entry = tokens.parse()?;
        tokens.parse::<syn::Token![;]>()?;
        Ok((entry, tokens.parse()?))
    });
    if parts.is_ok() && call.path.is_ident("vec") { parts } else { refuse(call, "this macro") }
}

struct Screen {
    uses: BTreeSet<String>,
    /// The first refusal.
    verdict: syn::Result<()>,
}

impl Screen {
    fn note(&mut self, verdict: syn::Result<()>) {
        if self.verdict.is_ok() {
            self.verdict = verdict;
        }
    }

    /// Lean has one namespace for values and types. Their case keeps them apart.
    fn cased(&mut self, name: &Ident, is_type: bool) {
        let text = name.to_string();
        let is_usual = match is_type {
            true => text.starts_with(char::is_uppercase),
            false => !text.contains(char::is_uppercase),
        };
        if !is_usual {
            self.note(refuse(name, "a name in this case"));
        }
    }
}

impl Visit<'_> for Screen {
    fn visit_path(&mut self, path: &syn::Path) {
        self.uses.extend(path.segments.first().map(|first| first.ident.to_string()));
        visit::visit_path(self, path);
    }

    fn visit_attribute(&mut self, attribute: &Attribute) {
        self.note(is_harmless(attribute));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        match repetition(call) {
            Ok((entry, count)) => [entry, count].iter().for_each(|part| self.visit_expr(part)),
            Err(error) => self.note(Err(error)),
        }
    }

    fn visit_qself(&mut self, qualified: &syn::QSelf) {
        self.note(refuse(&qualified.ty, "this path"));
    }

    /// Raw names and Unicode would give one name two spellings.
    fn visit_ident(&mut self, name: &Ident) {
        if name.to_string().contains(|letter: char| letter == '#' || !letter.is_ascii()) {
            self.note(refuse(name, "this spelling"));
        }
    }

    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. }) => self.cased(ident, true),
            Item::Mod(module) => self.cased(&module.ident, false),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_variant(&mut self, variant: &syn::Variant) {
        self.cased(&variant.ident, true);
        visit::visit_variant(self, variant);
    }

    fn visit_field(&mut self, field: &syn::Field) {
        field.ident.iter().for_each(|name| self.cased(name, false));
        visit::visit_field(self, field);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.cased(&signature.ident, false);
        visit::visit_signature(self, signature);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.cased(&pattern.ident, pattern.ident == "None");
        visit::visit_pat_ident(self, pattern);
    }
}
