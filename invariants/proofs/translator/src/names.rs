//! Names and types. The whole folder is one namespace.

use std::collections::BTreeSet;

use syn::{
    GenericArgument, Ident, Item, PathArguments, ReturnType, Signature, TraitItem, Type,
    TypeParamBound,
};

use crate::{Lean, joined, refuse};

/// Rust's own methods, which `Rust.lean` defines under the same names.
pub const METHODS: [&str; 10] = [
    "len",
    "clone",
    "as_ref",
    "is_some",
    "is_none",
    "ok_or",
    "checked_neg",
    "checked_add",
    "checked_sub",
    "checked_mul",
];

/// These mean one thing to the translator, to Rust or to Lean, so nothing may be given their names.
const RESERVED: &str = "Rust N Option Result Vec Some None Ok Err Clone Ord Nat Bool Array Unit Type Prop \
    Sort usize bool i64 i128 vec push drop size_of_val align_of_val some none mk";

/// These are quoted. Lean cannot parse a definition that is named by one of its rarer keywords.
const LEAN_KEYWORDS: &str = "at axiom by calc class def deriving do end example exists export forall from fun \
    have import include instance local namespace nofun nomatch omit opaque open partial prefix private protected \
    public rec repeat section show sorry structure suffices then theorem universe unless until using variable with";

/// What the folder defines.
#[derive(Default)]
pub struct Names {
    pub items: BTreeSet<String>,
    pub methods: BTreeSet<String>,
    /// The functions that return a `Result`. No others can panic.
    pub fallible: BTreeSet<String>,
}

pub fn name_of(item: &Item) -> Option<String> {
    match item {
        Item::Fn(function) => Some(function.sig.ident.to_string()),
        Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. }) => Some(ident.to_string()),
        _ => None,
    }
}

pub fn is_fallible(signature: &Signature) -> bool {
    let ReturnType::Type(_, output) = &signature.output else { return false };
    matches!(&**output, Type::Path(named) if named.path.segments[0].ident == "Result")
}

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split_whitespace().chain(METHODS).any(|word| word == name)
}

pub fn word(name: &Ident) -> String {
    if LEAN_KEYWORDS.split_whitespace().any(|keyword| name == keyword) {
        format!("«{name}»")
    } else {
        name.to_string()
    }
}

impl Names {
    pub fn add(&mut self, item: &Item) -> syn::Result<()> {
        if name_of(item).is_some_and(|name| is_reserved(&name) || !self.items.insert(name)) {
            return refuse(item, "a name that is taken");
        }
        if let Item::Fn(function) = item
            && is_fallible(&function.sig)
        {
            self.fallible.insert(function.sig.ident.to_string());
        }
        let Item::Trait(declared) = item else { return Ok(()) };
        for method in &declared.items {
            match method {
                TraitItem::Fn(method)
                    if !is_reserved(&method.sig.ident.to_string()) && !is_fallible(&method.sig) =>
                {
                    self.methods.insert(method.sig.ident.to_string())
                }
                _ => return refuse(method, "this member"),
            };
        }
        Ok(())
    }

    /// Nothing can change behind a shared reference, so it stands for its value.
    pub fn type_(&self, rust: &Type) -> Lean {
        match rust {
            Type::Reference(shared) if shared.mutability.is_none() => self.type_(&shared.elem),
            Type::Slice(slice) => Ok(format!("(Array {})", self.type_(&slice.elem)?)),
            Type::Tuple(tuple) if tuple.elems.is_empty() => Ok("Unit".to_owned()),
            Type::Path(named) if named.qself.is_none() => self.named_type(&named.path),
            Type::ImplTrait(any) => match Vec::from_iter(&any.bounds)[..] {
                [TypeParamBound::Trait(bound)] => self.named_type(&bound.path),
                _ => refuse(rust, "this type"),
            },
            _ => refuse(rust, "this type"),
        }
    }

    pub fn named_type(&self, path: &syn::Path) -> Lean {
        let (None, &[segment]) = (path.leading_colon, &Vec::from_iter(&path.segments)[..]) else {
            return refuse(path, "this path");
        };
        let name = segment.ident.to_string();
        let lean = match name.as_str() {
            "usize" => "Nat",
            "bool" => "Bool",
            "i64" => "Rust.I64",
            "i128" => "Rust.I128",
            "Vec" => "Array",
            "Result" => "Rust.Result",
            "Option" | "N" | "Self" => &name,
            _ if self.items.contains(&name) => &name,
            _ => return refuse(path, "this type"),
        };
        match &segment.arguments {
            PathArguments::None => Ok(lean.to_owned()),
            PathArguments::AngleBracketed(list) => {
                let arguments = joined(&list.args, " ", |argument| match argument {
                    GenericArgument::Type(argument) => self.type_(argument),
                    GenericArgument::Lifetime(_) => Ok(String::new()),
                    _ => refuse(argument, "this argument"),
                })?;
                Ok(format!("({lean} {arguments})"))
            }
            PathArguments::Parenthesized(_) => refuse(path, "a closure"),
        }
    }
}
