//! What is outside the subset is an error that names the file and the line.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The line that must be named ends with this.
const MARK: &str = "// here";

const ROOT: &str = "mod base;\nmod part;\n";

const BASE: &str = "
pub enum Fault { Bad, Worse(usize) }
pub struct Pair { pub first: usize, pub second: usize }
pub trait Stack { fn pop(&self) -> usize; }
pub trait Number: Clone + Ord { fn zero() -> Self; }
pub fn first(list: &[usize]) -> Result<usize, Fault> { Ok(list[0]) }
pub fn five() -> usize { 5 }
";

const IMPORTS: &str = "use super::base::{Fault, Number, Pair, Stack, first, five};";

/// A folder with `base.rs`, a `mod.rs` and an empty `part.rs`, over which the `files` are written.
fn translate(files: &[(&str, &str)]) -> (PathBuf, Output) {
    static FOLDERS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("subset-{}-{}", std::process::id(), FOLDERS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    for (name, text) in [("mod.rs", ROOT), ("base.rs", BASE), ("part.rs", "")].iter().chain(files) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let program = env!("CARGO_BIN_EXE_clusterflow-translator");
    let output = Command::new(program).arg(&folder).output().unwrap();
    fs::remove_dir_all(&folder).unwrap();
    (folder, output)
}

#[track_caller]
fn refuses_at(files: &[(&str, &str)], file: &str, line: usize, reason: &str) {
    let (folder, output) = translate(files);
    let said = String::from_utf8(output.stderr).unwrap();
    let place = format!("error: {}:{line}: ", folder.join(file).display());
    assert!(said.starts_with(&place) && said.contains(reason), "{files:?} gave {said:?}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}

#[track_caller]
fn refuses_file(file: &str, text: &str, reason: &str) {
    let line = text.lines().position(|line| line.ends_with(MARK)).unwrap() + 1;
    refuses_at(&[(file, text)], file, line, reason);
}

#[track_caller]
fn refuses_item(item: &str, reason: &str) {
    refuses_file("part.rs", &format!("{IMPORTS}\n\n{item} {MARK}\n"), reason);
}

fn function_with(statement: &str) -> String {
    format!(
        "{IMPORTS}
        fn check(n: usize, list: &[usize], given: Option<usize>, stack: &impl Stack) -> Result<(), Fault> {{
            let mut seen = false;
            let mut kept = vec![0; n];
            {statement} {MARK}
            Ok(())
        }}"
    )
}

#[track_caller]
fn refuses(statement: &str, reason: &str) {
    refuses_file("part.rs", &function_with(statement), reason);
}

#[test]
fn the_setting_of_these_tests_is_accepted() {
    let text = function_with("for x in list { kept.push(first(list)?); seen = *x < stack.pop(); }");
    let (_, output) = translate(&[("part.rs", &text)]);
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn attributes_that_could_change_the_code() {
    refuses_item("#[cfg(test)] fn f() -> bool { true }", "attribute");
    refuses_item("#[derive(PartialOrd)] enum E { A }", "attribute");
    refuses_item("enum E { #[cfg_attr(test, cfg(unix))] A }", "attribute");
    refuses("#[cfg(debug_assertions)] first(list)?;", "attribute");
    refuses("kept = vec![match given { #[cfg(test)] None => 0, _ => 1 }; n];", "attribute");
    refuses_file("part.rs", "//! Text.\n#![cfg(test)] // here", "attribute");
    refuses_file("mod.rs", "mod base;\n#[path = \"../other.rs\"] mod part; // here", "attribute");
}

#[test]
fn mutable_references() {
    refuses_item("fn f(list: &mut [usize]) -> bool { true }", "type");
    refuses_item("trait T { fn next(&mut self) -> usize; }", "argument");
    refuses("let other = &mut kept;", "expression");
    refuses("if let Some(ref mut x) = given {}", "pattern");
    refuses("*seen = true;", "variable");
}

#[test]
fn closures_and_functions_as_values() {
    refuses("let f = |x| x;", "expression");
    refuses("let f = five;", "name");
    refuses_item("fn f(g: &impl Fn(usize) -> bool) -> bool { true }", "type");
}

#[test]
fn other_loops() {
    refuses("while seen {}", "statement");
    refuses("loop {}", "statement");
    refuses("for i in 0..n { break; }", "statement");
    refuses("for i in 0..n { continue; }", "statement");
    refuses("for i in 1..n {}", "variable");
    refuses("for i in 0..=n {}", "variable");
    refuses("for x in list.iter() {}", "variable");
    refuses("for x in kept { kept = Vec::new(); }", "changing the list");
}

#[test]
fn arithmetic_casts_and_literals() {
    for operator in ["+", "-", "*", "/", "%", "^", "<<"] {
        refuses(&format!("let m = n {operator} 1;"), "operator");
    }
    refuses("kept[0] += 1;", "statement");
    refuses("let m = -1;", "expression");
    refuses("let m = n as i64;", "expression");
    refuses("let m = 1.5;", "literal");
    refuses("let m = 1u8;", "literal");
    refuses("for i in 0..4294967296 {}", "literal");
}

#[test]
fn names_that_hide_others() {
    refuses("let n = 0;", "hides");
    refuses("for n in 0..5 {}", "hides");
    refuses("if let Some(seen) = given {}", "hides");
    refuses("let five = 0;", "hides");
    refuses("if let Some(none) = given {}", "hides");
    refuses_item("fn five() -> usize { 6 }", "taken");
    for name in ["Option", "Nat", "Array", "Rust", "Vec"] {
        refuses_item(&format!("struct {name} {{ x: usize }}"), "taken");
    }
    refuses_item("trait T { fn len(&self) -> usize; }", "member");
    refuses_item("trait T { fn f<Pair>(&self, x: Pair) -> bool; }", "member");
}

#[test]
fn odd_spellings() {
    refuses("let r#n = 0;", "spelling");
    refuses("let é = 0;", "spelling");
    refuses("let Bad = 0;", "case");
    refuses_item("struct u8 { x: usize }", "case");
    refuses_item("struct S { Nat: usize }", "case");
    refuses_item("enum E { small }", "case");
    refuses_item("fn Box() -> bool { true }", "case");
}

#[test]
fn imports() {
    refuses_item("use std::cmp::max;", "import");
    refuses_item("use crate::Exact;", "import");
    refuses_item("use super::super::Exact;", "import");
    refuses_item("use super::base::five as six;", "import");
    refuses_item("use super::base::*;", "import");
    refuses_item("use super::base::Fault::Bad;", "import");
    refuses("use std::cmp::max;", "statement");
    refuses("let m = std::cmp::max(n, n);", "name");
    refuses("let m = <usize>::default();", "path");
    for import in ["super::Exact", "::base::five", "std::mem"] {
        refuses_file("mod.rs", &format!("{ROOT}use {import}; {MARK}"), "import");
    }
    refuses_file("part.rs", "\nfn f() -> usize { five() } // here", "no import");
}

#[test]
fn macros() {
    refuses("assert!(seen);", "macro");
    refuses("seen = cfg!(test);", "macro");
    refuses("kept = vec![1, 2];", "macro");
    refuses_item("macro_rules! vec { () => {} }", "macro");
}

#[test]
fn unsafe_code() {
    refuses("let m = unsafe { five() };", "expression");
    refuses_item("unsafe fn f() -> bool { true }", "signature");
    refuses_item("unsafe trait T {}", "item");
    refuses_item("unsafe impl Number for i64 {}", "item");
    refuses_item("unsafe extern \"C\" { fn f() -> bool; }", "item");
}

#[test]
fn recursion() {
    refuses_item("fn f() -> bool { f() }", "recursion");
    refuses_item("fn f() -> bool { g() } fn g() -> bool { f() }", "recursion");
    refuses_item("fn f() -> usize { vec![f(); 1].len() }", "recursion");
    refuses_item("struct Tree { children: Vec<Tree> }", "recursion");
    let text = "fn user() -> bool { f() }\nfn f() -> bool { f() } // here";
    refuses_file("part.rs", text, "recursion");
}

#[test]
fn a_function_in_a_macro_is_defined_first() {
    let text =
        "fn f() -> Vec<usize> { vec![max(0, 1); 2] }\nfn max(a: usize, b: usize) -> usize { a }";
    let lean = String::from_utf8(translate(&[("part.rs", text)]).1.stdout).unwrap();
    assert!(lean.find("def max").unwrap() < lean.find("def f ").unwrap());
}

#[test]
fn early_exits_that_are_not_faults() {
    refuses("if seen { return Ok(()); }", "returning");
    refuses("let Some(x) = given else { return Err(Fault::Bad); };", "statement");
    refuses_item("fn f(x: bool) -> bool { return x; }", "returning");
    refuses_item("fn f(x: Option<bool>) -> Option<bool> { Some(x?) }", "can fail");
}

#[test]
fn effects_that_may_be_skipped() {
    refuses("seen = seen && list[0] == n;", "can fail");
    refuses("seen = seen || first(list)? == n;", "can fail");
    refuses("let m = match given { Some(x) if seen => x, _ => 0 };", "guard");
}

#[test]
fn panics_that_lean_would_miss() {
    refuses("let outcome = first(list);", "keeping a Result");
    refuses("first(list);", "statement");
    refuses_item("fn f(list: &[bool]) -> bool { list[0] }", "can fail");
    refuses_item("trait T { fn f(&self) -> Result<(), Fault>; }", "member");
}

#[test]
fn assignments_inside_expressions() {
    refuses("let m = if seen { seen = false; 0 } else { 1 };", "assignment");
    refuses("let m = match given { _ => { kept.push(n); list[0] } };", "assignment");
    refuses("let m = seen = true;", "expression");
    refuses("let m = { seen = true; 0 };", "expression");
    refuses("kept = vec![{ seen = true; 0 }; n];", "assignment");
}

#[test]
fn methods_of_rust_s_own() {
    refuses("let m = given.unwrap();", "method");
    // `Stack` has a `pop` too.
    refuses("let m = kept.pop();", "method");
}

#[test]
fn patterns_that_lean_reads_otherwise() {
    refuses("if let Some(None | Some(_)) = Some(given) {}", "pattern");
    refuses("if let Some(0) = given {}", "pattern");
    refuses("if let all @ Some(_) = given {}", "pattern");
    refuses("let (a, b) = (n, n);", "statement");
}

#[test]
fn other_items() {
    refuses_item("const LIMIT: usize = 5;", "item");
    refuses_item("static LIMIT: usize = 5;", "item");
    refuses_item("type Count = usize;", "item");
    refuses_item("struct Count(usize);", "item");
    refuses_item("enum E { A = 1 }", "discriminant");
    refuses_item("impl Pair { fn clone(&self) -> Pair { *self } }", "implementation");
    refuses_item("impl Number for &i64 { fn zero() -> Self { &1 } }", "implementation");
    refuses_item("trait T { fn f(&self) -> bool { true } }", "member");
    refuses_item("fn f<M>(x: M) -> bool { true }", "parameter");
    refuses_item("fn f(x: f64) -> bool { true }", "type");
    refuses_item("fn f(x: usize) {}", "signature");
}

#[test]
fn files_that_are_not_what_is_compiled() {
    let root = format!("{ROOT}mod deep;");
    refuses_at(&[("mod.rs", &root), ("deep/mod.rs", "")], "mod.rs", 3, "module");
    refuses_at(&[("part.rs", "mod base;"), ("part/base.rs", "")], "part", 1, "declare");
    refuses_at(&[("spare.rs", "")], "spare.rs", 1, "declare");
    refuses_file("mod.rs", "mod base;\nmod part {} // here", "module");
    refuses_item("mod base;", "item");
}

#[test]
fn text_that_is_not_rust() {
    refuses("let = 5;", "expected");
}
