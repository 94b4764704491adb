//! Rows of cells, kept in one piece of text.

#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// All cells, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// Per row: its line, and the count of cells up to its last.
    rows: Vec<[usize; 2]>,
}

impl Grid {
    pub fn push<'a>(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) {
        for cell in cells {
            self.text.push_str(cell);
            self.ends.push(self.text.len());
        }
        self.rows.push([line, self.ends.len()]);
    }

    /// Takes the last row away.
    pub fn pop(&mut self) {
        self.rows.pop();
        self.ends.truncate(self.first_cell(self.rows.len()));
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..]) + size_of_val(&self.rows[..])
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row][0]
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row][1] - self.first_cell(row)
    }

    /// Empty beyond the row's last.
    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let index = self.first_cell(row) + column;
        match index < self.rows[row][1] {
            true => {
                &self.text
                    [index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
            }
            false => "",
        }
    }

    pub fn cells(
        &self,
        row: usize,
    ) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    #[inline]
    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before][1])
    }
}
