"""Whole treebanks."""

import hashlib
import subprocess
import sys

import pytest

import sgp_asp
from support import ROOT, shared

ORIGINAL_TOOL = "36b2bd03a309aec0ea7a05aa795e2434fe4ae36a665cac7a0ba35fe5aae23a21"


def test_the_workload_gives_the_original_tools_bytes(tmp_path):
    make = [sys.executable, shared("bench/make_workload.py"), tmp_path, "--tokens", "1"]
    subprocess.run(make, check=True, capture_output=True)
    done = sgp_asp.convert(tmp_path / "workload.rules", tmp_path / "workload.conll")
    assert hashlib.sha256(done.text.encode()).hexdigest() == ORIGINAL_TOOL


def test_the_italian_example_converts_vit_to_trees():
    done = sgp_asp.convert(ROOT / "examples" / "italian.rules", shared("treebanks/it_vit-ud-dev.conllu"))
    assert done.unfired == ()
    assert done.converted > done.relations / 2
    for sentence in done.token_lists():
        words = [word for word in sentence if isinstance(word["id"], int)]
        reached = [word["id"] for word in words if word["head"] == 0]
        assert len(reached) == 1
        for head in reached:
            reached += [word["id"] for word in words if word["head"] == head]
        assert len(reached) == len(words)


@pytest.mark.parametrize("name", ["en_ewt-ud-dev.conllu", "it_vit-ud-dev.conllu", "sequoia-7.0-dev.conll"])
def test_what_no_rule_touches_comes_out_byte_for_byte(name):
    treebank = shared(f"treebanks/{name}")
    assert sgp_asp.convert("{tag:unheard}=1\t{tag:of}=1\n", treebank).text.encode() == treebank.read_bytes()
