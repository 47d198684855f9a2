"""Multiword expressions, noun senses and times in the columns of CoNLL-U Plus."""

import pytest

from support import exported, grs, run_cli

HEADER = "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC PARSEME:MWE FRSEMCOR:NOUN ORFEO:START"
OWLS = grs.table(f"""
    {HEADER}
    # source_sent_id = . . owls-1
    1 Owls owl NOUN _ _ 2 nsubj _ _ * Animal 0.50
    2 give give VERB _ _ 0 root _ _ 7:VPC.full * 1
    3 up up ADP _ _ 2 prt _ _ 7 * _
    4 ice ice NOUN _ _ 5 compound _ _ 2/1:NC|EN-ORG|_ 1 _
    5 cream cream NOUN _ _ 2 obj _ _ 2 1:Food _
""")

GROUPS = {
    "expressions": ("M [parseme]", "M.parseme,M.label,M.mwepos", ["1 EN ORG NC", "1 MWE VPC.full VERB"]),
    "their edges": ("e: M -[parseme=EN]-> W", "W.form,e.proj", ["1 cream _", "1 ice 1"]),
    "senses": ("S [frsemcor=Food]; e: S -> W", "W.form,e.frsemcor", ["1 cream head", "1 ice yes"]),
    "no position": ("X [form=cream]; Y []", "{ X << Y }", ["9 No"]),
    "times": ("X [_start]; X._start < 1", "X._start,meta.sent_id", ["1 0.5 owls-1"]),
}


@pytest.mark.parametrize(("clauses", "keys", "lines"), GROUPS.values(), ids=list(GROUPS))
def test_search(clauses, keys, lines):
    done = run_cli("search", f"pattern {{ {clauses} }}", "-", "--count-by", keys, stdin=OWLS)
    assert done.out.replace("\t", " ").splitlines() == lines


def saved(rule, tmp_path):
    rules = tmp_path / "rules.grs"
    rules.write_text(f"rule r {{ {rule} }} strat main {{ Onf(r) }}")
    return rules


def convert(rule, tmp_path):
    return run_cli("convert", saved(rule, tmp_path), "-", stdin=OWLS)


EDITS = {
    "other edits leave the columns": (
        'pattern { M [label="VPC.full"]; M -> W; e: V -[prt]-> W } commands { e.1 = compound }',
        ["* Animal 0.50", "7:VPC.full * 1", "7 * _", "2/1:NC|EN-ORG|_ 1 _", "2 1:Food _"],
    ),
    "a new category": (
        'pattern { M [label="VPC.full"] } commands { M.label = VID }',
        ["* Animal 0.50", "1:VID * 1", "1 * _", "2/1:NC|EN-ORG|_ 1 _", "2 1:Food _"],
    ),
    "a word that bore the description goes": (
        "pattern { W [form=ice] } commands { del_node W }",
        ["* Animal 0.50", "1:VPC.full * 1", "1 * _", "2:NC|EN-ORG|_ Food _"],
    ),
    "a new sense and a time": (
        "pattern { W [form=up, !_start] } commands"
        " { add_node S; S.frsemcor = Act; add_edge S -[frsemcor=head]-> W; W._start = 2 }",
        ["* Animal 0.50", "7:VPC.full * 1", "7 Act 2", "2/1:NC|EN-ORG|_ 1 _", "2 1:Food _"],
    ),
    "nothing follows the last word": (
        "pattern { W [form=cream]; M []; W << M } commands { del_node M }",
        ["* Animal 0.50", "7:VPC.full * 1", "7 * _", "2/1:NC|EN-ORG|_ 1 _", "2 1:Food _"],
    ),
}


@pytest.mark.parametrize(("rule", "cells"), EDITS.values(), ids=list(EDITS))
def test_convert(rule, cells, tmp_path):
    done = convert(rule, tmp_path)
    rows = [line.split("\t") for line in done.out.splitlines() if line[:1].isdigit()]
    assert [" ".join(row[10:]) for row in rows] == cells
    assert all(row[6].isdigit() for row in rows)
    assert "warning" not in done.err


def test_an_expression_without_words_is_named(tmp_path):
    done = convert("pattern { e: M -[parseme=MWE]-> W } commands { del_edge e }", tmp_path)
    assert "the expression PARSEME_7 has no words" in done.err


@pytest.mark.parametrize("cell", ["VID", "7", "7:a|b", "7:VID;7:LVC"])
def test_a_malformed_cell_is_an_error(cell):
    done = run_cli("search", "pattern { X [] }", "-", stdin=OWLS.replace("7:VPC.full", cell))
    assert done.status == 2
    assert "G205" in done.err
    assert ":4" in done.err


def test_explain_shows_a_change_to_an_expression(tmp_path):
    done = run_cli("explain", saved(EDITS["a new category"][0], tmp_path), "-", "--sentence", 1, stdin=OWLS)
    assert "PARSEME:MWE=1:VID" in done.out


EXPORTS = {
    "order": ("W [upos=NOUN]; M []; W << M", {(1, 2), (1, 3), (1, 4), (1, 5), (4, 5)}),
    "distances beside a label": ("e: W -> M; e.1 = obj; length(W,M) > proj_size(M)", {(2, 5)}),
    "two distances": ("e: W -> M; e.length <> e.delta", {(1, 2), (4, 5)}),
}


@pytest.mark.parametrize(("clauses", "pairs"), EXPORTS.values(), ids=list(EXPORTS))
def test_export(clauses, pairs, tmp_path):
    rules = saved(f"pattern {{ {clauses} }} commands {{ del_node M }}", tmp_path)
    assert run_cli("export", rules, "-", "-o", tmp_path / "out", stdin=OWLS).status == 0
    assert {tuple(sorted(match[1][:2])) for _, _, match in exported.both_forms(tmp_path / "out")} == pairs
