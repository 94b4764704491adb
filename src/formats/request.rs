//! All the files of a problem, and all that is asked of it, read in one call.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::blame::ReadError;
use super::data_frame::DataFrame;
use super::document::Document;
use super::posing::Posing;
use super::reading::read_shelf;
use super::shelf::Shelf;
use crate::model::{Error, Goal, Number};
use crate::solver::{Options, Stage, Watch};

/// A problem as the command's arguments pose it.
///
/// ```
/// use clusterflow::Options;
/// use clusterflow::formats::Request;
///
/// let mut request = Request::default();
/// request.files = vec!["road".into(), "rail".into()];
/// request.nodes = vec!["stock".into()];
/// // For files on disk, this is `|path| File::open(path)`.
/// let document = request.read(&Options::new(), |path| {
///     Ok(match path.to_str() {
///         Some("road") => "from,to,cost\nMill,Shop,5\n".as_bytes(),
///         Some("rail") => "capacity,cost,from,to\n3,1,Mill,Shop\n".as_bytes(),
///         _ => "node,supply\nMill,4\nShop,-4\n".as_bytes(),
///     })
/// })?;
/// assert_eq!(document.network.solve()?.outcome.objective(), Some(&8.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The problem. Several files must be lists of arcs, and are joined.
    pub files: Vec<PathBuf>,
    /// Tables of nodes, which are joined.
    pub nodes: Vec<PathBuf>,
    /// Those of all these paths that stand for data frames. Such a table is a CSV with commas, in UTF-8. Its first line
    /// has the titles, and the first field of each row is its label, by which messages name it. If the labels have a
    /// title, they are a column like any other. They also name the rows of a matrix, and the nodes in a table that has
    /// no column for those.
    pub data_frames: Vec<PathBuf>,
    /// How to read them.
    pub posing: Posing,
    /// As for [`Document::set_terminals`].
    pub sources: Vec<String>,
    /// Likewise.
    pub sinks: Vec<String>,
    /// Whether the greatest objective is best.
    pub maximize: bool,
    /// As for [`Document::set_partial`].
    pub partial: bool,
    /// As for [`Document::set_cost_limit`].
    pub cost_limit: Option<Number>,
}

impl Request {
    /// Reads the problem from what `open` gives for each path, under the limits of
    /// [`read_problem_within`](super::read_problem_within).
    ///
    /// # Errors
    /// If a file cannot be read or is malformed, or if something is asked that does not fit it.
    pub fn read<R: Read>(
        &self,
        options: &Options,
        mut open: impl FnMut(&Path) -> io::Result<R>,
    ) -> Result<Document, ReadError> {
        self.ensure_each_file_once()?;
        let posing = Posing { has_nodes_file: !self.nodes.is_empty(), ..self.posing.clone() };
        let watch = Watch::start(options, Stage::Reading);
        let mut shelf = Shelf::new(&watch);
        for path in self.files.iter().chain(&self.nodes) {
            let input = open(path).map_err(|error| ReadError::in_file(path, error))?;
            let is_of_nodes = shelf.len() >= self.files.len();
            if self.data_frames.contains(path) {
                let read = DataFrame::read(path, input, &watch);
                let mut frame = read.map_err(|error| ReadError::in_file(path, error))?;
                if is_of_nodes {
                    frame.let_labels_name_nodes(&posing);
                }
                frame.put_on(&mut shelf, path);
            } else {
                shelf.add(path, input, posing.keeps_cells && !is_of_nodes)?;
            }
        }
        let mut document = read_shelf(&mut shelf, self.files.len(), &posing)?;
        if self.nodes.is_empty() && document.wants_supplies() {
            let has_sheets = document.table().is_some_and(|table| !table.sheets.is_empty());
            let nor =
                if has_sheets { ", and no sheet has the columns `node` and `supply`" } else { "" };
            document
                .warnings
                .push(format!("there is no `--nodes` file{nor}, so every supply is 0"));
        }
        self.ask(&mut document)?;
        Ok(document)
    }

    fn ensure_each_file_once(&self) -> Result<(), ReadError> {
        if self.files.is_empty() {
            return Err(ReadError::in_field(
                "files",
                Error::Invalid("no file is given".to_owned()),
            ));
        }
        for paths in [&self.files, &self.nodes] {
            if let Some(at) = (0..paths.len()).find(|&at| paths[..at].contains(&paths[at])) {
                let cause = "the file is given twice, and its rows would count twice".to_owned();
                return Err(ReadError::in_file(&paths[at], Error::Invalid(cause)));
            }
        }
        Ok(())
    }

    fn ask(&self, document: &mut Document) -> Result<(), ReadError> {
        let blame = |field| move |error| ReadError::in_field(field, error);
        if !self.sources.is_empty() || !self.sinks.is_empty() {
            let field = if self.sinks.is_empty() { "sources" } else { "sources or sinks" };
            document.set_terminals(&self.sources, &self.sinks).map_err(blame(field))?;
        }
        if self.maximize {
            document.set_goal(Goal::Greatest).map_err(blame("maximize"))?;
        }
        if self.partial {
            document.set_partial(true).map_err(blame("partial"))?;
        }
        if let Some(limit) = &self.cost_limit {
            document.set_cost_limit(limit).map_err(blame("cost_limit"))?;
        }
        Ok(())
    }
}
