"""Rules that add, delete, move and regroup words, take dependents along, and edit enhanced edges."""

from pathlib import Path

import pytest

import sgp_asp
from sgp_asp.proofs import conflicts
from support import conllu, exported, run_cli


def sentence(short, text=None):
    """`1-2:du de/0/root le/1/det~`: a range line, words as form/head/label[/DEPS], and `~` for SpaceAfter=No."""
    lines, count = [f"# text = {text}"] if text else [], 0
    for word in short.split():
        misc, word = "SpaceAfter=No" if word.endswith("~") else "_", word.removesuffix("~")
        if "/" not in word:
            lines.append("\t".join([*word.split(":"), *"_______", misc]))
            continue
        form, head, label, deps = (*word.split("/"), "_")[:4]
        count += head != "."
        own, head = (f"{count}.1", "_") if head == "." else (str(count), head)
        lines.append("\t".join([own, form, *"____", head, label, deps, misc]))
    return "\n".join(lines) + "\n\n"


DU = "{form:du}=p >obj {}=n => token {form:de}=p . +{form:le}=d : {}=n >det {}=d"
AT = '{}=w => split {}=w at "_" >fixed {}'
EDITS = {
    "a word before another": (
        "{form:chat}=n => {}=n >det +{form:le}=d : {}=n - {}=d",
        ("chat/2/nsubj dort/0/root~ ./2/punct", "chat dort."),
        ("le/2/det chat/3/nsubj dort/0/root~ ./3/punct", "le chat dort."),
    ),
    "a word before punctuation takes over the glue": (
        "{form:dort}=v => {}=v . (+{form:bien} <advmod {}=v)",
        ("dort/0/root~ ./1/punct", "dort."),
        ("dort/0/root bien/1/advmod~ ./1/punct", "dort bien."),
    ),
    "a new top": (
        "{form:a}=w => +{form:est}=v >pred {}=w : {}=v . {}=w",
        ("a/0/root b/1/x", "a b"),
        ("est/0/root a/1/pred b/2/x", "est a b"),
    ),
    "deleting hands dependents to the head": (
        "{form:b}=x => delete {}=x",
        ("a/0/root/0:root b/1/x/1:x c/2/y/2:y|2:z", "a b c"),
        ("a/0/root/0:root c/1/y/1:y|1:z", "a c"),
    ),
    "deleting a comma leaves a space": (
        '{form:","}=x => delete {}=x',
        ("a/0/root~ ,/3/punct c/1/y", "a, c"),
        ("a/0/root c/1/y", "a c"),
    ),
    "deleting the root": (
        "{$}=x => delete {}=x",
        ("a/2/x b/0/root c/2/y", "a b c"),
        ("a/0/root c/1/y", "a c"),
    ),
    "a deleted word's heir": (
        "{form:b}=x >y {}=c => delete {}=x : {}=c takes {} from {}=x",
        ("a/2/x b/0/root c/2/y", "a b c"),
        ("a/2/x c/0/root", "a c"),
    ),
    "a word in place of another": (
        "{form:b}=x => delete {}=x : +{form:n}=n . {}=x takes {} from {}=x",
        ("a/2/x b/0/root c/2/y", "a b c"),
        ("a/2/x n/0/root c/2/y", "a n c"),
    ),
    "a multiword token": (
        DU,
        ("du/0/root pain/1/obj", "du pain"),
        ("1-2:du de/0/root le/3/det pain/1/obj", "du pain"),
    ),
    "a token takes over the glue": (
        DU,
        ("pain/2/obj du/0/root~ ./2/punct", "pain du."),
        ("pain/2/obj 2-3:du~ de/0/root le/1/det ./2/punct", "pain du."),
    ),
    "a token of old words": (
        "{form:do}=a . {}=b => token {}=a . {}=b",
        ("do/0/root~ n't/1/neg go/1/x", "don't go"),
        ("1-2:don't do/0/root n't/1/neg go/1/x", "don't go"),
    ),
    "a token is dissolved": (
        "{is_first_mwt:true}=a => {mwt_text:_}=a",
        ("1-2:don't do/0/root n't/1/neg 3-4:du~ de/1/x le/1/x ./1/x", "don't du."),
        ("do/0/root~ n't/1/neg de/1/x le/1/x~ ./1/x", "don't de le."),
    ),
    "a token that loses a word": (
        "{form:n't}=x => delete {}=x",
        ("1-2:don't do/0/root n't/1/neg go/1/x", "don't go"),
        ("do/0/root go/1/x", "do go"),
    ),
    "parts that spell the word": (
        "{form:cannot}=w => split {form:can}=w . (+{form:not} <neg {}=w)",
        ("cannot/0/root go/1/x", "cannot go"),
        ("can/0/root~ not/1/neg go/1/x", "cannot go"),
    ),
    "as many parts as there are": (
        AT,
        ("a_b_c/2/x d_e/0/root~ _/2/x", "a_b_c d_e_"),
        ("a/4/x b/1/fixed c/1/fixed d/0/root e/4/fixed~ _/4/x", "a b c d e_"),
    ),
    "a separator of no width": (
        "{}=w => split {}=w at /(?<=')_?/ >fixed {}",
        ("l'eau/0/root", "l'eau"),
        ("l'/0/root~ eau/1/fixed", "l'eau"),
    ),
    "merging under the higher word": (
        "{form:a}=a . {}=b => merge {}=a . {}=b",
        ("a/2/x~ b/3/y~ c/0/root d/2/z", "abc d"),
        ("ab/2/y~ c/0/root d/1/z", "abc d"),
    ),
    "merging a token gives its form": (
        "{form:de}=a . {}=b => merge {}=a . {}=b",
        ("1-2:du de/3/case le/3/det pain/0/root", "du pain"),
        ("du/2/case pain/0/root", "du pain"),
    ),
    "moving": (
        "{form:a}=a >y {}=c => {}=a - {}=c",
        ("a/0/root b/3/x c/1/y~ ./1/punct", "a b c."),
        ("c/2/y a/0/root b/1/x~ ./2/punct", "c a b."),
    ),
    "a word that is moved to where it was stays in its token": (
        "{form:de}=a .. {form:le}=b => {}=a . {}=b",
        ("1-2:du de/0/root le/1/x", "du"),
        ("1-2:du de/0/root le/1/x", "du"),
    ),
    "a word between those of a new token joins it": (
        "{form:a}=a . {}=b => token {}=a . {}=b\n{form:a}=a => {}=a . (+{form:n} <x {}=a)",
        ("a/0/root b/1/x", "a b"),
        ("1-3:ab a/0/root n/1/x b/1/x", "ab"),
    ),
    "a token with its own form does not rename the one around it": (
        "{form:c}=w => token {mwt_text:cs}=w . (+{form:s} <x {}=w)",
        ("1-3:abc a/0/root b/1/x c/1/x", "abc"),
        ("1-2:ab~ a/0/root b/1/x 3-4:cs c/1/x s/3/x", "abcs"),
    ),
    "dissolving a token spares a new one": (
        "{form:b}=w => {mwt_text:_}=w\n{form:b}=b . {}=c => token {}=b . {}=c",
        ("1-2:du a/0/root b/1/x c/1/x", "du c"),
        ("a/0/root 2-3:bc b/1/x c/1/x", "a bc"),
    ),
    "a repeated enhanced edge writes nothing": (
        "{}=h >E:x {}=d => {}=h >E:x {form:B}=d\n{}=h >x {}=d => {}=h >y {}=d",
        ("a/0/root/0:root b/1/x/1:x", None),
        ("a/0/root/0:root B/1/y/1:y", None),
    ),
    "a swap takes dependents along": (
        "{}=p >pobj {}=n => {}=n >case {}=p takes {deprel!:fixed} from {}=p",
        ("just/2/advmod out/0/root of/2/fixed town/2/pobj", None),
        ("just/4/advmod out/4/case of/2/fixed town/0/root", None),
    ),
    "what is taken along keeps the label that another rule gives it": (
        "{}=p >pobj {}=n => {}=n >case {}=p takes {} from {}=p\n{}=h >mod {}=d => {}=h >advmod {}=d",
        ("just/2/mod in/0/root town/2/pobj", None),
        ("just/3/advmod in/3/case town/0/root", None),
    ),
    "enhanced edges come and go": (
        "{}=v >nsubj {}=s >xcomp {}=x => {}=x >E:nsubj {}=s : {}=v !>E:__ {}=x : {}=v >ccomp@enhanced {}=x",
        ("I/2/nsubj/2:nsubj want/0/root/0:root go/2/xcomp/2:xcomp", None),
        ("I/2/nsubj/2:nsubj|3:nsubj want/0/root/0:root go/2/xcomp/2:ccomp", None),
    ),
    "a SUD label stays basic": ("{}=h >x {}=d => {}=h >mod@x {}=d", ("a/0/r b/1/x", None), ("a/0/r b/1/mod@x", None)),
    "an empty node": (
        "{$}=v >x {}=b => {}=v . +{empty:true; form:e}=e : {}=v >E:conj ({}=e >E:obj {}=b)",
        ("a/0/root/0:root b/1/x/1:x", "a b"),
        ("a/0/root/0:root e/./_/1:conj b/1/x/1:x|1.1:obj", "a b"),
    ),
    "an empty node is renumbered": (
        "{form:a}=x => delete {}=x",
        ("a/2/x/2:x b/0/root/0:root e/./_/2:conj c/2/y/2.1:y", None),
        ("b/0/root/0:root e/./_/1:conj c/1/y/1.1:y", None),
    ),
    "an exception above a default": (
        "stage s ordered\n{}=h >x {form:b}=d => {}=h >x {}=d\n{}=h >x {}=d => {}=h >y {}=d",
        ("a/0/root b/1/x c/1/x", None),
        ("a/0/root b/1/x c/1/y", None),
    ),
    "an ordered stage keeps a value that is repeated": (
        "stage s ordered\n{form:b}=w => {form:b}=w\n{}=w => {form:z}=w",
        ("a/0/root b/1/x", None),
        ("z/0/root b/1/x", None),
    ),
}


