//! Structs, enums, traits, their implementations, and functions.

use syn::{
    Fields, FnArg, GenericParam, Generics, ImplItem, Item, Pat, ReturnType, Signature, TraitItem,
    Type, TypeParamBound,
};

use crate::code::{Code, Ending};
use crate::names::{Names, is_fallible, word};
use crate::{Lean, joined, refuse};

pub fn item(item: &Item, names: &Names) -> Lean {
    match item {
        Item::Struct(declared) if matches!(declared.fields, Fields::Named(_)) => {
            let parameter = parameter(&declared.generics, "(N : Type)", names)?;
            Ok(format!(
                "structure {} {parameter} where\n{}",
                declared.ident,
                fields(&declared.fields, names)?
            ))
        }
        Item::Enum(declared) => {
            let parameter = parameter(&declared.generics, "(N : Type)", names)?;
            let variants = joined(&declared.variants, "\n", |variant| {
                if variant.discriminant.is_some() {
                    return refuse(variant, "a discriminant");
                }
                Ok(format!("| {} {}", variant.ident, fields(&variant.fields, names)?))
            })?;
            Ok(format!("inductive {} {parameter} where\n{variants}", declared.ident))
        }
        Item::Trait(declared) if declared.unsafety.is_none() => trait_(declared, names),
        Item::Impl(block) if block.unsafety.is_none() => implementation(block, names),
        Item::Fn(function) => {
            let Signature { ident, generics, .. } = &function.sig;
            let parameter = parameter(generics, "{N : Type}", names)?;
            Ok(format!(
                "def {} {parameter} {}",
                word(ident),
                definition(&function.sig, &function.block, names)?
            ))
        }
        _ => refuse(item, "this item"),
    }
}

/// The one type parameter is called N.
fn parameter(generics: &Generics, binder: &str, names: &Names) -> Lean {
    if let Some(clause) = &generics.where_clause {
        return refuse(clause, "a where clause");
    }
    joined(&generics.params, "", |parameter| match parameter {
        GenericParam::Lifetime(_) => Ok(String::new()),
        GenericParam::Type(number) if number.ident == "N" && number.default.is_none() => {
            let bounds = joined(&number.bounds, "", |bound| match bound {
                TypeParamBound::Trait(bound) => {
                    Ok(format!(" [{} N]", names.named_type(&bound.path)?))
                }
                _ => refuse(bound, "this bound"),
            })?;
            Ok(format!("{binder}{bounds}"))
        }
        _ => refuse(parameter, "this parameter"),
    })
}

fn is_empty(generics: &Generics) -> bool {
    generics.params.is_empty() && generics.where_clause.is_none()
}

fn fields(fields: &Fields, names: &Names) -> Lean {
    joined(fields, " ", |field| {
        let name = field.ident.as_ref().map_or("_".to_owned(), word);
        Ok(format!("({name} : {})", names.type_(&field.ty)?))
    })
}

/// A trait of ordered values is a class. One whose methods take `&self` is the record of what they return.
fn trait_(declared: &syn::ItemTrait, names: &Names) -> Lean {
    let is = |bound: &TypeParamBound, name| matches!(bound, TypeParamBound::Trait(bound) if bound.path.is_ident(name));
    let parameter = parameter(&declared.generics, "(N : Type)", names)?;
    let (is_class, head) = match Vec::from_iter(&declared.supertraits)[..] {
        [] => (false, format!("structure {} {parameter}", declared.ident)),
        [first, second] if is(first, "Clone") && is(second, "Ord") && parameter.is_empty() => {
            (true, format!("class {} (Self : Type) extends Rust.Ord Self", declared.ident))
        }
        _ => return refuse(&declared.supertraits, "this bound"),
    };
    let methods = joined(&declared.items, "\n", |member| match member {
        TraitItem::Fn(method)
            if method.default.is_none()
                && is_empty(&method.sig.generics)
                && method.sig.receiver().is_none() == is_class =>
        {
            Ok(format!("{} {}", word(&method.sig.ident), signature(&method.sig, names)?))
        }
        _ => refuse(member, "this member"),
    })?;
    Ok(format!("{head} where\n{methods}"))
}

/// Only for the machine's integers. Lean could not tell one for `&i64` from one for `i64`.
fn implementation(block: &syn::ItemImpl, names: &Names) -> Lean {
    let is_integer = matches!(&*block.self_ty, Type::Path(own) if own.path.is_ident("i64") || own.path.is_ident("i128"));
    let (Some((None, class, _)), true) = (&block.trait_, is_integer && is_empty(&block.generics))
    else {
        return refuse(block, "this implementation");
    };
    let (class, own) = (names.named_type(class)?, names.type_(&block.self_ty)?);
    let methods = joined(&block.items, "\n", |member| match member {
        ImplItem::Fn(method)
            if method.sig.receiver().is_none() && is_empty(&method.sig.generics) =>
        {
            Ok(format!(
                "{} {}",
                word(&method.sig.ident),
                definition(&method.sig, &method.block, names)?
            ))
        }
        _ => refuse(member, "this member"),
    })?;
    Ok(format!("instance : {class} {own} where\n{}", methods.replace("Self", &own)))
}

fn signature(signature: &Signature, names: &Names) -> Lean {
    let Signature {
        asyncness: None,
        unsafety: None,
        abi: None,
        output: ReturnType::Type(_, output),
        ..
    } = signature
    else {
        return refuse(signature, "this signature");
    };
    let arguments = joined(&signature.inputs, "", |argument| match argument {
        FnArg::Receiver(own) if own.reference.is_some() && own.mutability.is_none() => {
            Ok(String::new())
        }
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(name) => {
                Ok(format!("({} : {}) ", word(&name.ident), names.type_(&typed.ty)?))
            }
            Pat::Wild(_) => Ok(format!("(_ : {}) ", names.type_(&typed.ty)?)),
            _ => refuse(argument, "this argument"),
        },
        FnArg::Receiver(_) => refuse(argument, "this argument"),
    })?;
    Ok(format!("{arguments}: {}", names.type_(output)?))
}

fn definition(declared: &Signature, body: &syn::Block, names: &Names) -> Lean {
    let head = signature(declared, names)?;
    let mut code = Code::new(names);
    for argument in &declared.inputs {
        if let FnArg::Typed(typed) = argument {
            code.argument(typed)?;
        }
    }
    let ending = if is_fallible(declared) { Ending::Result } else { Ending::Plain };
    Ok(format!("{head} := {}", code.block(body, &ending)?))
}
