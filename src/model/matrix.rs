//! A matrix of costs that is borrowed from the caller, and read a row at a time as floats.

use std::borrow::Cow;
use std::ops::Range;

use clusterflow_invariants::matrix::Clouds;
use multiversion::multiversion;

use super::limits::MAX_NODES;
use super::number::{Cost, Entries};
use super::points::Points;
use super::source::Source;
use super::turning::turned_entries;
use super::unit::Grid;
use super::{Error, Number, Unfit, binary};

/// A shorter line takes longer to begin than to read. A matrix of those is copied the other way, if it has at most so many entries.
const SHORT_LINE: usize = 48;
const MOST_TURNED: usize = 1 << 16;

/// A matrix of up to so many entries may be read all at once.
const MOST_AT_ONCE: usize = 1 << 14;

/// A matrix of costs, dense or sparse, read where it lies, again and again during a solve.
///
/// A float stands for the binary fraction that it stores, and infinity forbids its pair. So does a sparse matrix
/// that does not store it.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a> {
    source: Source<'a>,
    shape: [usize; 2],
    by_columns: bool,
    /// Each cost is minus its entry, and either infinity forbids a pair.
    negated: bool,
    /// No cost is above it, and if it is finite, no pair is forbidden. A sparse matrix is not read with one.
    ceiling: f64,
    /// A cost whose float has the first magnitude has the second in its place.
    stand_in: Option<[f64; 2]>,
    pattern: Option<Pattern<'a>>,
}

/// The pairs that a sparse matrix stores. A *line* is a row, or a column if it is stored by those.
#[derive(Clone, Copy, Debug)]
struct Pattern<'a> {
    /// Per line, and once more: where its entries start.
    starts: &'a [usize],
    /// Per entry: its place on its line.
    places: &'a [u32],
}

impl Pattern<'_> {
    #[inline(never)]
    fn index(&self, line: usize, place: usize) -> Option<usize> {
        let offset = self.places[self.entries_of(line)].binary_search(&(place as u32)).ok()?;
        Some(self.starts[line] + offset)
    }

    fn entries_of(&self, line: usize) -> Range<usize> {
        self.starts[line]..self.starts[line + 1]
    }
}

#[inline(always)]
fn stood_in(float: f64, [given, other]: [f64; 2]) -> f64 {
    if float.abs() == given { other.copysign(float) } else { float }
}

/// NaN stays NaN.
#[inline(always)]
fn capped(float: f64, ceiling: f64) -> f64 {
    if float > ceiling { ceiling } else { float }
}

/// Changes each of the `floats`, or fills them from the `given` ones.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn change(given: Option<&[f64]>, floats: &mut [f64], changed: impl Fn(f64) -> f64) {
    match given {
        Some(given) => {
            floats.iter_mut().zip(given).for_each(|(float, &given)| *float = changed(given))
        }
        None => floats.iter_mut().for_each(|float| *float = changed(*float)),
    }
}

