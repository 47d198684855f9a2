"""Tables, lexicons and command lists give the same result after a trip through a spreadsheet."""

import csv
import io

import pytest

from support import conllu, run_cli

TREEBANK = conllu('été/N/0/root ,/P/1/punct "/P/1/punct ;/P/1/punct')
NEW = {"été": "çà", ",": "comma", '"': "quote", ";": "semi"}
TABLE = [["old", "new"], *map(list, NEW.items())]
COMMANDS = [["1", "SET_ATTR", f"lemma={new}", f"{old}-{word}"] for word, (old, new) in enumerate(NEW.items(), 1)]
SEMGREX = 'table t (old, new) from "NAME"\n{form:$a}=w => {lemma:$b}=w where t($a, $b)\n'
GREW = (
    'rule r (t from "NAME") { pattern { N [form=t.old, lemma=t.old] } commands { N.lemma = t.new } }\n'
    "strat main { Onf(r) }\n"
)
USES = {
    "TSV table": ("t.tsv", TABLE, "r.rules", SEMGREX),
    "CSV table": ("t.csv", TABLE, "r.rules", SEMGREX),
    "lexicon": ("t.lex", TABLE, "r.grs", GREW),
    "command list": ("t.ops", COMMANDS, None, None),
}


def saved(rows, delimiter="\t", **settings):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **settings).writerows(rows)
    return text.getvalue()


def run(folder, use, text):
    name, _, rule_file, rules = USES[use]
    (folder / name).write_bytes(text.encode())
    if rule_file is None:
        return run_cli("apply", folder / name, "-", stdin=TREEBANK)
    (folder / rule_file).write_text(rules.replace("NAME", name))
    return run_cli("convert", folder / rule_file, "-", stdin=TREEBANK)


def lemmas(done):
    assert done.status == 0, done.err
    return [line.split("\t")[2] for line in done.out.splitlines() if line]


WAYS = {
    "typed, with a bare quote": lambda rows: "\n".join(map("\t".join, rows)),
    "tabs": saved,
    "commas": lambda rows: saved(rows, ","),
    "semicolons": lambda rows: saved(rows, ";"),
    "tabs, all quoted": lambda rows: saved(rows, quoting=csv.QUOTE_ALL),
    "semicolons, all quoted": lambda rows: saved(rows, ";", quoting=csv.QUOTE_ALL),
    "a sep line": lambda rows: "sep=;\r\n" + saved(rows, ";"),
    "trailing separators": lambda rows: saved([[*row, "", ""] for row in rows], ","),
    "empty rows and columns": lambda rows: saved([[""] * 3, *(["", row[0], "", *row[1:]] for row in rows)], ";"),
}


@pytest.mark.parametrize("save", WAYS.values(), ids=list(WAYS))
@pytest.mark.parametrize("use", USES)
def test_the_way_of_saving_changes_nothing(use, save, tmp_path):
    assert lemmas(run(tmp_path, use, save(USES[use][1]))) == list(NEW.values())


HEADERS = {
    "another order": ("new\told\nçà\tété\n", "çà"),
    "capitals and spaces": ("Old \t NEW\nété\tçà\n", "çà"),
    "a column of notes": ("old\tnew\tnote\nété\tçà\nthé\tx\tunsure\n", "çà"),
    "no header": ("été\tçà\n", "çà"),
    "no header, and quotes that no spreadsheet adds": ('été\t"çà"\n', '"çà"'),
    "a quoted comment": ('"# old, then new",\nété,çà\n', "çà"),
}


@pytest.mark.parametrize(("text", "lemma"), HEADERS.values(), ids=list(HEADERS))
def test_the_columns_of_a_table_go_by_their_names(text, lemma, tmp_path):
    assert lemmas(run(tmp_path, "TSV table", text))[0] == lemma


def test_a_list_of_words_is_not_cut_at_commas(tmp_path):
    (tmp_path / "marks.txt").write_text(",\n1,5\n")
    (tmp_path / "r.rules").write_text('table marks from "marks.txt"\n{form:@marks}=w => {lemma:x}=w\n')
    assert lemmas(run_cli("convert", tmp_path / "r.rules", "-", stdin=TREEBANK)) == ["été", "x", '"', ";"]


FAULTS = {
    "an empty file": ("", "r.rules:1:", "its file is empty"),
    "a title": ("My table,\nold,new\na,b\n", "t.csv:1:", "start a title"),
    "a line break in a cell": ('old,new\n"a\nb",c\n', "t.csv:2:", "ends on its line"),
    "a tab in a cell": ("old,new\na,b\tc\n", "t.csv:2:", "holds a tab"),
    "a short row": ("old;new\na;b\nc\n", "t.csv:3:", "this row has 1"),
    "a long row": ("new,old\na,b,c\n", "t.csv:2:", "this row has 3"),
    "a long row among other columns": ("new,old,note\na,b,c,d\n", "t.csv:2:", "this row has 4"),
    "a name twice": ("old,new,new\na,b,c\n", "t.csv:1:", "named `new`"),
}


@pytest.mark.parametrize(("text", "place", "cause"), FAULTS.values(), ids=list(FAULTS))
def test_a_faulty_table_is_refused_at_its_row(text, place, cause, tmp_path):
    done = run(tmp_path, "CSV table", text)
    assert done.status == 2
    assert cause in done.err.partition(place)[2]
