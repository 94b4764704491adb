//! Prints the Lean for every file in a folder of Rust. `Kernel/Rust.lean` says what its words mean.
//!
//! It knows no types, and leaves those to rustc and to Lean. What it does not know, it refuses.

mod code;
mod folder;
mod imports;
mod items;
mod names;
mod screen;

use std::path::Path;
use std::process::ExitCode;

use syn::spanned::Spanned;

type Lean = syn::Result<String>;

fn refuse<T>(syntax: &impl Spanned, what: &str) -> syn::Result<T> {
    Err(syn::Error::new(syntax.span(), format!("{what} is outside the subset")))
}

/// The Lean of each, side by side.
fn joined<T>(all: impl IntoIterator<Item = T>, gap: &str, lean: impl FnMut(T) -> Lean) -> Lean {
    Ok(all.into_iter().map(lean).collect::<syn::Result<Vec<_>>>()?.join(gap))
}

fn main() -> ExitCode {
    let usage = || "give the folder to translate".to_owned();
    let folder = std::env::args().nth(1).ok_or_else(usage);
    match folder.and_then(|folder| folder::translate(Path::new(&folder))) {
        Ok(lean) => {
            print!("{lean}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
