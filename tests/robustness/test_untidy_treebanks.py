"""Stray spaces, empty columns and a spreadsheet's quotes: rules see clean values, and other lines stay as they were."""

import csv
import io
import json

import pytest

import sgp_asp
from support import run_cli

CLEAN = (
    '# text = "Cats, purr\n'
    '1\t"\t"\tPUNCT\t_\t_\t4\tpunct\t_\t_\n'
    "2\tCats\tcat\tNOUN\t_\tCase=Acc,Nom|Number=Plur\t4\tnsubj\t_\t_\n"
    "3\t,\t,\tPUNCT\t_\t_\t4\tpunct\t_\t_\n"
    "4\tpurr\tpurr\tVERB\t_\t_\t0\troot\t_\t_\n\n"
)
EDITED = CLEAN.replace("nsubj\t_\t_", "nsubj\t_\tGloss=a,b")
RULES = {
    "semgrex": '{lemma:cat; upos:NOUN; feats.Number:Plur; deprel:nsubj}=w => {misc.Gloss:"a,b"}=w',
    "depedit": "lemma=/cat/&upos=/NOUN/&morph=/.*Nom.Number=Plur/&func=/nsubj/\tnone\t#1:misc+=Gloss=a,b",
    "grew": "rule r { pattern { * -[nsubj]-> N; N [lemma=cat, upos=NOUN, Number=Plur, !Gloss] }"
    ' commands { N.Gloss = "a,b" } } strat main { Onf(r) }',
}


def on_words(change):
    return lambda text: "\n".join(change(line) if line[:1].isdigit() else line for line in text.split("\n"))


def saved(quoting):
    def save(text):
        rows = [[int(cell) if cell.isdigit() else cell for cell in line.split("\t")] for line in text.splitlines()]
        out = io.StringIO()
        csv.writer(out, delimiter="\t", quoting=quoting).writerows(row if row != [""] else [] for row in rows)
        return out.getvalue()

    return save


SPACED = {
    "a space at the end": on_words(lambda line: line + " "),
    "a no-break space at the end": on_words(lambda line: line + "\xa0"),
    "a tab at the end": on_words(lambda line: line + "\t"),
    "a space at the start": on_words(lambda line: " " + line),
    "spaces around tabs": on_words(lambda line: line.replace("\t", " \t ")),
    "a space after a bar": on_words(lambda line: line.replace("|", "| ")),
    "empty columns": on_words(lambda line: line.replace("_", "")),
    "an empty last column": on_words(lambda line: line[:-1]),
}
QUOTED = {"quotes where needed": saved(csv.QUOTE_MINIMAL), "quotes around all text": saved(csv.QUOTE_NONNUMERIC)}


def convert(dialect, text):
    return sgp_asp.convert(sgp_asp.parse_rules(RULES[dialect], dialect=dialect), text).text


@pytest.mark.parametrize("save", SPACED.values(), ids=list(SPACED))
@pytest.mark.parametrize("dialect", RULES)
def test_only_the_edited_line_is_cleaned(dialect, save):
    expected = save(CLEAN).split("\n")
    expected[2] = EDITED.split("\n")[2]
    assert convert(dialect, save(CLEAN)).split("\n") == expected


@pytest.mark.parametrize("save", QUOTED.values(), ids=list(QUOTED))
@pytest.mark.parametrize("dialect", RULES)
def test_quotes_stay_and_go_around_new_values(dialect, save):
    assert convert(dialect, save(CLEAN)) == save(CLEAN).replace(
        *(
            ('nsubj"\t"_"\t"_"', 'nsubj"\t"_"\t"Gloss=a,b"')
            if '"_"' in save(CLEAN)
            else ("j\t_\t_", 'j\t_\t"Gloss=a,b"')
        )
    )


@pytest.mark.parametrize("save", (SPACED | QUOTED).values(), ids=list(SPACED | QUOTED))
def test_search_and_apply_see_clean_values(save, tmp_path):
    assert run_cli("search", '{form:/["]/} <punct {}', "-", "--format", "count", stdin=save(CLEAN)).out == "1\n"
    (tmp_path / "ops").write_text("1\tDEL_REL\tnsubj\tCats-2\tpurr-4\n1\tINS_REL\tobj\tCats-2\tpurr-4\n")
    applied = run_cli("apply", tmp_path / "ops", "-", stdin=save(CLEAN)).out
    assert run_cli("search", "{lemma:cat} <obj {}", "-", "--format", "count", stdin=applied).out == "1\n"


MEANT = {
    "a word in quotes": ('1\t"cat"\t_\tX\t_\t_\t0\troot\t_\t_\n', "form", '"cat"'),
    "two quotes": ('1\t""\t_\tX\t_\t_\t0\troot\t_\t_\n', "form", '""'),
    "four quotes that the text has too": ('# text = """"\n1\t""""\t_\tX\t_\t_\t0\troot\t_\t_\n', "form", '""""'),
    "quoted cells under a bare comment": ('# text = "\n1\t""""\t_\t"X"\t_\t_\t0\t"root"\t_\t_\n', "form", '"'),
    "a space as a word": ("1\t \t_\tX\t_\t_\t0\troot\t_\t_ \n", "form", " "),
    "a space inside a word": ("1\t1 000\t_\tX\t_\t_\t0\troot\t_\t_ \n", "form", "1 000"),
    "a recorded space": ("1\ta\t_\tX\t_\t_\t0\troot\t_\tSpacesAfter=\xa0\n", "misc", "SpacesAfter=\xa0"),
    "a label that ends CoNLL-X": ("1\ta\t_\tX\t_\t_\t0\troot \t\n", "deprel", "root"),
}


@pytest.mark.parametrize(("text", "attribute", "value"), MEANT.values(), ids=list(MEANT))
def test_what_is_meant_stays(text, attribute, value):
    found = run_cli("search", "{}", "-", "--count-by", attribute, "--format", "jsonl", stdin=text).out
    assert json.loads(found)["values"] == {attribute: value}


def test_depedit_ignores_blanks_at_the_end_of_a_line():
    rules = sgp_asp.parse_rules(RULES["depedit"], dialect="depedit")
    assert sgp_asp.convert(rules, SPACED["a space at the end"](CLEAN), compat=True).text == EDITED


REFUSED = {
    "CoNLL-2009": ("1\ta\ta\ta\tN\tN\t_\t_\t0\t0\tROOT\tROOT\tY\ta.01\tA0\n", "CoNLL-2009"),
    "IDs as decimals": ("1.0\ta\ta\tN\tN\t_\t0\troot\t_\t_\n", "spreadsheet"),
    "quotes that do not pair up": ('"1"\t"\t_\t"N"\t_\t_\t0\t"root"\t_\t_\n', "spreadsheet"),
    "a range as a date": ("2-Jan\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n", "spreadsheet"),
    "a row of column names": ("ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n", "global.columns"),
}


@pytest.mark.parametrize(("text", "cause"), REFUSED.values(), ids=list(REFUSED))
def test_a_refusal_names_the_cause(text, cause):
    done = run_cli("search", "{}", "-", stdin=text)
    assert done.status == 2
    assert cause in done.err.partition("<stdin>:1:")[2]
