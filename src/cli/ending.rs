//! The formats that the ending of an output's name can promise.

use std::path::Path;

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Csv,
    Tsv,
    Json,
    Svg,
    Html,
    Xlsx,
    /// One that nothing here writes.
    Foreign,
}

const FOREIGN: &str = "ods fods xls xlsb xlsm xltx numbers parquet feather arrow avro orc sqlite db h5 hdf5 \
    npy npz pkl pickle mat rds rdata lp mps nl gms ampl xml yaml yml toml graphml gml gexf dot gv geojson \
    pdf png jpg jpeg gif bmp tif tiff webp ps eps doc docx odt rtf ppt pptx zip gz xz bz2 zst tar 7z";

impl Ending {
    /// `None` if the name promises no format, so that it may have any.
    pub fn of(path: Option<&Path>) -> Option<Ending> {
        match path?.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Ending::Csv),
            "tsv" => Some(Ending::Tsv),
            "json" | "jsonl" | "ndjson" => Some(Ending::Json),
            "svg" => Some(Ending::Svg),
            "html" | "htm" => Some(Ending::Html),
            "xlsx" => Some(Ending::Xlsx),
            other => FOREIGN.split_whitespace().any(|it| it == other).then_some(Ending::Foreign),
        }
    }

    /// The same, but an error unless it is among those `allowed`. `forms` says how the output can be written.
    pub fn among(
        path: Option<&Path>,
        allowed: &[Ending],
        forms: &str,
    ) -> Result<Option<Ending>, Failure> {
        match path.zip(Ending::of(path)) {
            Some((path, ending)) if !allowed.contains(&ending) => {
                let promised = path.extension().unwrap_or_default().display();
                let cause = format!("this cannot be written as .{promised}; {forms}");
                Err(Failure::usage(format!("{}: {cause}", path.display())))
            }
            found => Ok(found.map(|(_, ending)| ending)),
        }
    }
}
