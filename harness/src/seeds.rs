//! The stored inputs of the fuzz targets: a zip file for each, which `scripts/seeds.py` writes.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use zip::ZipArchive;

/// Inputs of a fuzz target, by name.
pub type Seeds = BTreeMap<String, Vec<u8>>;

/// The seeds that `fuzz/seeds` holds for a target.
pub fn seeds_of(target: &str) -> Seeds {
    let pack = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../fuzz/seeds/{target}.zip"));
    unpack_seeds(&pack).unwrap_or_else(|error| panic!("{}: {error}", pack.display()))
}

/// The seeds in a zip file.
pub fn unpack_seeds(pack: &Path) -> io::Result<Seeds> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(pack)?))?;
    let mut seeds = Seeds::new();
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?;
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes)?;
        seeds.insert(String::from_utf8_lossy(entry.name_raw()).into_owned(), bytes);
    }
    Ok(seeds)
}