impl<'a> Matrix<'a> {
    /// A matrix of `[rows, columns]` whose entries are listed row after row, as in C and numpy.
    ///
    /// # Errors
    /// If there are more or fewer entries, or the shape is beyond the [limit](crate::limits) for nodes.
    pub fn by_rows<T: Cost>(entries: &'a [T], shape: [usize; 2]) -> Result<Matrix<'a>, Error> {
        let ([rows, columns], count) = (shape, entries.len());
        if rows.checked_mul(columns) != Some(count) {
            return Err(Error::Invalid(format!(
                "{count} costs are not a matrix of {rows} by {columns}"
            )));
        }
        Matrix::new(T::entries(entries), shape)
    }

    /// The same for entries that are listed column after column, as in Fortran and nalgebra.
    ///
    /// # Errors
    /// As for [`by_rows`](Self::by_rows).
    pub fn by_columns<T: Cost>(entries: &'a [T], shape: [usize; 2]) -> Result<Matrix<'a>, Error> {
        Ok(Matrix { by_columns: true, ..Matrix::by_rows(entries, shape)? })
    }

    /// A sparse matrix in compressed rows (CSR). The entries of a row are those from its start to that of the next, and
    /// their `columns` rise. For compressed columns, take this [transposed](Self::transposed).
    ///
    /// ```
    /// use clusterflow::{Goal, Matrix, MatrixProblem, Options};
    ///
    /// let costs = Matrix::sparse(&[1, 7, 2], &[0, 1, 0], &[0, 2, 3], [2, 2])?;
    /// let plan = MatrixProblem::assignment(costs, Goal::Least).solve(&Options::new())?;
    /// assert_eq!(plan.pairs, [[0, 1], [1, 0]]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lists are not such a matrix, or the shape is beyond the [limit](crate::limits) for nodes.
    pub fn sparse<T: Cost>(
        entries: &'a [T],
        columns: &'a [u32],
        starts: &'a [usize],
        shape: [usize; 2],
    ) -> Result<Matrix<'a>, Error> {
        let (matrix, [rows, width], count) =
            (Matrix::new(T::entries(entries), shape)?, shape, entries.len());
        if columns.len() != count {
            return Err(Error::Invalid(format!(
                "each of the {count} entries must have one column"
            )));
        }
        if starts.len() != rows + 1
            || [starts[0], starts[rows]] != [0, count]
            || !starts.is_sorted()
        {
            return Err(Error::Invalid(format!(
                "the starts must be {} numbers that rise from 0 to {count}",
                rows + 1
            )));
        }
        let pattern = Pattern { starts, places: columns };
        let is_wrong = |&row: &usize| {
            let columns = &columns[pattern.entries_of(row)];
            !columns.is_sorted_by(|one, next| one < next)
                || columns.last().is_some_and(|&last| last as usize >= width)
        };
        match (0..rows).find(is_wrong) {
            Some(row) => Err(Error::Invalid(format!(
                "the columns of row {row} must rise, and be below {width}"
            ))),
            None => Ok(Matrix { pattern: Some(pattern), ..matrix }),
        }
    }

    fn new(entries: Entries<'a>, shape: [usize; 2]) -> Result<Matrix<'a>, Error> {
        if shape[0].saturating_add(shape[1]) > MAX_NODES {
            return Err(Error::Invalid(format!(
                "a matrix has at most {MAX_NODES} rows and columns"
            )));
        }
        Ok(Matrix::of(Source::Listed(entries), shape))
    }

    /// The costs between these points. None is stored, and a solve works out only a few of them.
    pub fn of_points(points: &'a Points) -> Matrix<'a> {
        Matrix::of(Source::Points(points), points.shape())
    }

    fn of(source: Source<'a>, shape: [usize; 2]) -> Matrix<'a> {
        Matrix {
            source,
            shape,
            by_columns: false,
            negated: false,
            ceiling: f64::INFINITY,
            stand_in: None,
            pattern: None,
        }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    /// The same entries, with rows for columns.
    #[must_use]
    pub fn transposed(&self) -> Matrix<'a> {
        let [rows, columns] = self.shape;
        Matrix { shape: [columns, rows], by_columns: !self.by_columns, ..*self }
    }

    pub(crate) fn negated(&self) -> Matrix<'a> {
        Matrix { negated: !self.negated, ..*self }
    }

    pub(crate) fn is_negated(&self) -> bool {
        self.negated
    }

    /// Its rows [as stored](Self::as_stored) are their first side.
    pub(crate) fn points(&self) -> Option<&'a Points> {
        match self.source {
            Source::Points(points) => Some(points),
            Source::Listed(_) => None,
        }
    }

    /// The points of its rows and of its columns, if each cost is just theirs.
    pub(crate) fn clouds(&self) -> Option<Clouds<'a>> {
        let is_plain = !self.negated && self.ceiling == f64::INFINITY && self.stand_in.is_none();
        let mut clouds = self.points().filter(|_| is_plain)?.clouds();
        clouds.sides.rotate_left(usize::from(self.by_columns));
        Some(clouds)
    }

    pub(crate) fn ceiling(&self) -> f64 {
        self.ceiling
    }

    pub(crate) fn with_ceiling(&self, ceiling: f64) -> Matrix<'a> {
        Matrix { ceiling, ..*self }
    }

    /// The matrix with no ceiling, and the one that it had. Under a stand-in it keeps it.
    pub(crate) fn apart_from_ceiling(&self) -> (Matrix<'a>, Option<f64>) {
        match self.ceiling.is_finite() && self.stand_in.is_none() {
            true => (self.with_ceiling(f64::INFINITY), Some(self.ceiling)),
            false => (*self, None),
        }
    }

