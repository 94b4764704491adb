//! A problem between two tables of points.

use std::io::{self, Read};
use std::path::Path;

use serde::Deserialize;

use super::arc_table::ArcTable;
use super::arrays::add_pairs;
use super::blame::ReadError;
use super::document::{Document, Names, Origin};
use super::fields::quoted;
use super::input::Lines;
use super::point_table::PointTable;
use super::posing::Asked;
use super::request::Request;
use super::shelf::Shelf;
use super::table::Tally;
use crate::calls::MatrixProblem;
use crate::model::{Error, Goal, Matrix, Metric, Number, Points};
use crate::prove::Plan;
use crate::solver::{Options, Stage, Watch};

/// Two tables of points, and what is asked of them. `docs/points.md` describes the tables.
///
/// ```
/// use clusterflow::formats::{self, PointTables, Request};
/// use clusterflow::{Metric, Options};
///
/// let mut request = Request::default();
/// request.files = vec!["name,x,y\nA,0,0\nB,4,0\n".into(), "name,x,y\nC,4,3\nD,0,1\n".into()];
/// let open = |path: &std::path::Path| Ok(std::io::Cursor::new(path.display().to_string()));
/// let tables = PointTables::read(&request, Metric::Euclidean, &Options::new(), open)?;
/// let plan = tables.problem(None)?.solve(&Options::new())?;
/// let mut text = Vec::new();
/// formats::write_text(&mut text, &tables.document(&plan)?, &plan.solution)?;
/// assert_eq!(text, b"from,to,cost,flow\nA,D,1,0.5\nB,C,3,0.5\n");
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointTables {
    /// The rows are the points of the first table.
    pub points: Points,
    /// What was read in a way that the user may not expect.
    pub warnings: Vec<String>,
    /// Per row and then per column.
    names: Vec<String>,
    masses: [Vec<Number>; 2],
    account: Vec<String>,
    request: Request,
}

impl PointTables {
    /// Reads the two `files` of a request. It may ask for an assignment, with its goal, `partial` and `cost_limit`.
    ///
    /// # Errors
    /// If a table is not one of points, the two do not fit each other, or something else is asked.
    pub fn read<R: Read>(
        request: &Request,
        metric: Metric,
        options: &Options,
        mut open: impl FnMut(&Path) -> io::Result<R>,
    ) -> Result<PointTables, ReadError> {
        let watch = &Watch::start(options, Stage::Reading);
        let mut read = |path: &Path| {
            let mut shelf = Shelf::new(watch);
            shelf.add(path, open(path).map_err(|error| ReadError::in_file(path, error))?, false)?;
            let chosen = shelf.choose(0..1, &[], |book| book.sole())?;
            let table = shelf.read(chosen[0], false, |page| {
                PointTable::read(page, request.posing.hints.decimal_mark)
            })?;
            let mut points = table.coordinates.chunks(table.dimensions);
            match points
                .position(|point| metric == Metric::Cosine && point.iter().all(|&x| x == 0.0))
            {
                Some(zero) => {
                    let cause = format!(
                        "the point {} is zero, and so has no cosine",
                        quoted(&table.names[zero])
                    );
                    Err(ReadError::in_file(path, Error::Syntax { line: table.lines[zero], cause }))
                }
                None => Ok(table),
            }
        };
        let [first, second] = &request.files[..] else {
            return Err(ReadError::in_field(
                "files",
                Error::Invalid("there must be two tables of points".to_owned()),
            ));
        };
        let tables = [read(first)?, read(second)?];
        ensure_fit(request, &tables).map_err(|error| ReadError::in_field("posing", error))?;
        PointTables::of(tables, request, metric).map_err(|error| ReadError::in_file(second, error))
    }

    fn of(
        [x, mut y]: [PointTable; 2],
        request: &Request,
        metric: Metric,
    ) -> Result<PointTables, Error> {
        if x.dimensions != y.dimensions {
            let which = y
                .names
                .first()
                .map_or("each point".to_owned(), |name| format!("the point {}", quoted(name)));
            bail!(
                "{which} has {} coordinates, and those of the first table have {}",
                y.dimensions,
                x.dimensions
            );
        }
        let is_by_order = !y.follow(&x.titles) && !x.titles.is_empty() && !y.titles.is_empty();
        let by_order = is_by_order.then(|| {
            "the two tables have other titles, so their coordinates are paired in their order"
                .to_owned()
        });
        let given = x.masses.as_ref().or(y.masses.as_ref());
        let total = given.map_or(Number::ONE, |masses| masses.iter().cloned().sum());
        let masses = [&x, &y].map(|table| {
            let share = total.checked_div(&table.names.len().into()).unwrap_or_default();
            table.masses.clone().unwrap_or_else(|| vec![share; table.names.len()])
        });
        Ok(PointTables {
            points: Points::new(&x.coordinates, &y.coordinates, x.dimensions, metric)?,
            account: vec![
                format!(
                    "read as: {} between points, under the metric {metric}",
                    if is_assignment(request) { "an assignment" } else { "a transport" }
                ),
                account("from", &x),
                account("to", &y),
            ],
            warnings: x.warnings.into_iter().chain(y.warnings).chain(by_order).collect(),
            names: x.names.into_iter().chain(y.names).collect(),
            masses,
            request: request.clone(),
        })
    }