@pytest.mark.parametrize(("rules", "before", "after"), EDITS.values(), ids=list(EDITS))
def test_the_result(rules, before, after):
    done = sgp_asp.convert(rules + "\n", sentence(*before))
    assert (done.text, list(done.conflicts)) == (sentence(*after), [])


ABC = "a/0/root b/1/x c/2/y"
CONFLICTS = {
    "deleting a word that another rule writes": (
        "{form:b}=w => {form:B}=w\n{form:b}=w => delete {}=w",
        "a/0/root B/1/x c/2/y",
        "word",
        "it deletes word 2 `b`, and rule 1 needs it",
    ),
    "two new words in one place": (
        "{form:c}=w => {}=w . (+{form:d} <z {}=w)\n{form:c}=w => {}=w . (+{form:e} <z {}=w)",
        f"{ABC} d/3/z",
        "attribute",
        "it gives the new word after word 3 `c` form `e`, and rule 1 gives it form `d`",
    ),
    "a word and an empty node in one place": (
        "{form:c}=w => {}=w . (+{form:d} <z {}=w)\n{form:c}=w => {}=w . +{empty:true; form:d}=e : {}=w >E:z {}=e",
        f"{ABC} d/3/z",
        "word",
        "it fills the place after word 3 `c` with an empty node, and rule 1 fills it with a new word",
    ),
    "moving an anchor": (
        "{form:c}=w => {}=w . (+{form:d} <z {}=w)\n{form:a}=a .. {form:c}=c => {}=a . {}=c",
        f"{ABC} d/3/z",
        "word",
        "it puts word 3 `c` after word 1 `a`, and rule 1 needs it where it is",
    ),
    "a token of a word that is merged": (
        "{form:b}=b . {}=c => merge {form:bc}=b . {}=c\n{form:a}=a . {}=b => token {}=a . {}=b",
        "a/0/root bc/1/x",
        "word",
        "it puts word 2 `b` in a token that starts at word 1, and rule 1 merges it with its neighbour",
    ),
    "the last word": ("{}=w => delete {}=w", "c/0/root", "word", "the sentence would have no word left"),
    "an enhanced edge": (
        "{}=h >y {}=d => {}=h >E:z {}=d\n{}=h >y {}=d => {}=h !>E:z {}=d",
        f"{ABC}/2:z",
        "enhanced",
        "it denies word 3 `c` the enhanced edge `z` from word 2, and rule 1 gives it the enhanced edge `z` from word 2",
    ),
    "two matches of one rule in an ordered stage": (
        "stage s ordered\n{}=h >> {form:c}=d => {}=h >z {}=d",
        "a/0/root b/1/x c/1/z",
        "attachment",
        "it gives word 3 `c` head 2 and label `z`, and rule 1 gives it head 1 and label `z`",
    ),
}


