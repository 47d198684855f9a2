"""In every dialect, rules, tables and treebanks as people save them give the clean files' result."""

from unicodedata import normalize

import pytest

from support import conllu, run_cli

TREEBANK = conllu("un/D/2/det été/N/0/root", "thé/N/0/root")
EXPECTED = TREEBANK.replace("été\tété", "été\tçà")
TABLE = "old\tnew\nété\tçà\n"
RULES = {
    "semgrex": {
        "r.rules": 'table t from "t.tsv"\n\n{form:/é.é/; lemma:$a}=w => {lemma:$b}=w where t($a, $b)\n',
        "t.tsv": TABLE,
    },
    "depedit": {"r.ini": ";é\n\ntext=/é.é/\tnone\t#1:lemma=çà\n"},
    "grew": {
        "r.grs": 'rule r (t from "t.lex") {\n pattern { N [form="été", lemma=t.old] }\n'
        " commands { N.lemma = t.new }\n}\nstrat main { Onf(r) }\n",
        "t.lex": TABLE,
    },
}
KEPT = {
    "BOM and CRLF": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "no final newline": lambda text: text.rstrip("\n"),
    "blank lines": lambda text: "\n \n" + text.replace("\n\n", "\n \t\n\n") + "\n\n",
    "decomposed accents": lambda text: normalize("NFD", text),
}
SAVED = {
    **{name: (lambda text, save=save: save(text).encode(), []) for name, save in KEPT.items()},
    "UTF-16": (lambda text: text.replace("\n", "\r\n").encode("utf-16"), []),
    "Latin-1": (lambda text: text.encode("latin-1"), ["--encoding", "latin-1"]),
}


def convert(folder, files, save, treebank, *flags):
    for name, text in files.items():
        (folder / name).write_bytes(save(text))
    return run_cli("convert", folder / next(iter(files)), "-", *flags, stdin=treebank)


@pytest.mark.parametrize(("save", "flags"), SAVED.values(), ids=list(SAVED))
@pytest.mark.parametrize("files", RULES.values(), ids=list(RULES))
def test_rules_and_tables(files, save, flags, tmp_path):
    assert convert(tmp_path, files, save, TREEBANK, *flags).out == EXPECTED


@pytest.mark.parametrize("save", KEPT.values(), ids=list(KEPT))
@pytest.mark.parametrize("files", RULES.values(), ids=list(RULES))
def test_treebanks_keep_their_layout(files, save, tmp_path):
    assert convert(tmp_path, files, str.encode, save(TREEBANK)).out == save(EXPECTED).replace(
        normalize("NFD", "çà"), "çà"
    )


@pytest.mark.parametrize("files", RULES.values(), ids=list(RULES))
def test_conllu_plus(files, tmp_path):
    plus = "# global.columns = LEMMA ID FORM X:Y HEAD DEPREL\n{}\t1\tété\t*\t0\troot\n\n"
    assert convert(tmp_path, files, str.encode, plus.format("été")).out == plus.format("çà")


TYPED = {
    "spaces between the sides": ("r.rules", '"{}=1 >det=A {}=2"   "{}=1 >spec=A {}=2"', None),
    "curly quotes around the sides": ("r.rules", "“{}=1 >det=A {}=2”\t“{}=1 >spec=A {}=2”", "quote"),
    "spaces between the columns": ("r.ini", "func=/det/    none    #1:func=spec", "tab"),
    "curly quotes around a string": (
        "r.grs",
        "rule r { pattern { e: H -[det]-> D; D [form=“un”] } commands { e.label = spec } } strat main { Onf(r) }",
        "quote",
    ),
}


@pytest.mark.parametrize(("name", "rule", "cause"), TYPED.values(), ids=list(TYPED))
def test_typing_slips_are_understood_or_named(name, rule, cause, tmp_path):
    done = convert(tmp_path, {name: rule}, str.encode, TREEBANK)
    if done.out != TREEBANK.replace("det", "spec"):
        assert done.status == 2
        assert cause in done.err.partition(f"{name}:1:")[2]


@pytest.mark.parametrize("name", ["r.rules", "r.ini"])
def test_a_rule_file_that_was_saved_empty_is_pointed_out(name, tmp_path):
    done = convert(tmp_path, {name: ""}, str.encode, TREEBANK)
    assert (done.status, done.out) == (0, TREEBANK)
    assert f"{name}: warning[U005]" in done.err
