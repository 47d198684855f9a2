"""What rules in the Semgrex dialect do to a sentence."""

import pytest

from sgp_asp import dialects
from sgp_asp.diagnostics import InputError, Source
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.actions.trees import Attach, Retag
from sgp_asp.ir.values import Text
from sgp_asp.treebank.reader import text_batches
from support import brief, conllu


def load(text, name="test.rules"):
    return dialects.lower(Source(str(name), text), "semgrex")


def convert(rule_set, text):
    job = Job(rule_set, Options())
    return "".join(job(batch).text for batch in text_batches(text))


CLAUSE = "a/N/2/subj b/V/0/root c/P/2/prep d/N/3/pobj"
RELABELLED = "a/N/2/nsubj b/V/0/root c/P/2/prep d/N/3/pobj"
SPELLINGS = {
    "original": '"{}=1 >subj=A {}=2"\t"{}=1 >nsubj=A {}=2"',
    "no quotes": "{}=1 >subj=A {}=2\t{}=1 >nsubj=A {}=2",
    "third field": '"{}=1 >subj=A {}=2"\t"{}=1 >nsubj=A {}=2"\tsee {p. 3 => 4',
    "spaces": '"{}=1 >subj=A {}=2"   "{}=1 >nsubj=A {}=2"',
    "spaces, no quotes": "({}=1 >subj=A {}=2) ({}=1 >nsubj=A {}=2)",
    "curly quotes": "“{}=1 >subj=A {}=2”\t“{}=1 >nsubj=A {}=2”",
    "inner quotes": '"{tag:"V"}=1 >"subj"=A {}=2"\t"{}=1 >nsubj=A {}=2"',
    "indented, with comments": '# a\n\n\t"{}=1 >subj=A {}=2"\t\t"{}=1 >nsubj=A {}=2" # b\n  # c',
    "arrow": "{}=1 >subj {}=2 => {}=2 <nsubj {}=1",
    "arrow between tabs": "{}=1\t>subj {}=2\t=>\t{}=1 >nsubj {}=2",
    "arrow after a tab": "{}=1\t>subj\t{}=2 => {}=1 >nsubj {}=2",
    "arrow, no spaces": "{}=1>subj{}=2=>{}=1>nsubj{}=2",
    "arrow on the next line": "{}=1 >subj {}=2\n=> {}=1 >nsubj {}=2",
    "named": "rule subject: {}=1 >subj {}=2 => {}=1 >nsubj {}=2",
    "several lines": "rule subject: # why\n  {}=1 # head\n\n# note\n\t>subj\t{}=2\n  => {}=1 >nsubj {}=2\n",
    "label as an attribute": "{deprel:subj}=1 => {deprel:nsubj}=1",
    "table after its use": "{}=1 >$a {}=2 => {}=1 >$b {}=2 where t($a, $b)\ntable t:\n  s|subj nsubj # N:1",
    "table with a tab rule": "table t:\n  subj nsubj\n{}=1 >=A {}=2\t{}=1 >$b=A {}=2\twhere t($A, $b)",
    "chained tables": "table t:\n subj x\n x nsubj\n{}=1 >$a {}=2 => {}=1 >$c {}=2 where t($a, $b), t($b, $c)",
    "negated lookup": "table t:\n prep 1\n pobj 2\n{}=1 >$a {}=2 => {}=1 >nsubj {}=2 where !t($a, _)",
    "constant key": "table t:\n en nsubj\n fr suj\n{}=1 >subj {}=2 => {}=1 >$b {}=2 where t(en, $b)",
    "table as a list": "table t:\n subj\n obj\n{}=1 >@t {}=2 => {}=1 >nsubj {}=2",
    "joined": "{}=1 >subj=A {}=2 => {}=1 >n$A {}=2",
    "regex group": "{}=1 >/s(?<rest>.*)j/ {}=2 => {}=1 >ns${rest}j {}=2",
    "label of either branch": "{}=1 [>subj=A {}=2 | >obj=A {}=2] => {}=1 >n$A {}=2",
    "context": '"{$}=1 >subj=A {}=2 !>obj {} . {}=3"\t"{}=1 >nsubj=A {}=2"',
}
CHANGES = {
    # With n on c, p has no word left and is missing. With p on c, the nearest other word is d.
    "nearest passes over an optional word": (
        "unordered {form:b}=v ?>prep {}=p nearest .. {}=n => {tag:X}=n",
        "a/N/2/subj b/V/0/root c/X/2/prep d/X/3/pobj",
    ),
    "inverted at the root": ('"{}=1 >subj=A {}=2"\t"{}=1 <of=A {}=2"', "a/N/0/root b/V/1/of c/P/2/prep d/N/3/pobj"),
    "only what changes": (
        "{}=1 >prep ({}=2 >pobj {}=3) => {}=3 >case {}=2",
        "a/N/2/subj b/V/0/root c/P/4/case d/N/2/prep",
    ),
    "over a path": ("{$}=1 >>pobj {}=2 => {}=2 >up {}=1", "a/N/2/subj b/V/4/up c/P/2/prep d/N/0/root"),
    "two pieces": (
        "{}=1 >subj {}=2 >prep ({}=3 >pobj=B {}=4) => {}=2 >=B {}=4 : {tag:X}=3",
        "a/N/2/subj b/V/0/root c/X/2/prep d/N/1/pobj",
    ),
    "an unnamed word's label": (
        "{}=1 >subj {}=2 >prep ({} >=A {}) => {}=1 >=A {}=2",
        "a/N/2/pobj b/V/0/root c/P/2/prep d/N/3/pobj",
    ),
    "the root's label": ("{$}=1 => {deprel:top}=1", "a/N/2/subj b/V/0/top c/P/2/prep d/N/3/pobj"),
    "a new top found by order": ("{form:b}=1 . {}=2 => {}=2 >x {}=1", "a/N/2/subj b/V/3/x c/P/0/root d/N/3/pobj"),
    "a top that was not below": ("{form:a}=1 .. {form:c}=2 => {}=2 >x {}=1", CLAUSE.replace("2/subj", "3/x")),
    "the highest place is taken": (
        "{}=1 << {tag:P}=2 << {}=3 => {}=1 >a {}=2 >b {}=3",
        "a/N/2/subj b/V/4/b c/P/4/a d/N/0/root",
    ),
    "a choice at the last word": ("{}=1 [>pobj {} | >obj {}] => {tag:Q}=1", CLAUSE.replace("P", "Q")),
    "a negated choice": ("{tag:P}=1 ![>pobj {} | >obj {}] => {tag:Q}=1", CLAUSE),
    "order after a choice": ("{}=1 [>prep {} | >obj {}] >subj {} => {tag:Q}=1", CLAUSE),
    "order after a branch with no edge": (
        "{}=1 [>prep {} | . {}] >subj {} => {tag:Q}=1",
        CLAUSE.replace("V", "Q"),
    ),
    "a space between variables": ('{$; form:$a}=1 . {}=2 => {tag:$a" "$2.tag}=1', CLAUSE.replace("V", "b P")),
    "a label needs its parts": ("{}=1 >subj {}=2 => {}=1 >subj:$2.Case {}=2", CLAUSE),
    "one stage": ("{tag:P}=1 => {tag:Q}=1\n{tag:Q}=1 => {tag:R}=1", CLAUSE.replace("P", "Q")),
    "two stages": ("{tag:P}=1 => {tag:Q}=1\nstage b\n{tag:Q}=1 => {tag:R}=1", CLAUSE.replace("P", "R")),
    "repeated": (
        "stage a repeat\n{tag:V}=1 > {}=2 => {tag:V}=2",
        "a/V/2/subj b/V/0/root c/V/2/prep d/V/3/pobj",
    ),
}
WORDS = "1\tthe\tthe\tDET\tDT\tCase=Acc\t2\tdet\t_\tA=1\n2\tcats\tcat\tNOUN\tNNS\tNumber=Plur\t0\troot\t_\t_\n\n"
COLUMNS = {
    "{form:a; lemma:b; upos:C; pos:D}": "a b C D Case=Acc _ A=1",
    "{tag:T}": "the the DET T Case=Acc _ A=1",
    "{Number:$n.Number; Animacy:Hum}": "the the DET DT Animacy=Hum|Case=Acc|Number=Plur _ A=1",
    "{Case:_; misc.A:_; lemma:_}": "the _ DET DT _ _ _",
    "{Case:$n.Case}": "the the DET DT _ _ A=1",
    "{feats:$n.feats; deps:2:det}": "the the DET DT Number=Plur 2:det A=1",
    "{misc:{Head:$n.form; Stem:$stem}}": "the the DET DT Case=Acc _ A=1|Head=cats|Stem=cat",
    '{lemma:"a; $b/c"}': "the a; $b/c DET DT Case=Acc _ A=1",
}