@pytest.mark.parametrize(("rules", "after", "kind", "detail"), CONFLICTS.values(), ids=list(CONFLICTS))
def test_edits_conflict(rules, after, kind, detail):
    done = sgp_asp.convert(rules + "\n", sentence(ABC))
    assert (done.text, [(each.kind, each.detail) for each in done.conflicts]) == (sentence(after), [(kind, detail)])


def test_check_finds_that_a_word_and_an_empty_node_want_one_place():
    found = sgp_asp.check(CONFLICTS["a word and an empty node in one place"][0] + "\n")
    assert [(each.rules, each.kind) for each in found.conflicts] == [([1, 2], "word")]


def test_two_forms_for_one_token_conflict_on_whichever_words_they_are_written():
    rules = "{form:a}=w => {mwt_text:x}=w\n{form:b}=w => {mwt_text:y}=w\n"
    done = sgp_asp.convert(rules, sentence("1-2:ab a/0/root b/1/x"))
    assert (done.text, [each.rule for each in done.conflicts]) == (sentence("1-2:x a/0/root b/1/x"), [2])


BESIDE_A_CUT = {
    "a form": ("{form:a_b}=w => {form:z}=w", "z/0/root~ c/1/x", "gives it a form"),
    "a merge": ("{form:a_b}=w . {}=c => merge {}=w . {}=c", "a_bc/0/root", "merges it with its neighbour"),
}


