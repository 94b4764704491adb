//! The statements of a function.
//!
//! A step that can fail is bound to a name before the expression that it is in, in Rust's order. An assignment declares its
//! variable again. So a loop or an `if` hands on the variables that it changes, and no name may hide another.

mod expressions;
mod survey;

use syn::{Block, Expr, Pat, Stmt, Type};

use crate::names::{Names, is_reserved, word};
use crate::{Lean, joined, refuse};
use survey::survey;

/// What a block gives.
pub enum Ending {
    /// Its last expression. Nothing in it can fail.
    Plain,
    /// Its last expression, which is the function's `Result`.
    Result,
    /// Its last expression, unless a step fails.
    Value,
    /// These variables, unless a step fails.
    State(Vec<String>),
}

pub struct Code<'a> {
    names: &'a Names,
    scope: Vec<String>,
    /// The arguments that are `&impl Trait`. On anything else, a method's name could mean one of Rust's own.
    records: Vec<String>,
    /// The steps of the present block.
    steps: String,
    may_fail: bool,
    temporaries: usize,
}

impl<'a> Code<'a> {
    pub fn new(names: &'a Names) -> Code<'a> {
        Code {
            names,
            scope: Vec::new(),
            records: Vec::new(),
            steps: String::new(),
            may_fail: false,
            temporaries: 0,
        }
    }

    pub fn argument(&mut self, argument: &syn::PatType) -> syn::Result<()> {
        let name = self.pattern(&argument.pat)?;
        if matches!(&*argument.ty, Type::Reference(shared) if matches!(*shared.elem, Type::ImplTrait(_)))
        {
            self.records.push(name);
        }
        Ok(())
    }

    /// The steps and the names that `inside` makes go no further.
    fn nested(&mut self, ending: &Ending, inside: impl FnOnce(&mut Self) -> Lean) -> Lean {
        let (steps, scope, may_fail) =
            (std::mem::take(&mut self.steps), self.scope.len(), self.may_fail);
        self.may_fail = !matches!(ending, Ending::Plain);
        let last = inside(self)?;
        self.scope.truncate(scope);
        self.may_fail = may_fail;
        Ok(format!("({}{last})", std::mem::replace(&mut self.steps, steps)))
    }

    fn bind(&mut self, at: &Expr, step: &str) -> Lean {
        if !self.may_fail {
            return refuse(at, "here, a step that can fail");
        }
        self.temporaries += 1;
        let name = format!("t'{}", self.temporaries);
        self.steps += &format!("\nRust.bind {step} fun {name} =>");
        Ok(name)
    }

    fn define(&mut self, name: &str, value: &str) {
        self.steps += &format!("\nlet {name} := {value};");
    }

    pub fn block(&mut self, block: &Block, ending: &Ending) -> Lean {
        self.nested(ending, |code| code.statements(block, ending))
    }

    fn statements(&mut self, block: &Block, ending: &Ending) -> Lean {
        let (last, before) = match (block.stmts.split_last(), ending) {
            (Some((Stmt::Expr(Expr::Return(exit), _), before)), _) => (Some(Err(exit)), before),
            (_, Ending::State(_)) => (None, &block.stmts[..]),
            (Some((Stmt::Expr(last, None), before)), _) => (Some(Ok(last)), before),
            _ => return refuse(block, "a block with no value"),
        };
        before.iter().try_for_each(|statement| self.statement(statement))?;
        match last {
            Some(Ok(last)) => self.last(last, ending),
            Some(Err(exit)) => match exit.expr.as_deref() {
                Some(fault @ Expr::Call(call))
                    if self.may_fail && self.path(&call.func)? == "Rust.refuse" =>
                {
                    self.last(fault, &Ending::Result)
                }
                _ => refuse(exit, "returning anything but an Err"),
            },
            None => Ok(format!("\n{}", unchanged(ending))),
        }
    }

    fn statement(&mut self, statement: &Stmt) -> syn::Result<()> {
        match statement {
            Stmt::Local(syn::Local { pat: name @ Pat::Ident(_), init: Some(given), .. })
                if given.diverge.is_none() =>
            {
                let (value, name) = (self.value(&given.expr)?, self.pattern(name)?);
                self.define(&name, &value);
            }
            Stmt::Expr(step @ Expr::Try(_), Some(_)) => drop(self.value(step)?),
            Stmt::Expr(Expr::Assign(assignment), Some(_)) => {
                self.assign(&assignment.left, &assignment.right)?
            }
            Stmt::Expr(Expr::MethodCall(call), Some(_)) if call.method == "push" => {
                self.push(call)?
            }
            Stmt::Expr(step @ (Expr::If(_) | Expr::ForLoop(_)), _) => {
                let changed = self.changed_by(step);
                let lean = match step {
                    Expr::ForLoop(each) => self.for_loop(each, &changed)?,
                    _ => self.block_of(step, &Ending::State(changed.clone()))?,
                };
                let state = self.bind(step, &lean)?;
                self.unpack(&state, &changed);
            }
            _ => return refuse(statement, "this statement"),
        }
        Ok(())
    }

    fn assign(&mut self, place: &Expr, value: &Expr) -> syn::Result<()> {
        let value = self.value(value)?;
        if let Expr::Index(entry) = place {
            let (list, index) = (self.variable(&entry.expr)?, self.value(&entry.index)?);
            let changed = self.bind(place, &format!("(Rust.set {list} {index} {value})"))?;
            self.define(&list, &changed);
        } else {
            self.define(&self.variable(place)?, &value);
        }
        Ok(())
    }

    /// Onto a list, or onto one in a list of lists.
    fn push(&mut self, call: &syn::ExprMethodCall) -> syn::Result<()> {
        let pushed = |code: &mut Self, list: &str| -> Lean {
            let value = joined(&call.args, " ", |argument| code.value(argument))?;
            Ok(format!("Array.push {list} {value}"))
        };
        if let Expr::Index(entry) = &*call.receiver {
            let (lists, index) = (self.variable(&entry.expr)?, self.value(&entry.index)?);
            let list = self.bind(&call.receiver, &format!("(Rust.index {lists} {index})"))?;
            let longer = pushed(self, &list)?;
            let changed =
                self.bind(&call.receiver, &format!("(Rust.set {lists} {index} ({longer}))"))?;
            self.define(&lists, &changed);
        } else {
            let list = self.variable(&call.receiver)?;
            let longer = pushed(self, &list)?;
            self.define(&list, &longer);
        }
        Ok(())
    }

    /// It counts from 0, or goes over a list.
    fn for_loop(&mut self, each: &syn::ExprForLoop, changed: &[String]) -> Lean {
        let (count, list) = match &*each.expr {
            Expr::Range(syn::ExprRange {
                start: Some(start),
                limits: syn::RangeLimits::HalfOpen(_),
                end: Some(end),
                ..
            }) if self.value(start)? == "0" => (self.value(end)?, None),
            list => {
                let list = self.variable(if let Expr::Reference(shared) = list {
                    &shared.expr
                } else {
                    list
                })?;
                // Rust would go on with the old list.
                if changed.contains(&list) {
                    return refuse(&each.expr, "changing the list of a loop");
                }
                (format!("(Rust.len {list})"), Some(list))
            }
        };
        let ending = Ending::State(changed.to_vec());
        let body = self.nested(&ending, |code| {
            code.unpack("state'", changed);
            let item = match list {
                Some(list) => code.bind(&each.expr, &format!("(Rust.index {list} turn')"))?,
                None => "turn'".to_owned(),
            };
            let name = code.pattern(&each.pat)?;
            code.define(&name, &item);
            code.statements(&each.body, &ending)
        })?;
        Ok(format!("(Rust.loop {count} ({}) fun turn' state' => {body})", changed.join(", ")))
    }

    fn changed_by(&self, step: &Expr) -> Vec<String> {
        let assigned = survey(step).assigned;
        self.scope.iter().filter(|name| assigned.contains(name)).cloned().collect()
    }

    fn unpack(&mut self, state: &str, variables: &[String]) {
        for (place, variable) in variables.iter().enumerate() {
            let first = if place + 1 < variables.len() { ".1" } else { "" };
            self.define(variable, &format!("{state}{}{first}", ".2".repeat(place)));
        }
    }

    /// Lean has `|` only between whole patterns.
    fn alternatives(&mut self, pattern: &Pat) -> Lean {
        let Pat::Or(choices) = pattern else { return self.pattern(pattern) };
        let scope = self.scope.len();
        joined(&choices.cases, " | ", |choice| {
            self.scope.truncate(scope);
            self.pattern(choice)
        })
    }

    /// Declares the names in it.
    fn pattern(&mut self, pattern: &Pat) -> Lean {
        match pattern {
            Pat::Wild(_) => Ok("_".to_owned()),
            Pat::Ident(name) if name.ident == "None" => Ok("Option.none".to_owned()),
            Pat::Ident(syn::PatIdent { ident, by_ref: None, subpat: None, .. }) => {
                let name = word(ident);
                if is_reserved(&name)
                    || self.scope.contains(&name)
                    || self.names.items.contains(&ident.to_string())
                {
                    return refuse(ident, "a name that hides another");
                }
                self.scope.push(name.clone());
                Ok(name)
            }
            Pat::Path(variant) => self.constructor(&variant.path),
            Pat::TupleStruct(variant) => {
                let fields = joined(&variant.elems, " ", |field| self.pattern(field))?;
                Ok(format!("({} {fields})", self.constructor(&variant.path)?))
            }
            Pat::Struct(variant) => {
                let fields = joined(&variant.fields, " ", |field| {
                    Ok(format!(
                        "({} := {})",
                        expressions::member(&field.member)?,
                        self.pattern(&field.pat)?
                    ))
                })?;
                Ok(format!("({} {fields} ..)", self.constructor(&variant.path)?))
            }
            _ => refuse(pattern, "this pattern"),
        }
    }
}

/// The end of a block of statements, and what an `if` with no `else` gives.
fn unchanged(ending: &Ending) -> String {
    let variables = if let Ending::State(variables) = ending { &variables[..] } else { &[] };
    format!("Rust.ok ({})", variables.join(", "))
}