    /// With a `mass`, only so much moves.
    ///
    /// # Errors
    /// If the mass is negative or is given to an assignment, or the cost limit is beyond the floats.
    pub fn problem(&self, mass: Option<&Number>) -> Result<MatrixProblem<'_>, Error> {
        let (costs, [supplies, demands]) = (Matrix::of_points(&self.points), &self.masses);
        let Request { maximize, partial, cost_limit, .. } = &self.request;
        let goal = if *maximize { Goal::Greatest } else { Goal::Least };
        let matching =
            if *partial { MatrixProblem::partial_assignment } else { MatrixProblem::assignment };
        match (is_assignment(&self.request), mass, cost_limit) {
            (false, None, _) => MatrixProblem::transport(costs, supplies, demands),
            (false, Some(mass), _) => {
                MatrixProblem::partial_transport(costs, supplies, demands, mass)
            }
            (true, None, None) => Ok(matching(costs, goal)),
            (true, None, Some(limit)) => matching(costs, goal).with_cost_limit(limit.to_f64()),
            (true, Some(_), _) => bail!("`--mass` is for a transport, and this is an assignment"),
        }
    }

    /// The same problem, which starts from an earlier JSON answer for as many points.
    ///
    /// # Errors
    /// If that is no such answer.
    pub fn warm_start<'a>(
        &self,
        problem: MatrixProblem<'a>,
        answer: impl Read,
    ) -> Result<MatrixProblem<'a>, Error> {
        #[derive(Deserialize)]
        struct Earlier {
            pairs: Vec<[usize; 2]>,
            potentials: Vec<String>,
        }
        let (options, rows) = (Options::new(), self.points.shape()[0]);
        let bytes = Lines::open(answer, &Watch::start(&options, Stage::Reading))?.into_bytes(8)?;
        let Earlier { pairs, potentials } = serde_json::from_slice(&bytes).map_err(|error| {
            Error::Invalid(format!("this is no JSON answer with a plan between points: {error}"))
        })?;
        let pairs: Vec<_> = pairs
            .iter()
            .map(|[from, to]| [from.wrapping_sub(1), to.wrapping_sub(rows + 1)])
            .collect();
        let price = |text: &String| text.parse::<Number>().map_or(0.0, |number| number.to_f64());
        problem.warm_start(&pairs, &potentials.iter().map(price).collect::<Vec<_>>())
    }

    /// The points as nodes, and just the pairs of this plan as arcs, so that its solution can be written.
    ///
    /// # Errors
    /// If the plan is not one of these points.
    pub fn document(&self, plan: &Plan) -> Result<Document, Error> {
        let (shape @ [rows, _], [supplies, demands]) = (self.points.shape(), &self.masses);
        let no_pairs = std::iter::empty::<(usize, usize, Number)>;
        let mut document = match is_assignment(&self.request) {
            true => Document::assignment(shape, no_pairs())?,
            false => Document::transportation(supplies, demands, no_pairs())?,
        };
        if self.request.maximize {
            document.set_goal(Goal::Greatest)?;
        }
        let cost = |pair| {
            self.points.cost(pair).and_then(|cost| Number::try_from(cost).ok()).unwrap_or_default()
        };
        let used = plan.pairs.iter().filter(|_| plan.solution.outcome.objective().is_some());
        add_pairs(&mut document.network, shape, used.map(|&pair| (pair[0], pair[1], cost(pair))))?;
        let table = ArcTable {
            names: self.names.clone(),
            is_left: (0..self.names.len()).map(|node| node < rows).collect(),
            is_matrix: true,
            account: self.account.clone(),
            ..ArcTable::default()
        };
        Ok(Document { names: Names::Table(Box::new(table)), origin: Origin::Points, ..document })
    }
}

fn is_assignment(request: &Request) -> bool {
    request.posing.problem == Some(Asked::Assignment)
}

fn ensure_fit(request: &Request, tables: &[PointTable; 2]) -> Result<(), Error> {
    match request.posing.problem {
        Some(Asked::Assignment) => ensure!(
            tables.iter().all(|table| table.masses.is_none()),
            "the points of an assignment have no `mass`; take that column out, or leave out `--problem`"
        ),
        None | Some(Asked::MinCost) => ensure!(
            !request.maximize && !request.partial && request.cost_limit.is_none(),
            "between points, `--maximize`, `--partial` and `--cost-limit` need `--problem assignment`"
        ),
        Some(_) => bail!("between points, the problem is `min-cost` or `assignment`"),
    }
    Ok(())
}

fn account(side: &str, table: &PointTable) -> String {
    let titles = Tally::of(&table.titles, quoted).list();
    let coordinates = titles.map_or(format!("{} coordinates", table.dimensions), |titles| {
        format!("the coordinates {titles}")
    });
    let masses = if table.masses.is_some() { "their own masses" } else { "equal masses" };
    format!("{side}: {} points, with {coordinates} and {masses}", table.names.len())
}
