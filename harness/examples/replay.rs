//! Runs fuzz targets on the inputs in their folders, for `scripts/coverage`. Usage: `replay FOLDER TARGET...`

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut arguments = env::args().skip(1);
    let folder = PathBuf::from(arguments.next().unwrap_or_default());
    for target in arguments {
        for input in folder.join(&target).read_dir()? {
            clusterflow_harness::fuzz(&target, &fs::read(input?.path())?);
        }
    }
    Ok(())
}
