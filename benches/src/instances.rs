//! The instances, as files that both sides read.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clusterflow::formats;
use clusterflow::generate::{Family, Recipe};

use crate::Settings;

pub struct Instance {
    pub name: String,
    pub path: PathBuf,
}

/// An instance of 2^`log_nodes` nodes, named as in the LEMON suite.
pub fn generated(settings: &Settings, family: Family, log_nodes: u32) -> Result<Instance> {
    let stem = match family {
        Family::Netgen => "netgen_8".to_owned(),
        Family::NetgenLow => "netgen_lo_8".to_owned(),
        Family::Grid => "grid_square".to_owned(),
        _ => family.name().replace('-', "_"),
    };
    made(settings, format!("{stem}_{log_nodes}"), Recipe::new(family).nodes(1 << log_nodes))
}

pub fn made(settings: &Settings, name: String, recipe: Recipe) -> Result<Instance> {
    let path = settings.out.join(format!("{name}-{}.min", settings.seed));
    if !path.exists() {
        let unfinished = path.with_extension("part");
        let mut file = BufWriter::new(File::create(&unfinished)?);
        formats::write_problem(&mut file, &recipe.seed(settings.seed).build()?)?;
        file.flush()?;
        fs::rename(unfinished, &path)?;
    }
    Ok(Instance { name, path })
}

pub fn standard(settings: &Settings) -> Result<Vec<Instance>> {
    use Family::*;
    let families = [
        (Netgen, 16),
        (NetgenLow, 16),
        (NetgenDense, 14),
        (GridLong, 16),
        (Grid, 16),
        (GridWide, 16),
    ];
    let mut all = families
        .iter()
        .map(|&(family, size)| generated(settings, family, size))
        .collect::<Result<Vec<_>>>()?;
    for name in ["gridgen_8_16", "goto_8_14"] {
        let candidates = settings
            .prepared
            .iter()
            .flat_map(|folder| ["min", "min.xz"].map(|end| folder.join(name).with_extension(end)));
        match candidates.into_iter().find(|path| path.exists()) {
            Some(path) => all.push(unpacked(settings, &path)?),
            None => eprintln!("{name} is left out: see --prepared"),
        }
    }
    Ok(all)
}

pub fn large(settings: &Settings) -> Result<Vec<Instance>> {
    [Family::Netgen, Family::Grid].iter().map(|&family| generated(settings, family, 18)).collect()
}

/// The files of the folder that LEMON can read too: `p min`, in integers, with ids from 1.
pub fn folder(settings: &Settings) -> Result<Vec<Instance>> {
    files_where(settings, |text| {
        let data = || {
            text.lines()
                .filter(|line| line.starts_with(['a', 'n']))
                .map(|line| line.split_whitespace().skip(1))
        };
        let integers = data().flatten().all(|field| field.parse::<i64>().is_ok());
        let from_one = data().all(|mut fields| fields.next() != Some("0"));
        text.lines().any(|line| line.split_whitespace().take(2).eq(["p", "min"]))
            && integers
            && from_one
    })
}

pub fn files_where(settings: &Settings, wanted: impl Fn(&str) -> bool) -> Result<Vec<Instance>> {
    let Some(folder) = &settings.files else { return Ok(Vec::new()) };
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut all = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        let instance = unpacked(settings, path)?;
        if wanted(&String::from_utf8_lossy(&fs::read(&instance.path)?)) {
            all.push(instance);
        }
    }
    Ok(all)
}

fn unpacked(settings: &Settings, path: &Path) -> Result<Instance> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let Some(plain) = name.strip_suffix(".xz") else {
        return Ok(Instance {
            name: name.trim_end_matches(".min").to_owned(),
            path: path.to_owned(),
        });
    };
    let target = settings.out.join(plain);
    let status = Command::new("xz").arg("-dc").arg(path).stdout(File::create(&target)?).status()?;
    ensure!(status.success(), "xz failed on {}", path.display());
    Ok(Instance { name: plain.trim_end_matches(".min").to_owned(), path: target })
}