@pytest.mark.parametrize("rules", SPELLINGS.values(), ids=list(SPELLINGS))
def test_ways_to_write_one_rule(rules):
    rule_set = load(rules)
    assert brief(convert(rule_set, conllu(CLAUSE))) == RELABELLED
    assert not rule_set.warnings


@pytest.mark.parametrize(("rules", "expected"), CHANGES.values(), ids=list(CHANGES))
def test_changes(rules, expected):
    assert brief(convert(load(rules), conllu(CLAUSE))) == expected


@pytest.mark.parametrize(("written", "expected"), COLUMNS.items(), ids=list(COLUMNS))
def test_any_column_can_be_written(written, expected):
    rule_set = load(f"{{form:/(?<stem>.*)s/}}=n >det {{}}=d => {written}=d")
    fields = convert(rule_set, WORDS).split("\n")[0].split("\t")
    assert " ".join(fields[1:6] + fields[8:]) == expected


@pytest.mark.parametrize("key", ["word", "lemma", "pos"])
def test_an_original_rule_writes_only_the_tag(key):
    rule_set = load(f'"{{tag:DT}}=1"\t"{{{key}:x}}=1"')
    assert convert(rule_set, WORDS) == WORDS
    assert [warning.code for warning in rule_set.warnings] == ["R051"]


