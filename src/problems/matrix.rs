//! Posing a problem on a matrix.

use super::kind::Goal;
use crate::model::{Column, Error, Matrix, Number};
use crate::solver::{Draft, Prices, Solution};

/// Transportation or assignment on a [`Matrix`], which is never copied or turned into arcs.
///
/// Its nodes are the rows, and then the columns.
///
/// ```
/// use clusterflow::{Matrix, MatrixProblem, Options};
///
/// let costs = Matrix::by_rows(&[1.5, 4.0, 2.0, 9.0], [2, 2])?;
/// let problem = MatrixProblem::transport(costs, [3, 1], [2, 2])?;
/// let plan = problem.solve(&Options::new().tolerance(1e-12))?;
/// assert_eq!(plan.solution.outcome.objective().map(|cost| cost.to_f64()), Some(11.5));
/// assert_eq!(plan.pairs, [[0, 0], [0, 1], [1, 0]]);
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MatrixProblem<'a> {
    /// They are negated if the greatest total is best.
    pub(crate) costs: Matrix<'a>,
    pub(crate) goal: Goal,
    pub(crate) task: Task,
    pub(crate) warm: Option<Draft>,
}

#[derive(Clone, Debug)]
pub enum Task {
    Transport { supplies: Column, demands: Column },
    Assignment { partial: bool },
}

/// The answer to a [`MatrixProblem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The row and the column of each pair that carries something, in rising order. If the solve was
    /// stopped, they are the pairs to resume from.
    pub pairs: Vec<[usize; 2]>,
    /// Its arcs are the `pairs`. Its basis is one of no nodes.
    pub solution: Solution,
    /// The potentials as floats, or those that the solve had got to.
    pub prices: Vec<f64>,
}

impl<'a> MatrixProblem<'a> {
    /// The cheapest plan whose rows sum to the `supplies`, and whose columns sum to the `demands`.
    ///
    /// # Errors
    /// If a mass is negative, or their numbers do not fit the matrix.
    pub fn transport(
        costs: Matrix<'a>,
        supplies: impl IntoIterator<Item: Into<Number>>,
        demands: impl IntoIterator<Item: Into<Number>>,
    ) -> Result<MatrixProblem<'a>, Error> {
        let [rows, columns] = costs.shape();
        let supplies = masses(supplies, rows, "row")?;
        let task = Task::Transport { supplies, demands: masses(demands, columns, "column")? };
        Ok(MatrixProblem { costs, goal: Goal::Least, task, warm: None })
    }

    /// The best matching that covers all rows, or all columns if they are fewer. If there is none, the
    /// detail is a set with [too few partners](crate::Detail::TooFewPartners). Where the greatest total is
    /// best, minus infinity forbids a pair too.
    ///
    /// ```
    /// use clusterflow::{Goal, Matrix, MatrixProblem, Options};
    ///
    /// let scores = Matrix::by_rows(&[4, 1, 7, 2, 0, 6], [2, 3])?;
    /// let plan = MatrixProblem::assignment(scores, Goal::Greatest).solve(&Options::new())?;
    /// assert_eq!(plan.pairs, [[0, 0], [1, 2]]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn assignment(costs: Matrix<'a>, goal: Goal) -> MatrixProblem<'a> {
        let costs = if goal == Goal::Greatest { costs.negated() } else { costs };
        MatrixProblem { costs, goal, task: Task::Assignment { partial: false }, warm: None }
    }

    /// The best of the matchings with the most pairs. There always is one.
    pub fn partial_assignment(costs: Matrix<'a>, goal: Goal) -> MatrixProblem<'a> {
        let task = Task::Assignment { partial: true };
        MatrixProblem { task, ..MatrixProblem::assignment(costs, goal) }
    }

    /// Starts from the `pairs` and `prices` of an earlier [`Plan`] of the same shape. Any costs and masses
    /// may have changed since.
    ///
    /// # Errors
    /// If they do not fit the shape.
    pub fn warm_start(
        self,
        pairs: &[[usize; 2]],
        prices: &[f64],
    ) -> Result<MatrixProblem<'a>, Error> {
        let [rows, columns] = self.costs.shape();
        let is_inside = |&[row, column]: &[usize; 2]| row < rows && column < columns;
        if prices.len() != rows + columns || !pairs.iter().all(is_inside) {
            return Err(Error::Invalid(format!("the plan is not one of {rows} by {columns}")));
        }
        let prices = Prices::of_potentials(rows, prices.iter().copied()).or(0.0);
        let warm = Draft { pairs: pairs.to_vec(), prices };
        Ok(MatrixProblem { warm: Some(warm), ..self })
    }

    /// A pair whose cost is NaN or minus infinity, if there is one. A solve refuses such a matrix.
    pub fn invalid_pair(&self) -> Option<[usize; 2]> {
        self.costs.first_invalid()
    }

    pub(crate) fn masses(&self) -> Option<[&Column; 2]> {
        match &self.task {
            Task::Transport { supplies, demands } => Some([supplies, demands]),
            Task::Assignment { .. } => None,
        }
    }

    /// Per node; 0 in an assignment.
    pub(crate) fn supplies(&self) -> impl Iterator<Item = Number> {
        let [rows, columns] = self.costs.shape();
        (0..rows + columns).map(move |node| match self.masses() {
            Some([supplies, _]) if node < rows => supplies.at(node),
            Some([_, demands]) => -demands.at(node - rows),
            None => Number::ZERO,
        })
    }

    /// An objective from a total of `costs`, or back.
    pub(crate) fn signed(&self, value: &Number) -> Number {
        if self.goal == Goal::Greatest { -value } else { value.clone() }
    }
}

fn masses(
    given: impl IntoIterator<Item: Into<Number>>,
    count: usize,
    line: &str,
) -> Result<Column, Error> {
    let masses = Column::gathered(given.into_iter().take(count + 1).map(Into::into))?;
    if masses.len() != count {
        return Err(Error::Invalid(format!("each of the {count} {line}s must have one mass")));
    }
    let negative = masses.iter().position(|mass| mass < 0);
    match negative {
        Some(index) => Err(Error::Invalid(format!("the mass of {line} {index} is negative"))),
        None => Ok(masses),
    }
}
