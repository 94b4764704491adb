"""The two programs that solve DIMACS files: ours in `src`, and LEMON's driver. Each solve is a process of its own."""

import math
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

SCRATCH = TemporaryDirectory()


class Run(NamedTuple):
    """What both programs print. LEMON's driver counts no pivots."""

    objective: float
    seconds: float
    read_seconds: float
    peak_kilobytes: float
    pivots: float = 0
    pivot_seconds: float = 0


GIVEN_UP = Run(math.nan, math.inf, math.inf, math.inf)


def run(command: list[str | Path], patience: float) -> Run:
    """Gives the process up after `patience` seconds."""
    try:
        return Run(*map(float, subprocess.check_output(command, timeout=patience).split()))
    except subprocess.TimeoutExpired:
        return GIVEN_UP


@cache
def lemon_driver() -> Path:
    source, built = Path(__file__).parent / "lemon/driver.cpp", Path(SCRATCH.name) / "driver"
    flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-w"]
    subprocess.run(["g++", *flags, source, "-o", built, "-llemon"], check=True)
    return built


def lemon_version() -> str:
    macro = "#include <lemon/config.h>\nLEMON_VERSION"
    return subprocess.check_output(["g++", "-E", "-P", "-xc++", "-"], input=macro, text=True).split('"')[-2]


def run_lemon(method: str, path: Path, patience: float) -> Run:
    return run([lemon_driver(), method, path], patience)
