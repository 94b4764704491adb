//! The textbook simplex method on a dense tableau, in exact rationals. It knows nothing of networks, and
//! is written to be read, not to be fast.
//!
//! Each variable is shifted to run from 0 up. One that reaches its upper bound u is replaced by u − x, so
//! that every nonbasic variable is always 0. The first phase drives an artificial variable per row to 0,
//! and the second holds them there. Bland's rule picks every pivot, so neither phase can cycle.
//!
//! ```
//! use clusterflow_oracle::exact::{Program, RBig, Variable, Verdict, solve};
//!
//! // Minimize x + 2y with x + 3y = 2, x ≤ 1.
//! let variable = |cost: i32, upper: Option<i32>, coefficient: i32| Variable {
//!     cost: cost.into(),
//!     lower: RBig::ZERO,
//!     upper: upper.map(RBig::from),
//!     terms: vec![(0, coefficient.into())],
//! };
//! let variables = vec![variable(1, Some(1), 1), variable(2, None, 3)];
//! let program = Program { right_sides: vec![2.into()], variables };
//! assert_eq!(solve(&program), Verdict::Optimal(RBig::from(4) / RBig::from(3)));
//! ```

pub use dashu_ratio::RBig;

/// Minimize Σ cost·x within the bounds, such that each row's terms add up to its right side.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Per row.
    pub right_sides: Vec<RBig>,
    /// The columns.
    pub variables: Vec<Variable>,
}

/// A column.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Per unit.
    pub cost: RBig,
    /// The least value.
    pub lower: RBig,
    /// The greatest value, if there is one.
    pub upper: Option<RBig>,
    /// Rows, each with a coefficient. Those of one row add up.
    pub terms: Vec<(usize, RBig)>,
}

/// How a program ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With this least cost.
    Optimal(RBig),
    /// No point is feasible.
    Infeasible,
    /// The cost has no lower limit.
    Unbounded,
}

/// Solves a program.
///
/// # Panics
/// If a term's row has no right side.
pub fn solve(program: &Program) -> Verdict {
    if program.variables.iter().any(|x| x.upper.as_ref().is_some_and(|upper| *upper < x.lower)) {
        return Verdict::Infeasible;
    }
    let mut tableau = Tableau::new(program);
    let (infeasibility, cost) = (tableau.basic.len(), tableau.basic.len() + 1);
    if tableau.minimize(infeasibility) != Some(RBig::ZERO) {
        return Verdict::Infeasible;
    }
    tableau.range[program.variables.len()..].fill(Some(RBig::ZERO));
    tableau.minimize(cost).map_or(Verdict::Unbounded, Verdict::Optimal)
}

/// Σ coefficient·x = constant. For an objective z the left side also has −z.
#[derive(Clone)]
struct Row {
    coefficients: Vec<RBig>,
    constant: RBig,
}

struct Tableau {
    /// The constraints, and then the objective of each phase.
    rows: Vec<Row>,
    /// Per constraint: its basic variable, whose value is the constant.
    basic: Vec<usize>,
    /// Per variable, the artificial ones last: its upper bound.
    range: Vec<Option<RBig>>,
}

impl Tableau {
    /// The artificial variables are the first basis.
    fn new(Program { right_sides, variables }: &Program) -> Tableau {
        let (constraints, real) = (right_sides.len(), variables.len());
        let zeros = vec![RBig::ZERO; real + constraints];
        let constants = right_sides.iter().cloned().chain([RBig::ZERO, RBig::ZERO]);
        let mut rows: Vec<Row> =
            constants.map(|constant| Row { coefficients: zeros.clone(), constant }).collect();
        for (column, x) in variables.iter().enumerate() {
            assert!(
                x.terms.iter().all(|(row, _)| *row < constraints),
                "a term's row has no right side"
            );
            for (row, coefficient) in x.terms.iter().chain([&(constraints + 1, x.cost.clone())]) {
                rows[*row].coefficients[column] += coefficient;
                rows[*row].constant -= coefficient * &x.lower;
            }
        }
        let ranges = variables.iter().map(|x| x.upper.as_ref().map(|upper| upper - &x.lower));
        let range = ranges.chain(vec![None; constraints]).collect();
        let mut tableau = Tableau { rows, basic: (real..real + constraints).collect(), range };
        for row in 0..constraints {
            // The sign is chosen so that the artificial variable starts at 0 or more.
            let sign =
                if tableau.rows[row].constant < RBig::ZERO { RBig::NEG_ONE } else { RBig::ONE };
            tableau.rows[row].coefficients[real + row] = sign;
            tableau.rows[constraints].coefficients[real + row] = RBig::ONE;
            tableau.pivot(row, real + row);
        }
        tableau
    }

    /// The least value of the objective in this row; `None` if there is no least.
    fn minimize(&mut self, objective: usize) -> Option<RBig> {
        loop {
            let improves = |&column: &usize| {
                self.rows[objective].coefficients[column] < RBig::ZERO
                    && self.range[column] != Some(RBig::ZERO)
            };
            let Some(entering) = (0..self.range.len()).find(improves) else {
                return Some(-&self.rows[objective].constant);
            };
            let Some(row) = self.ratio_test(entering)? else {
                self.reflect(entering);
                continue;
            };
            let (leaving, rises) =
                (self.basic[row], self.rows[row].coefficients[entering] < RBig::ZERO);
            self.pivot(row, entering);
            if rises {
                self.reflect(leaving);
            }
        }
    }

    /// The row whose variable first reaches a bound as `entering` rises, or `Some(None)` if that is
    /// `entering` itself. Of several, the first variable wins. `None` if there is no bound.
    fn ratio_test(&self, entering: usize) -> Option<Option<usize>> {
        let own = self.range[entering].clone().map(|step| (step, entering, None));
        let others = self.basic.iter().enumerate().filter_map(|(row, &variable)| {
            let (fall, value) = (&self.rows[row].coefficients[entering], &self.rows[row].constant);
            let step = match fall.cmp(&RBig::ZERO) {
                std::cmp::Ordering::Greater => value / fall,
                std::cmp::Ordering::Less => (value - self.range[variable].as_ref()?) / fall,
                std::cmp::Ordering::Equal => return None,
            };
            Some((step, variable, Some(row)))
        });
        others.chain(own).min().map(|(_, _, row)| row)
    }

    /// Makes `column` the basic variable of `row`, by Gauss and Jordan's elimination.
    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = self.rows[row].clone();
        let divisor = pivot_row.coefficients[column].clone();
        pivot_row.coefficients.iter_mut().for_each(|coefficient| *coefficient /= &divisor);
        pivot_row.constant /= &divisor;
        for other in self.rows.iter_mut().filter(|other| !other.coefficients[column].is_zero()) {
            let factor = other.coefficients[column].clone();
            let pairs = other.coefficients.iter_mut().zip(&pivot_row.coefficients);
            pairs
                .filter(|(_, by)| !by.is_zero())
                .for_each(|(coefficient, by)| *coefficient -= &factor * by);
            other.constant -= &factor * &pivot_row.constant;
        }
        (self.rows[row], self.basic[row]) = (pivot_row, column);
    }

    /// Replaces a nonbasic variable x by u − x, which puts the old x at its upper bound u.
    fn reflect(&mut self, column: usize) {
        let upper = self.range[column].clone().expect("it has reached this bound");
        for row in &mut self.rows {
            row.constant -= &row.coefficients[column] * &upper;
            row.coefficients[column] = -&row.coefficients[column];
        }
    }
}
