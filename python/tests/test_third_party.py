"""The wheel holds no code of the two generators whose terms are in doubt; see THIRD-PARTY.md."""

import re
from pathlib import Path

import pytest

from clusterflow import _native


def is_linked(crate):
    """Code leaves its crate's name in a library: in its symbols, and in the paths that its panics would print.

    The name of an object file, which ends in "-cgu" and a number, may stay when the linker drops all of its code.
    """
    name = crate.encode() + rb"(?!\.[0-9a-f]+-cgu)"
    return re.search(name, Path(_native.__file__).read_bytes()) is not None


@pytest.mark.parametrize("crate", ["netgen_rs", "gridgraph_rs"])
def test_the_library_holds_no_code_of_a_ported_generator(crate):
    assert f'name = "{crate}"' in Path("python/Cargo.lock").read_text(), "the crate is gone, or has another name"
    assert not is_linked(crate)


def test_the_search_finds_a_crate_that_the_library_does_hold():
    assert is_linked("encoding_rs")
