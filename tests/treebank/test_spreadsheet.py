"""CSV for spreadsheets. Python's own reader stands for the spreadsheet."""

import csv
import io

import pytest

from sgp_asp.diagnostics import InputError
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.spreadsheet import csv_header, csv_line, read_csv
from support import conllu, run_cli

FORMULAS = ["=1+1", "+", "-", "@user", " =x", "\t1", "\uff1d1", "'=x", "''-"]
HARMLESS = ['"', '""', "a,b", ";", "'s", "'", "a=b", " é ", "", "two\nlines", "#"]


def opened(text):
    assert text[0] == "\ufeff"
    return list(csv.reader(io.StringIO(text[1:], newline=""), strict=True))


@pytest.mark.parametrize("cell", FORMULAS + HARMLESS)
def test_a_cell_opens_whole_and_reads_back(cell):
    text = csv_header(["n", "value"]) + csv_line([1, cell])
    assert opened(text)[1] == ["1", "'" * (cell in FORMULAS) + cell]
    assert read_csv(text_source("t.csv", text))[1].cells == ("1", cell)


@pytest.mark.parametrize("separator", ",;\t")
def test_a_file_that_was_saved_again(separator):
    rows = read_csv(text_source("t.csv", 'n|value\n|\n1|\'=x\n2|""""\n'.replace("|", separator)))
    assert [(row.span.line, *row.cells) for row in rows] == [(1, "n", "value"), (3, "1", "=x"), (4, "2", '"')]


def test_a_lone_quote_is_located():
    with pytest.raises(InputError, match=r"t\.csv:2:1: error\[F005\]"):
        read_csv(text_source("t.csv", 'n,value\n1,"\n2,a\n'))


TREEBANK = conllu('=)/S/0/root "/P/1/punct "/P/1/punct')


def test_counts():
    out = run_cli("search", "{}=w", "-", "--count-by", "w.form", "--format", "csv", stdin=TREEBANK).out
    assert opened(out) == [["count", "w.form"], ["2", '"'], ["1", "'=)"]]


def test_matches():
    assert opened(run_cli("search", "{upos:S}=w", "-", "--format", "csv", stdin=TREEBANK).out) == [
        ["file", "line", "sentence", "sent_id", "w.id", "w.form", "text"],
        ["<stdin>", "1", "1", "", "1", "'=)", '[=)]=w " "'],
    ]