def test_what_the_search_states_is_not_written():
    rule_set = load('"{tag:V;lemma:be}=1 >a=A {}=2 >b=B {}=3"\t"{tag:V;lemma:be}=1 >a=A {tag:N}=2 >c=B {}=3"')
    (rule,) = rule_set.rules
    assert set(rule.actions) == {Retag("2", Text("N")), Attach("3", "1", Text("c"))}
    assert set(rule.restated) == {Retag("1", Text("V")), Attach("2", "1", Text("a"))}
    assert sorted(action.span.text for action in rule.actions) == [">c=B", "tag:N"]
    assert not rule_set.warnings


TABLE_FILES = {
    "t.tsv": "# a comment\nold\tnew\n\n#\thash\nsubj\tnsubj\n",
    "t.csv": 'old, new\r\n",",comma\r\n"subj",nsubj\r\n',
}


@pytest.mark.parametrize(("name", "text"), TABLE_FILES.items(), ids=list(TABLE_FILES))
def test_a_table_from_a_file(name, text, tmp_path):
    (tmp_path / name).write_text(text, encoding="utf-8")
    rules = f'table t (old, new) from "{name}"\n{{}}=1 >$a {{}}=2 => {{}}=1 >$b {{}}=2 where t($a, $b)'
    rule_set = load(rules, tmp_path / "main.rules")
    assert brief(convert(rule_set, conllu(CLAUSE))) == RELABELLED
    assert len(rule_set.rules[0].pattern.conditions[-1].table.rows) == 2


def test_an_include_is_read_in_place_and_keeps_its_stages_to_itself(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/tags.rules").write_text("table tags:\n P\n")
    (tmp_path / "parts/b.rules").write_text(
        "include tags.rules\nstage own repeat 3\nrule b: {tag:@tags}=1 => {tag:Q}=1"
    )
    text = 'include parts/tags.rules\nrule a: {}=1 => {}=1\ninclude "parts/b.rules"\nrule c: {tag:Q}=1 => {tag:R}=1'
    rule_set = load(text, tmp_path / "main.rules")
    stages = [([rule.title for rule in stage.rules], stage.limit) for stage in rule_set.strategy.steps]
    assert stages == [(["rule 1 (a)"], None), (["rule 2 (b)"], 3), (["rule 3 (c)"], None)]
    assert brief(convert(rule_set, conllu(CLAUSE))) == CLAUSE.replace("P", "R")


def test_a_file_can_be_included_again_in_a_later_stage(tmp_path):
    (tmp_path / "grow.rules").write_text("table t:\n b\nrule grow: {$; form:$f}=1 => {form:${f}x}=1")
    rule_set = load("include grow.rules\ninclude grow.rules\nstage again\ninclude grow.rules", tmp_path / "main.rules")
    assert brief(convert(rule_set, conllu(CLAUSE))) == CLAUSE.replace(" b/", " bxx/")


def test_a_search_for_an_underscore_is_warned_of():
    (warning,) = load("{Case:_}=1 => {Case:Nom}=1").warnings
    assert "`Case!:__`" in warning.hint


def test_a_comparison_with_an_underscore_is_warned_of():
    (warning,) = load("{}=1 => {Case:Nom}=1 where $1.lemma = _").warnings
    assert "`lemma!:__`" in warning.hint
    assert not load("{}=1 => {Case:Nom}=1 where $1.form = _, $1.lemma != _").warnings


QUOTED = {
    "written": ('{form:$a}=1 => {form:"${a} b"}=1', ["R054"]),
    "an attribute": ('{}=1 > {}=2 => {}=1 >"obl:$2.lemma" {}=2', ["R054"]),
    "searched": ('{form:$a}=1 > {form:"$a"} => {tag:X}=1', ["R054"]),
    "compared": ('{form:$a}=1 => {tag:X}=1 where $1.lemma = "$a"', ["R054"]),
    "a price": ('{}=1 => {form:"$1"}=1', []),
    "not bound": ('{form:$a}=1 => {form:"$b"}=1', []),
}


@pytest.mark.parametrize(("rule", "codes"), QUOTED.values(), ids=list(QUOTED))
def test_a_variable_in_quotes_is_warned_of(rule, codes):
    assert [warning.code for warning in load(rule).warnings] == codes


@pytest.mark.parametrize("form", ["250", "+250.5", "250.", "inf", "Infinity", "1_000", "1e3", "\u0662\u0665\u0660"])
def test_only_decimal_numerals_are_numbers(form):
    result = convert(load("{}=1 => {tag:BIG}=1 where $1.form > 100"), conllu(f"{form}/N/0/root"))
    assert ("BIG" in result) == ("250" in form)


def test_a_misspelt_key_is_warned_of():
    (warning,) = load("table t:\n a b\n{}=1 >$old {}=2 => {}=1 >$new {}=2 where t($odl, $new)").warnings
    assert "`$odl`" in warning.message


def test_a_stage_that_never_settles_names_its_rule():
    rule_set = load("stage grow repeat 5\nrule longer: {$; form:$f}=1 => {form:${f}x}=1")
    with pytest.raises(InputError, match="longer"):
        convert(rule_set, conllu(CLAUSE))
