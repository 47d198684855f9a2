"""Wrong rule files: each mistake gets its code, what is underlined, and words that lead to the repair."""

import random

import pytest

from sgp_asp import dialects, limits
from sgp_asp.diagnostics import InputError, Source

EDGE = '"{}=1 >a=A {}=2"\t'
CHAIN = '"{}=1 >a=A ({}=2 >b=B {}=3)"\t'
TABLE = "table t:\n  a b\n"
MISTAKES = {
    "a bare name": ("{}=w => delete w", "R001", "w", "`{}=w`"),
    "another word for delete": ("{}=w => remove {}=w", "R001", "remove", "`delete {}=x`"),
    "another word for at": ('{}=w => split {}=w on "_" >flat {}', "R001", "on", 'at "_"'),
    "a comma between pieces": ("{}=a > {}=b => delete {}=a, {}=b", "R001", ",", "separated by `:`"),
    "a word for a relation": ("{}=a near {}=b => {upos:X}=b", "R001", "near", "expected a relation"),
    "takes without from": ("{}=a > {}=b => {}=a takes {} of {}=b", "R001", "of", "expected `from`"),
    "a bare space": ("{}=w => {lemma:$w.form $w.upos}=w", "R001", "$w.form $w.upos", '${a}" "${b}'),
    "Grew's name for a comment": ("{meta.genre:a}=w => {upos:X}=w", "R002", "meta.genre", "`comment.genre`"),
    "a basic edge removed": ("{}=a >obj {}=b => {}=a !>obj {}=b", "R020", "!", "`!>E:obj`"),
    "a token by its test": ("{}=w => {is_mwt:true}=w", "R021", "is_mwt:true", "`token {}=a . {}=b`"),
    "missing node": (CHAIN + '"{}=1 >a=A {}=2"', "R023", "{}=1 >a=A {}=2", "`3`"),
    "missing edge": (CHAIN + '"{}=1 >a=A {}=2 : {}=3"', "R023", "{}=1 >a=A {}=2 : {}=3", "2 in the search"),
    "extra node": (EDGE + '"{}=1 >a=A {}=2 >b=A {}=3"', "R010", "3", "1, 2"),
    "unknown edge": (EDGE + '"{}=1 >a=B {}=2"', "R010", "B", "names A"),
    "nameless node": (EDGE + '"{}=1 >a=A {}"', "R010", "{}", "no name"),
    "no label": (EDGE + '"{}=1 > {}=2"', "R021", ">", "no label"),
    "unknown attribute": (EDGE + '"{tga:N}=1 >a=A {}=2"', "R002", "tga", "`tag`"),
    "regex tag": (EDGE + '"{tag:/N.*/}=1 >a=A {}=2"', "R021", "tag:/N.*/", "regex"),
    "regex label": (EDGE + '"{}=1 >/a:b/=A {}=2"', "R021", ">/a:b/=A", "regex"),
    "two heads": (CHAIN + '"{}=1 >a=A ({}=2 <b=B {}=3)"', "R022", "<b=B", "one head"),
    "cycle": (CHAIN + '"{}=1 >a=A ({}=2 >b=B {}=1)"', "R022", ">b=B", "cycle"),
    "path written": (EDGE + '"{}=1 >>a {}=2"', "R020", ">>a", "cannot be written"),
    "negation written": (EDGE + '"{}=1 !>a {}=2"', "R020", "!", "conditions"),
    "half a search": ('"{}=1 >a=A"\t"{}=1 >b=A {}=2"', "R001", ">a=A", "a node must follow"),
    "half a search, spaces": ('"{}=1 >a=A" "{}=1 >b=A {}=2"', "R001", ">a=A", "a node must follow"),
    "no rewrite": ("{}=1 >a {}=2", "R003", "{}=1 >a {}=2", "tab"),
    "empty rewrite": ("{}=1 =>", "R003", "=>", "no rewrite"),
    "thin arrow": ("{}=1 -> {tag:N}=1", "R001", ">", "`=>`"),
    "the paper's arrow": ("“{}=1” → “{tag:N}=1”", "R001", "→", "`=>`"),
    "head written": ("{}=1 => {head:2}=1", "R021", "head:2", "draw an edge"),
    "written twice": ("{}=1 => {tag:A}=1 : {xpos:B}=1", "R021", "xpos:B", "twice"),
    "label twice": ("{}=1 > {}=2 => {}=1 >a {deprel:b}=2", "R022", ">a", "twice"),
    "optional node written": ("{}=1 ?>a {}=2 => {tag:N}=2", "R011", "2", "every match"),
    "optional label written": ("{}=1 ?>a=A {} => {tag:$A}=1", "R011", "tag:$A", "every match"),
    "unbound variable": ("{lemma:$stem}=1 => {form:$stme}=1", "R012", "form:$stme", "$stem"),
    "numbered group": ("{form:/(.)(.+)/}=1 => {lemma:$2}=1", "R012", "lemma:$2", "(?<stem>.+)"),
    "numbered group or node": ("{form:/(.+)s/}=1 => {lemma:$1}=1", "R012", "lemma:$1", "(?<stem>.+)"),
    "a tab in a value": ('{}=1 => {lemma:"a\tb"}=1', "R021", 'lemma:"a\tb"', "another column"),
    "a tab in a tag": ('{}=1 => {tag:"a\tb"}=1', "R021", 'tag:"a\tb"', "another column"),
    "a list of features": ("{}=1 => {feats:A=b|C=d}=1", "R021", "feats:A=b|C=d", "each key"),
    "an escaped quote": ('{form:"\\""}=1 => {tag:Q}=1', "R001", '"', '`/"/`'),
    "aligned": ("{}=1 @ {} => {tag:N}=1", "R006", "@", "search"),
    "early where": ("{}=1 where a = b => {tag:N}=1", "R001", "where", "comes last"),
    "unknown table": (TABLE + "{}=1 => {}=1 where tt(a, b)", "R030", "tt", "`t`"),
    "unknown list": ("{tag:@nouns}=1 => {tag:N}=1", "R030", "nouns", "table nouns:"),
    "wrong width": (TABLE + "{}=1 => {}=1 where t($a)", "R031", "t($a)", "2 columns"),
    "ragged table": (TABLE + "  c\n{}=1 => {}=1 where t(a, b)", "R031", "  c", "this row has 1"),
    "empty table": ("table t:", "R031", "table t:", "no rows"),
    "table twice": (TABLE + TABLE, "R030", "table t:", "two tables"),
    "missing table file": ("table t from nowhere.tsv", "F001", "nowhere.tsv", "cannot read"),
    "name twice": ("rule a: {}=1 => {}=1\nrule a: {}=2 => {}=2", "R040", "a", "two rules"),
    "misspelt keyword": ("stgae one", "R001", "stgae", "`stage`"),
    "bad stage": ("stage one repeat 0", "R001", "stage one repeat 0", "repeat 10"),
    "missing include": ("include nowhere.rules", "F001", "nowhere.rules", "cannot read"),
    "missing builtin": ("include builtin:ud-v1-v2", "U001", "builtin:ud-v1-v2", "ud-v1-to-v2"),
}


