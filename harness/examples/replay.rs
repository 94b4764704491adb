//! Runs fuzz targets on their inputs, for `scripts/coverage`. Usage: `replay FOLDER TARGET...`
//!
//! A target's inputs are `FOLDER/TARGET.zip`, or else the files in `FOLDER/TARGET`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use clusterflow_harness::{fuzz, unpack_seeds};

fn main() -> io::Result<()> {
    let mut arguments = env::args().skip(1);
    let folder = PathBuf::from(arguments.next().unwrap_or_default());
    for target in arguments {
        for input in inputs(&folder.join(&target))? {
            fuzz(&target, &input);
        }
    }
    Ok(())
}

fn inputs(place: &Path) -> io::Result<Vec<Vec<u8>>> {
    let pack = place.with_extension("zip");
    if pack.exists() {
        return Ok(unpack_seeds(&pack)?.into_values().collect());
    }
    place.read_dir()?.map(|file| fs::read(file?.path())).collect()
}