@pytest.mark.parametrize(("rule", "after", "detail"), BESIDE_A_CUT.values(), ids=list(BESIDE_A_CUT))
def test_a_word_that_is_cut_gets_no_other_form(rule, after, detail):
    done = sgp_asp.convert(f"{rule}\n{AT}\n", sentence("a_b/0/root~ c/1/x"))
    assert (done.text, [each.detail.endswith(detail) for each in done.conflicts]) == (sentence(after), [True])
    assert (1, 2) in [each.rules for each in conflicts.check(sgp_asp.parse_rules(f"{rule}\n{AT}\n")).conflicts]


def test_a_written_lemma_is_not_cut():
    done = sgp_asp.convert('{}=w => split {lemma:z}=w at "_" >fixed {}\n', conllu("a_b/X/0/root"))
    assert [word["lemma"] for word in done.token_lists()[0]] == ["z", "b"]


EXPORTED = {name: (rules, sentence(*before)) for name, (rules, before, _) in EDITS.items()}
EXPORTED |= {name: (rules, sentence(ABC)) for name, (rules, *_) in CONFLICTS.items()}


@pytest.mark.parametrize(("rules", "treebank"), EXPORTED.values(), ids=list(EXPORTED))
def test_the_tuned_and_the_readable_programs_show_the_same_operations(rules, treebank, write):
    assert run_cli("export", write("r.rules", rules + "\n"), write("in.conllu", treebank), "-o", "out").status == 0
    assert exported.both_forms(Path("out"))


MISTAKES = {
    "no place": ("{}=a => {}=a >x +{form:b}", "R024", "no place"),
    "no form": ("{}=a => {}=a . (+{} <x {}=a)", "R024", "no form"),
    "no head": ("{}=a => {}=a . +{form:b}", "R022", "no head"),
    "a name in use": ("{}=a => {}=a . +{form:b}=a", "R010", "is taken"),
    "two words in one place": ("{}=a > {}=b > {}=c => {}=a . {}=b : {}=a . {}=c", "R024", "one place"),
    "a circle": ("{}=a > {}=b => {}=a . {}=b . {}=a", "R024", "circle"),
    "merging distant words": ("{}=a > {}=b => merge {}=a . {}=b", "R025", "neighbours"),
    "a token of one word": ("{}=a => token {}=a", "R025", "two or more"),
    "a split with no edge": ('{}=a => split {}=a at "_"', "R025", "one edge"),
    "a separator with no split": ('{}=a => {}=a at "_"', "R025", "must stand before"),
    "deleting a phrase": ("{}=a > {}=b => delete {}=a > {}=b", "R025", "one node"),
    "an edit in a search": ("{}=a : delete {}=b => {}=a", "R001", "cannot stand in a search"),
    "removing a basic edge": ("{}=a > {}=b => {}=a !>x {}=b", "R020", "conditions"),
    "a forbid with no message": ("forbid x: {}=a", "R001", "how `forbid` is written"),
}


@pytest.mark.parametrize(("rule", "code", "words"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistakes_are_named(rule, code, words):
    with pytest.raises(sgp_asp.InputError) as raised:
        sgp_asp.parse_rules(rule + "\n")
    (problem,) = raised.value.diagnostics
    assert (problem.code, problem.place.line, words in problem.message) == (code, 1, True), problem.message


GROWING = {
    "words that double": "{}=w => {}=w . (+{form:n} <x {}=w)",
    "a form that doubles": "{}=w => {form:$w.form$w.form}=w",
}


@pytest.mark.parametrize("rule", GROWING.values(), ids=list(GROWING))
def test_a_stage_that_keeps_adding_is_stopped(rule):
    with pytest.raises(sgp_asp.InputError, match=r"X001.*rule 1 never stops changing sentence 1.*grown"):
        sgp_asp.convert(f"stage s repeat\n{rule}\n", sentence("a/0/root"))


def test_a_forbid_belongs_to_its_stage():
    text = 'forbid a "m": {}=w\nstage s\n{}=w => {form:x}=w\n'
    text += 'forbid b "say \\"m\\"":\n  {}=w\nstage end\nforbid c "m": {}\n'
    stages = sgp_asp.parse_rules(text).strategy.steps
    assert [[forbid.name for forbid in stage.forbidden] for stage in stages] == [["a", "b"], ["c"]]
    assert stages[0].forbidden[1].message == 'say "m"'
    assert sgp_asp.convert(text, sentence("a/0/root")).text == sentence("x/0/root")


def test_coverage_counts_the_relations_of_the_input():
    done = sgp_asp.convert(f"{AT}\n{{form:c}}=w => delete {{}}=w\n", sentence("a_a_a/0/root b/1/x c/1/y"))
    assert (done.converted, done.relations) == (1, 3)