def problems(text, name="test.rules"):
    with pytest.raises(InputError) as refused:
        dialects.lower(Source(str(name), text), "semgrex")
    return refused.value.diagnostics


@pytest.mark.parametrize(("text", "code", "underlined", "words"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistake(text, code, underlined, words):
    (problem,) = problems(text)
    place = problem.place
    assert (problem.code, place.line_text[place.column - 1 :][: place.width]) == (code, underlined)
    assert words in f"{problem.message} {problem.hint}"


def test_all_mistakes_are_reported_in_the_order_of_their_lines():
    text = "{lema:a}=1 => {}=1\n{}=1 => {tag:N}=1\nstage\n{lema:a}=1 => {}=1\ntable t:\n{}=1 => {}=2"
    assert [problem.place.line for problem in problems(text)] == [1, 3, 4, 5, 6]


def test_includes_cannot_go_in_a_circle_or_too_deep(tmp_path):
    for name, other in ["ab", "bc", "ca"]:
        (tmp_path / name).write_text(f"include {other}")
    assert "includes itself" in problems("include b", tmp_path / "a")[0].message
    with limits.applied(limits.Limits(include_depth=1)):
        assert "--max-include-depth" in problems("include b", tmp_path / "a")[0].hint


def test_damaged_rules_load_or_get_a_located_error():
    rng = random.Random(4)
    texts = [path.read_text(encoding="utf-8") for name, path in dialects.builtin_files().items() if name != "fr-parse"]
    entries = [block for text in texts for block in text.split("\n\n")] + [text for text, *_ in MISTAKES.values()]
    entries = ["\n".join(line for line in entry.split("\n") if line[:1] != "#") for entry in entries]
    refused = 0
    for _ in range(3000):
        text = rng.choice(entries)
        at = rng.randrange(len(text) + 1)
        text = (
            text[:at]
            + rng.choice(["", *'{}()[]/\\"!?|&:;=$@~#,.<>\t\n 1', "where ", "nearest "])
            + text[at + rng.randrange(3) :]
        )
        try:
            dialects.lower(Source("test.rules", text), "semgrex")
        except InputError as problem:
            refused += 1
            assert all(found.place.line for found in problem.diagnostics), text
    assert 0 < refused < 3000
