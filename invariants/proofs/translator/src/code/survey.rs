//! What a piece of code can do besides give a value.

use syn::Expr;
use syn::visit::{self, Visit};

use crate::names::word;

#[derive(Default)]
pub struct Survey {
    pub assigned: Vec<String>,
    pub can_fail: bool,
}

pub fn survey(code: &Expr) -> Survey {
    let mut survey = Survey::default();
    survey.visit_expr(code);
    survey
}

impl Survey {
    fn note(&mut self, place: &Expr) {
        match place {
            Expr::Index(entry) => self.note(&entry.expr),
            Expr::Path(name) => self.assigned.extend(name.path.get_ident().map(word)),
            _ => {}
        }
    }
}

impl Visit<'_> for Survey {
    fn visit_expr(&mut self, code: &Expr) {
        match code {
            Expr::Assign(assignment) => self.note(&assignment.left),
            Expr::MethodCall(call) if call.method == "push" => self.note(&call.receiver),
            Expr::Try(_) | Expr::Index(_) | Expr::Return(_) | Expr::ForLoop(_) => {
                self.can_fail = true
            }
            _ => {}
        }
        visit::visit_expr(self, code);
    }
}
