//! Expressions, with `if` and `match`.

use syn::{BinOp, Expr, Lit, Member, UnOp};

use super::{Code, Ending, survey, unchanged};
use crate::names::{METHODS, word};
use crate::screen::repetition;
use crate::{Lean, joined, refuse};

pub fn member(member: &Member) -> Lean {
    match member {
        Member::Named(name) => Ok(word(name)),
        Member::Unnamed(_) => refuse(member, "a tuple"),
    }
}

impl Code<'_> {
    /// An expression as a block of its own.
    pub(super) fn block_of(&mut self, code: &Expr, ending: &Ending) -> Lean {
        self.nested(ending, |inner| inner.last(code, ending))
    }

    /// The last expression of a block.
    pub(super) fn last(&mut self, code: &Expr, ending: &Ending) -> Lean {
        let lean = match code {
            Expr::Block(inner) if inner.label.is_none() => self.block(&inner.block, ending)?,
            Expr::If(choice) => {
                let otherwise = match &choice.else_branch {
                    Some((_, otherwise)) => self.block_of(otherwise, ending)?,
                    None if matches!(ending, Ending::State(_)) => unchanged(ending),
                    None => return refuse(choice, "here, an if with no else"),
                };
                self.choose(&clauses(&choice.cond), &choice.then_branch, &otherwise, ending)?
            }
            Expr::Match(choice) => {
                let subject = self.value(&choice.expr)?;
                let arms = joined(&choice.arms, "\n", |arm| {
                    if arm.guard.is_some() {
                        return refuse(arm, "a guard");
                    }
                    let scope = self.scope.len();
                    let lean = format!(
                        "| {} => {}",
                        self.alternatives(&arm.pat)?,
                        self.block_of(&arm.body, ending)?
                    );
                    self.scope.truncate(scope);
                    Ok(lean)
                })?;
                format!("match {subject} with\n{arms}")
            }
            _ if matches!(ending, Ending::Value) => format!("Rust.ok {}", self.value(code)?),
            _ if matches!(ending, Ending::Result) => self.outcome(code)?,
            _ => self.value(code)?,
        };
        Ok(if self.steps.is_empty() { lean } else { format!("\n{lean}") })
    }

    /// Takes the block if each of the clauses holds in turn.
    fn choose(
        &mut self,
        clauses: &[&Expr],
        block: &syn::Block,
        otherwise: &str,
        ending: &Ending,
    ) -> Lean {
        let Some((first, rest)) = clauses.split_first() else {
            return self.statements(block, ending);
        };
        let then = |code: &mut Self| {
            code.nested(ending, |inner| inner.choose(rest, block, otherwise, ending))
        };
        let Expr::Let(binding) = first else {
            return Ok(format!("if {} then {} else {otherwise}", self.value(first)?, then(self)?));
        };
        let (subject, scope) = (self.value(&binding.expr)?, self.scope.len());
        let (pattern, then) = (self.alternatives(&binding.pat)?, then(self)?);
        self.scope.truncate(scope);
        Ok(format!("match {subject} with\n| {pattern} => {then}\n| _ => {otherwise}"))
    }

    /// A `Result` that is passed on at once. If one were kept, a panic in it would come too late.
    fn outcome(&mut self, code: &Expr) -> Lean {
        let Expr::Call(call) = code else { return self.value(code) };
        let function = self.path(&call.func)?;
        Ok(format!("({function} {})", joined(&call.args, " ", |argument| self.value(argument))?))
    }

    pub(super) fn value(&mut self, code: &Expr) -> Lean {
        Ok(match code {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Bool(truth) => truth.value.to_string(),
                // A larger one could wrap, if Rust takes it for an `i32`.
                Lit::Int(whole)
                    if whole.suffix().is_empty() && whole.base10_parse::<i32>().is_ok() =>
                {
                    whole.base10_digits().to_owned()
                }
                _ => return refuse(code, "this literal"),
            },
            Expr::Tuple(tuple) if tuple.elems.is_empty() => "()".to_owned(),
            Expr::Path(name) => self.variable(code).or_else(|_| self.constructor(&name.path))?,
            Expr::Paren(inner) => self.value(&inner.expr)?,
            Expr::Reference(shared) if shared.mutability.is_none() => self.value(&shared.expr)?,
            Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => self.value(expr)?,
            Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
                format!("(!{})", self.value(expr)?)
            }
            Expr::Binary(both) => self.binary(both)?,
            Expr::Field(field) => {
                format!("{}.{}", self.value(&field.base)?, member(&field.member)?)
            }
            Expr::Index(entry) => {
                let step = format!(
                    "(Rust.index {} {})",
                    self.value(&entry.expr)?,
                    self.value(&entry.index)?
                );
                self.bind(code, &step)?
            }
            Expr::Try(step) => {
                let step = self.outcome(&step.expr)?;
                self.bind(code, &step)?
            }
            Expr::Call(call) => match &*call.func {
                Expr::Path(name)
                    if self.names.fallible.iter().any(|each| name.path.is_ident(each)) =>
                {
                    return refuse(code, "keeping a Result");
                }
                _ => self.outcome(code)?,
            },
            Expr::MethodCall(call) if call.turbofish.is_none() => {
                let (receiver, name) = (self.value(&call.receiver)?, call.method.to_string());
                let arguments =
                    joined(&call.args, "", |argument| Ok(format!(" {}", self.value(argument)?)))?;
                if METHODS.contains(&name.as_str()) {
                    format!("(Rust.{name} {receiver}{arguments})")
                } else if self.names.methods.contains(&name) && self.records.contains(&receiver) {
                    format!("({receiver}.{}{arguments})", word(&call.method))
                } else {
                    return refuse(&call.method, "this method");
                }
            }
            Expr::Struct(built) => self.record(built)?,
            Expr::Macro(call) => {
                let (entry, count) = repetition(&call.mac)?;
                format!("(Rust.vec {} {})", self.plain(&entry)?, self.plain(&count)?)
            }
            Expr::If(_) | Expr::Match(_)
                if survey(code).can_fail && self.changed_by(code).is_empty() =>
            {
                let step = self.block_of(code, &Ending::Value)?;
                self.bind(code, &step)?
            }
            Expr::If(_) | Expr::Match(_) => self.plain(code)?,
            _ => return refuse(code, "this expression"),
        })
    }

    /// An expression that can neither fail nor change a variable.
    fn plain(&mut self, code: &Expr) -> Lean {
        if !self.changed_by(code).is_empty() {
            return refuse(code, "an assignment inside an expression");
        }
        self.block_of(code, &Ending::Plain)
    }

    fn binary(&mut self, both: &syn::ExprBinary) -> Lean {
        let operator = match both.op {
            BinOp::And(_) | BinOp::BitAnd(_) => "Bool.and",
            BinOp::Or(_) | BinOp::BitOr(_) => "Bool.or",
            BinOp::Eq(_) => "Rust.eq",
            BinOp::Ne(_) => "Rust.ne",
            BinOp::Lt(_) => "Rust.lt",
            BinOp::Le(_) => "Rust.le",
            BinOp::Gt(_) => "Rust.gt",
            BinOp::Ge(_) => "Rust.ge",
            _ => return refuse(&both.op, "this operator"),
        };
        let left = self.value(&both.left)?;
        let may_be_skipped = matches!(both.op, BinOp::And(_) | BinOp::Or(_));
        let right =
            if may_be_skipped { self.plain(&both.right)? } else { self.value(&both.right)? };
        Ok(format!("({operator} {left} {right})"))
    }

    fn record(&mut self, built: &syn::ExprStruct) -> Lean {
        let mut fields = Vec::new();
        for field in &built.fields {
            fields.push(format!("{} := {}", member(&field.member)?, self.value(&field.expr)?));
        }
        Ok(match &built.rest {
            Some(rest) => format!("{{ {} with {} }}", self.variable(rest)?, fields.join(", ")),
            None => format!("({} ({}))", self.constructor(&built.path)?, fields.join(") (")),
        })
    }

    pub(super) fn variable(&self, code: &Expr) -> Lean {
        let name = if let Expr::Path(name) = code { name.path.get_ident().map(word) } else { None };
        name.filter(|name| self.scope.contains(name))
            .map_or(refuse(code, "anything but a variable"), Ok)
    }

    /// A function, or a constructor.
    pub(super) fn path(&self, code: &Expr) -> Lean {
        let Expr::Path(syn::ExprPath { qself: None, path, .. }) = code else {
            return refuse(code, "this call");
        };
        Ok(match words(path)?.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["Ok"] => "Rust.ok".to_owned(),
            ["Err"] => "Rust.refuse".to_owned(),
            ["Vec", "new"] => "#[]".to_owned(),
            ["N", method] if self.names.methods.contains(method) => {
                format!("Number.{} (Self := N)", word(&path.segments[1].ident))
            }
            [function] if self.names.items.contains(function) => word(&path.segments[0].ident),
            _ => self.constructor(path)?,
        })
    }

    pub(super) fn constructor(&self, path: &syn::Path) -> Lean {
        let is_capital = |name: &str| name.starts_with(char::is_uppercase);
        Ok(match words(path)?.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["Some"] => "Option.some".to_owned(),
            ["None"] => "Option.none".to_owned(),
            [name] if self.names.items.contains(name) && is_capital(name) => format!("{name}.mk"),
            [name, variant] if self.names.items.contains(name) && is_capital(variant) => {
                format!("{name}.{variant}")
            }
            _ => return refuse(path, "this name"),
        })
    }
}

fn words(path: &syn::Path) -> syn::Result<Vec<String>> {
    if path.leading_colon.is_some()
        || path.segments.iter().any(|segment| !segment.arguments.is_none())
    {
        return refuse(path, "this path");
    }
    Ok(path.segments.iter().map(|segment| segment.ident.to_string()).collect())
}

/// A condition with a `let` in it is split at each `&&`.
fn clauses(condition: &Expr) -> Vec<&Expr> {
    if let Expr::Binary(syn::ExprBinary { op: BinOp::And(_), left, right, .. }) = condition {
        let all = [clauses(left), vec![right]].concat();
        if all.iter().any(|clause| matches!(clause, Expr::Let(_))) {
            return all;
        }
    }
    vec![condition]
}
