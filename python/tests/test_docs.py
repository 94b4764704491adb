"""The examples in docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import clusterflow

MODULES = ["clusterflow", *(found.name for found in pkgutil.walk_packages(clusterflow.__path__, "clusterflow."))]


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_in_docstrings_hold(name):
    assert doctest.testmod(importlib.import_module(name)).failed == 0


@pytest.mark.parametrize("name", sorted(set(clusterflow.__all__) - {"Problem"}))
def test_each_public_name_has_an_example(name):
    assert ">>>" in getattr(clusterflow, name).__doc__


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/points.md", "docs/loops.md"])
def test_the_examples_in_the_manual_print_what_their_comments_say(page, capsys):
    code = "".join(re.findall(r"```python\n(.*?)```", Path(page).read_text(encoding="utf-8"), re.DOTALL))
    if "import jax" in code:
        pytest.importorskip("jax")
    expected = re.findall(r"^print\(.*  # (.*)$", code, re.MULTILINE)
    exec(code, {})
    assert expected and capsys.readouterr().out.splitlines() == expected


def test_the_package_is_typed_and_has_the_version_of_the_library():
    assert {"py.typed", "_native.pyi"} <= {path.name for path in Path(clusterflow.__file__).parent.iterdir()}
    assert (
        f'version = "{clusterflow.__version__}"'
        in Path("Cargo.toml").read_text().split("[workspace.package]\n")[1][:30]
    )
