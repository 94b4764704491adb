//! Posing a problem on a matrix.

use crate::driver::{pairs_on_matrix, solve_on_matrix, stopped_on_matrix};
use crate::model::{
    Column, Error, Goal, Matrix, NodeId, Number, PosedMatrix, Question, Supplies, Unfit, memory,
};
use crate::prove::Plan;
use crate::reduce::pairs::Pairs;
use crate::solver::{Draft, Options, Prices, Run};

/// A little above the peak, for each row and column of a dense matrix.
const BYTES_PER_NODE: u64 = 3000;

/// Transportation or assignment on a [`Matrix`]. A large dense one is never copied or turned into arcs.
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
    posed: PosedMatrix<'a>,
    warm: Option<Draft>,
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
        let demands = masses(demands, columns, "column")?;
        let supplies = supplies.iter().chain(demands.iter().map(|demand| -demand)).collect();
        let question = Question::Flow(Supplies::Exact, Goal::Least);
        let posed = PosedMatrix { costs, question, supplies, capacities: Vec::new() };
        Ok(MatrixProblem { posed, warm: None })
    }

    /// The cheapest plan that moves just this `mass`, and whose rows and columns sum to no more than the `supplies` and
    /// the `demands`. A column with room has the potential 0, and a row with mass left has the least of any row.
    ///
    /// If so much cannot move, every allowed pair has a row whose multiplier is 0 or a column whose multiplier is 1, and
    /// the masses of those fall short.
    ///
    /// ```
    /// use clusterflow::{Matrix, MatrixProblem, Options};
    ///
    /// let costs = Matrix::by_rows(&[1, 4, 2, 9], [2, 2])?;
    /// let plan = MatrixProblem::partial_transport(costs, [3, 1], [2, 2], 3)?.solve(&Options::new())?;
    /// assert_eq!(plan.solution.outcome.objective(), Some(&6.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`transport`](Self::transport).
    pub fn partial_transport(
        costs: Matrix<'a>,
        supplies: impl IntoIterator<Item: Into<Number>>,
        demands: impl IntoIterator<Item: Into<Number>>,
        mass: impl Into<Number>,
    ) -> Result<MatrixProblem<'a>, Error> {
        let (mut problem, mass) =
            (MatrixProblem::transport(costs, supplies, demands)?, mass.into());
        ensure!(mass >= 0, "the mass that moves is negative");
        problem.posed.supplies.push(mass);
        Ok(problem)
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
        MatrixProblem::matching(costs, goal, false)
    }

    /// The best of the matchings with the most pairs. There always is one.
    pub fn partial_assignment(costs: Matrix<'a>, goal: Goal) -> MatrixProblem<'a> {
        MatrixProblem::matching(costs, goal, true)
    }

    /// The same assignment with any number of pairs, as under [`Problem::with_cost_limit`](crate::Problem::with_cost_limit).
    ///
    /// ```
    /// use clusterflow::{Goal, Matrix, MatrixProblem, Options};
    ///
    /// let costs = Matrix::by_rows(&[0.1, 0.9, 0.8, 0.7], [2, 2])?;
    /// let problem = MatrixProblem::assignment(costs, Goal::Least).with_cost_limit(0.5)?;
    /// assert_eq!(problem.solve(&Options::new())?.pairs, [[0, 0]]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the limit is not finite, or the problem is no assignment or a partial one.
    pub fn with_cost_limit(mut self, limit: f64) -> Result<MatrixProblem<'a>, Error> {
        let Some(limit) = Number::from_binary(limit) else { bail!("the cost limit is not finite") };
        self.posed.question.set_cost_limit(limit)?;
        Ok(self)
    }

    /// The same assignment, in which each column may have up to so many rows. Unless it is partial or has a cost limit,
    /// the side with the smaller total is filled.
    ///
    /// ```
    /// use clusterflow::{Goal, Matrix, MatrixProblem, Options};
    ///
    /// let costs = Matrix::by_rows(&[1, 5, 1, 7, 1, 2], [3, 2])?;
    /// let problem = MatrixProblem::assignment(costs, Goal::Least).with_capacities([2, 2])?;
    /// assert_eq!(problem.solve(&Options::new())?.pairs, [[0, 0], [1, 0], [2, 1]]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one for each column, or the problem is no assignment.
    pub fn with_capacities(
        mut self,
        capacities: impl IntoIterator<Item = usize>,
    ) -> Result<MatrixProblem<'a>, Error> {
        let is_assignment = matches!(self.posed.question, Question::Assignment { .. });
        ensure!(is_assignment, "only the columns of an assignment have capacities");
        let columns = self.posed.costs.shape()[1];
        self.posed.capacities = capacities.into_iter().take(columns + 1).collect();
        ensure!(
            self.posed.capacities.len() == columns,
            "each of the {columns} columns must have one capacity"
        );
        Ok(self)
    }

    /// Starts from the `pairs` and `prices` of an earlier [`Plan`] of the same shape. Any costs and masses
    /// may have changed since. A sparse matrix starts from [the basis](Options::warm_start) of an earlier plan instead.
    ///
    /// # Errors
    /// If they do not fit the shape, or the matrix is sparse.
    pub fn warm_start(
        self,
        pairs: &[[usize; 2]],
        prices: &[f64],
    ) -> Result<MatrixProblem<'a>, Error> {
        let [rows, columns] = self.posed.costs.shape();
        if self.posed.costs.is_sparse() {
            bail!("a sparse matrix starts from the basis of an earlier plan");
        }
        let is_inside = |&[row, column]: &[usize; 2]| row < rows && column < columns;
        if prices.len() != rows + columns || !pairs.iter().all(is_inside) {
            bail!("the plan is not one of {rows} by {columns}");
        }
        let prices = Prices::of_potentials(rows, prices.iter().copied()).or(0.0);
        let warm = Draft { pairs: pairs.to_vec(), prices };
        Ok(MatrixProblem { warm: Some(warm), ..self })
    }

    /// A pair whose cost is NaN or minus infinity, if there is one. A solve refuses such a matrix.
    pub fn invalid_pair(&self) -> Option<[usize; 2]> {
        self.posed.costs.first_invalid()
    }

    /// Solves the problem. The optimum is exact, and under a [tolerance](Options::tolerance) it is then rounded. A
    /// [`Rule`](crate::Rule) other than `Auto` makes all pivots, on the pairs that are picked.
    ///
    /// # Errors
    /// If a cost is NaN or minus infinity, an option is out of range, a basis does not fit, or there is not enough
    /// memory.
    pub fn solve(&self, options: &Options) -> Result<Plan, Error> {
        self.solved_by(solve_on_matrix, &mut Run::start(options))
    }

    /// The same in a batch, whose time may be up. It is then stopped before it has begun.
    pub(crate) fn solve_unless_late(&self, run: &mut Run) -> Result<Plan, Error> {
        if run.watch.interrupted() {
            return Ok(stopped_on_matrix(&self.posed, self.warm.clone(), None, run));
        }
        self.solved_by(solve_on_matrix, run)
    }

    #[inline]
    fn solved_by<T>(
        &self,
        solve: fn(&PosedMatrix, Option<Draft>, &mut Run) -> Result<T, Error>,
        run: &mut Run,
    ) -> Result<T, Error> {
        self.ensure_solvable(run.watch.options)?;
        let (posed, warm) = (&self.posed, self.warm.clone());
        // The search for a small matching makes its own copy.
        let is_matching =
            matches!(posed.question, Question::Assignment { .. }) && posed.capacities.is_empty();
        let is_copied = is_matching && posed.costs.is_read_at_once();
        match if is_copied { None } else { posed.costs.along_long_lines() } {
            Some(turned) => solve(
                &PosedMatrix { costs: posed.costs.read_from(&turned), ..posed.clone() },
                warm,
                run,
            ),
            None => solve(posed, warm, run),
        }
    }

    /// Just the `pairs` of that [`Plan`], which are proved as it is; `None` if the problem is infeasible. On a tiny matrix,
    /// that saves a good part of the time.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and [`Error::Stopped`] if a limit or an interrupt ends it.
    pub fn best_pairs(&self, options: &Options) -> Result<Option<Vec<[usize; 2]>>, Error> {
        self.solved_by(pairs_on_matrix, &mut Run::start(options))
    }

    /// Says what, if anything, a solve would refuse of the costs and these options.
    ///
    /// # Errors
    /// If a cost is NaN or minus infinity, an option is out of range, or a basis does not fit.
    pub fn validate(&self, options: &Options) -> Result<(), Unfit> {
        self.validate_options(options)?;
        self.posed.costs.validate()?;
        let fit = |basis| Pairs::apply(&self.posed).map_or(Ok(()), |pairs| pairs.fit(basis));
        options.warm_start.as_ref().map_or(Ok(()), fit)
    }

    fn ensure_solvable(&self, options: &Options) -> Result<(), Error> {
        let [rows, columns] = self.posed.costs.shape();
        self.validate_options(options)?;
        let per_node = if self.posed.costs.is_sparse() { 0 } else { BYTES_PER_NODE };
        memory::ensure(per_node * (rows + columns) as u64, || {
            format!("solving a matrix of {rows} by {columns}")
        })
    }

    fn validate_options(&self, options: &Options) -> Result<(), Unfit> {
        if options.warm_start.is_some() && !self.posed.costs.is_sparse() {
            Err(Unfit::BasisForMatrix)
        } else {
            options.validate()
        }
    }

    fn matching(costs: Matrix<'a>, goal: Goal, partial: bool) -> MatrixProblem<'a> {
        let ([rows, columns], negates) = (costs.shape(), goal == Goal::Greatest);
        let posed = PosedMatrix {
            costs: if negates { costs.negated() } else { costs },
            question: Question::Assignment {
                left: (0..rows).map(NodeId::new).collect(),
                goal,
                partial,
                cost_limit: None,
            },
            supplies: Column::Zeros(rows + columns),
            capacities: Vec::new(),
        };
        MatrixProblem { posed, warm: None }
    }
}

fn masses(
    given: impl IntoIterator<Item: Into<Number>>,
    count: usize,
    line: &str,
) -> Result<Column, Error> {
    let masses = Column::gathered(given.into_iter().take(count + 1).map(Into::into))?;
    ensure!(masses.len() == count, "each of the {count} {line}s must have one mass");
    if let Some(index) = masses.iter().position(|mass| mass < 0) {
        bail!("the mass of {line} {index} is negative");
    }
    Ok(masses)
}