    pub(crate) fn with_stand_in(&self, magnitudes: [f64; 2]) -> Matrix<'a> {
        Matrix { stand_in: Some(magnitudes), ..*self }
    }

    pub(crate) fn is_by_columns(&self) -> bool {
        self.by_columns
    }

    /// The matrix or its transpose, whichever is stored by rows.
    pub(crate) fn as_stored(&self) -> Matrix<'a> {
        if self.by_columns { self.transposed() } else { *self }
    }

    /// The entries of a dense matrix as a single row.
    pub(crate) fn as_one_line(&self) -> Matrix<'a> {
        Matrix { shape: [1, self.entry_count()], by_columns: false, ..*self }
    }

    /// Those of a small one that is stored, as [`row`](Self::row) gives them.
    #[inline]
    pub(crate) fn all_lines<'b>(&self, buffer: &'b mut Vec<f64>) -> Option<&'b [f64]>
    where
        'a: 'b,
    {
        self.is_read_at_once().then(|| self.as_one_line().row(0, buffer))
    }

    #[inline]
    pub(crate) fn is_read_at_once(&self) -> bool {
        !self.is_sparse() && self.points().is_none() && self.entry_count() <= MOST_AT_ONCE
    }

    pub(crate) fn is_sparse(&self) -> bool {
        self.pattern.is_some()
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.pattern.map_or_else(|| self.shape[0] * self.shape[1], |pattern| pattern.places.len())
    }

    /// Of a sparse matrix: where each line starts, the place of each entry, and its cost as in a [`row`](Self::row).
    pub(crate) fn compressed(&self) -> (&'a [usize], &'a [u32], Cow<'a, [f64]>) {
        let Pattern { starts, places } =
            self.pattern.unwrap_or(Pattern { starts: &[0], places: &[] });
        if let (Source::Listed(Entries::F64(floats)), false) = (self.source, self.negated) {
            return (starts, places, floats.into());
        }
        let mut floats = vec![0.0; places.len()];
        self.source.floats(0, 1, self.negated, &mut floats);
        (starts, places, floats.into())
    }

    /// On average.
    pub(crate) fn entries_per_line(&self) -> usize {
        let [lines, length] = self.turned(self.shape);
        self.pattern.map_or(length, |pattern| 1 + pattern.places.len() / lines.max(1))
    }

    /// If it is sparse: the places that a line stores.
    pub(crate) fn places(&self, line: usize) -> Option<&'a [u32]> {
        self.pattern.map(|pattern| &pattern.places[pattern.entries_of(line)])
    }

    /// Every pair that has an entry, in their order.
    pub(crate) fn stored_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        let [lines, length] = self.turned(self.shape);
        (0..lines).flat_map(move |line| {
            let places = self.places(line);
            let place = move |offset| places.map_or(offset, |all| all[offset] as usize);
            (0..places.map_or(length, <[u32]>::len))
                .map(move |offset| self.turned([line, place(offset)]))
        })
    }

    /// Whether each entry is just an `f64`.
    pub(crate) fn has_only_floats(&self) -> bool {
        !matches!(self.source, Source::Listed(Entries::I64(_) | Entries::U64(_)))
    }

    /// The entries of a small dense matrix of floats whose lines are short, listed the other way.
    pub(crate) fn along_long_lines(&self) -> Option<Vec<f64>> {
        let [lines, length] = self.turned(self.shape);
        let is_worth = (1..SHORT_LINE).contains(&length)
            && (2 * length..=MOST_TURNED / length).contains(&lines);
        (is_worth && !self.is_sparse()).then_some(())?;
        match self.source {
            Source::Listed(Entries::F64(floats)) => Some(turned_entries(floats, length)),
            Source::Listed(Entries::F32(floats)) => Some(turned_entries(floats, length)),
            _ => None,
        }
    }

    /// The same matrix, read from what [that](Self::along_long_lines) has made.
    pub(crate) fn read_from<'b>(&self, turned: &'b [f64]) -> Matrix<'b> {
        let Matrix { shape, by_columns, negated, .. } = *self;
        Matrix {
            by_columns: !by_columns,
            negated,
            ..Matrix::of(Source::Listed(Entries::F64(turned)), shape)
        }
    }

    /// The pairs that a sparse matrix stores and allows, with their costs, in the order of its entries.
    pub(crate) fn stored_costs(&self) -> impl Iterator<Item = ([usize; 2], Number)> {
        let lines = self
            .pattern
            .iter()
            .flat_map(|pattern| (0..pattern.starts.len() - 1).map(move |line| (pattern, line)));
        lines.flat_map(move |(pattern, line)| {
            pattern.entries_of(line).filter_map(move |index| {
                Some((self.turned([line, pattern.places[index] as usize]), self.cost_at(index)?))
            })
        })
    }

    /// A row and a column as a line and a place on it, or back.
    #[inline(always)]
    fn turned(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        if self.by_columns { [second, first] } else { [first, second] }
    }

    /// `None` if the pair is not stored.
    #[inline(always)]
    fn index(&self, pair: [usize; 2]) -> Option<usize> {
        let ([line, place], [_, length]) = (self.turned(pair), self.turned(self.shape));
        match &self.pattern {
            None => Some(line * length + place),
            Some(pattern) => pattern.index(line, place),
        }
    }

    #[inline]
    fn cost_at(&self, index: usize) -> Option<Number> {
        let number = self.source.number(index)?;
        Some(if self.negated { -number } else { number })
    }

    /// `None` if the pair is forbidden, or its entry invalid.
    #[inline]
    pub(crate) fn cost(&self, pair: [usize; 2]) -> Option<Number> {
        if let Some([_, lesser]) = self.stand_in
            && self.float(pair).abs() == lesser
        {
            return Number::from_binary(self.float(pair));
        }
        let index = self.index(pair)?;
        let Some(ceiling) = Number::from_binary(self.ceiling) else { return self.cost_at(index) };
        match self.cost_at(index) {
            Some(cost) => Some(cost.min(ceiling)),
            None => Number::from_binary(self.float(pair)),
        }
    }

    /// A pair's cost in steps of 2^−`places`, given the `float` that a row has for it. `None` if it has none.
    #[inline(always)]
    pub(crate) fn cost_on_grid<N: Grid>(
        &self,
        pair: [usize; 2],
        float: f64,
        places: usize,
    ) -> Option<N> {
        if float.abs() < binary::WHOLE {
            return Some(N::of_float(float, places));
        }
        // It is whole, and may be an integer that no float holds.
        Some(N::from_number(&self.cost(pair)?).shifted_up(places as u32))
    }

    /// What [`row`](Self::row) has for this pair.
    #[inline(always)]
    pub(crate) fn float(&self, pair: [usize; 2]) -> f64 {
        let Some(index) = self.index(pair) else { return f64::INFINITY };
        let float = capped(self.source.float(index, self.negated), self.ceiling);
        if let Some(magnitudes) = self.stand_in { stood_in(float, magnitudes) } else { float }
    }

    /// Each cost of a row, rounded down to a float; infinity if it is forbidden. A sparse matrix must be
    /// [as stored](Self::as_stored), and gives only the costs of its [places](Self::places).
    #[inline(always)]
    pub(crate) fn row<'b>(&self, row: usize, buffer: &'b mut Vec<f64>) -> &'b [f64]
    where
        'a: 'b,
    {
        match *self {
            Matrix {
                source: Source::Listed(Entries::F64(floats)),
                shape: [_, columns],
                by_columns: false,
                negated: false,
                ceiling: f64::INFINITY,
                stand_in: None,
                pattern: None,
            } => &floats[row * columns..][..columns],
            _ => self.other_row(row, buffer),
        }
    }

    fn other_row<'b>(&self, row: usize, buffer: &'b mut Vec<f64>) -> &'b [f64]
    where
        'a: 'b,
    {
        let (first, stride, columns) = match (&self.pattern, self.shape) {
            (Some(pattern), _) => (pattern.starts[row], 1, pattern.entries_of(row).len()),
            (None, [rows, columns]) if self.by_columns => (row, rows, columns),
            (None, [_, columns]) => (row * columns, 1, columns),
        };
        let (ceiling, is_changed) =
            (self.ceiling, self.ceiling.is_finite() || self.stand_in.is_some());
        let given = match self.source {
            _ if columns == 0 => return &[],
            Source::Listed(Entries::F64(floats)) if stride == 1 && !self.negated => {
                Some(&floats[first..][..columns])
            }
            _ => None,
        };
        if let Some(given) = given.filter(|_| !is_changed) {
            return given;
        }
        buffer.resize(columns, 0.0);
        if given.is_none() {
            self.source.floats(first, stride, self.negated, buffer);
        }
        match self.stand_in {
            Some(sizes) => change(given, buffer, |float| stood_in(capped(float, ceiling), sizes)),
            None if is_changed => change(given, buffer, |float| capped(float, ceiling)),
            None => {}
        }
        buffer
    }

    pub(crate) fn validate(&self) -> Result<(), Unfit> {
        self.first_invalid()
            .map_or(Ok(()), |pair| Err(Unfit::Cost { pair, cost: self.float(pair) }))
    }

    /// The first pair in storage whose cost is NaN or minus infinity.
    pub(crate) fn first_invalid(&self) -> Option<[usize; 2]> {
        self.points().is_none().then_some(())?;
        let (stored, mut buffer) = (self.as_stored(), Vec::new());
        let is_invalid = |float: &f64| float.is_nan() || *float == f64::NEG_INFINITY;
        (0..stored.shape[0]).find_map(|line| {
            let offset = stored.row(line, &mut buffer).iter().position(is_invalid)?;
            Some(
                self.turned([
                    line,
                    self.places(line).map_or(offset, |places| places[offset] as usize),
                ]),
            )
        })
    }
}
