#!/usr/bin/env python3
"""Adds to the seeds of a fuzz target, or unpacks them.

The seeds of a target are one zip file in fuzz/seeds. It is sorted, undated and not compressed, so the same seeds
give the same bytes on every machine. To replace a target's seeds, delete its file and add the new ones.
"""

import argparse
import sys
from pathlib import Path
from zipfile import ZipFile, ZipInfo

FUZZ = Path(__file__).resolve().parents[1] / "fuzz"
# What a zip file calls Unix. Left alone, it would name the system that wrote it.
UNIX = 3


def read(pack: Path) -> dict[str, bytes]:
    with ZipFile(pack) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write(pack: Path, seeds: dict[str, bytes]) -> None:
    draft = pack.with_suffix(".draft")
    with ZipFile(draft, "w") as archive:
        for name in sorted(seeds):
            entry = ZipInfo(name)
            entry.create_system = UNIX
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, seeds[name])
    draft.replace(pack)


def add(pack: Path, files: list[Path]) -> None:
    seeds = read(pack) if pack.exists() else {}
    for file in files:
        content = file.read_bytes()
        if seeds.setdefault(file.name, content) != content:
            sys.exit(f"{pack.name} has another seed called {file.name}; rename the new one")
    write(pack, seeds)


def unpack(pack: Path, folder: Path) -> None:
    with ZipFile(pack) as archive:
        archive.extractall(folder)


def main() -> None:
    targets = sorted(source.stem for source in FUZZ.glob("fuzz_targets/*.rs"))
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    adding = commands.add_parser("add", help="add files to the seeds, each under its own name")
    unpacking = commands.add_parser("unpack", help="write each seed as a file in a folder")
    for command in (adding, unpacking):
        command.add_argument("target", choices=targets, metavar="TARGET")
    adding.add_argument("files", type=Path, nargs="+", metavar="FILE")
    unpacking.add_argument("folder", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()

    pack = FUZZ / "seeds" / f"{arguments.target}.zip"
    try:
        if arguments.command == "add":
            add(pack, arguments.files)
        else:
            unpack(pack, arguments.folder)
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
