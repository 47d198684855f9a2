"""Nothing in a rule, a table, a lexicon, a treebank or a file's name becomes ASP code or a command."""

import os
import re

import clingo.ast
import pytest

from support import run_cli

PAYLOADS = {
    "closes a string": 'x"). injected. a("',
    "escapes the escape": 'x\\"). injected. a(\\"',
    "closes a tuple": "x),(injected",
    "block comment": "%*injected",
    "ends a block comment": "*% injected.",
    "script": "x #script (python) injected #end.",
    "include": 'x #include "injected".',
    "external function": "@injected(0)",
    "shell": "x$(touch injected)`touch injected`",
    "other line ends": "x\x0b\x85\u2028injected.",
    "template": "{{injected}}{0}%s",
}


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def as_regex(text):
    return "".join(mark if mark.isalnum() else f"\\u{ord(mark):04x}" for mark in text)


# Each rule set finds the word whose form is the payload, and gives it the lemma `hit`.
RULE_FILES = {
    "semgrex regex": lambda text: {"r.rules": f"# {text}\n{{form:/{as_regex(text)}/}}=w => {{lemma:hit}}=w\n"},
    "semgrex table": lambda text: {
        "r.rules": 'table t from "t.csv"\n{form:$old}=w => {lemma:$new}=w where t($old, $new)\n',
        "t.csv": 'old,new\n"{}",hit\n'.format(text.replace('"', '""')),
    },
    "semgrex copy": lambda text: {"r.rules": "{form:$f}=w >=E {lemma:$f}=d => {lemma:hit}=w >=E {form:$f}=d\n"},
    "depedit": lambda text: {
        "r.ini": f";{text}\ntext=/{as_regex(text)}/;text=/.*/\t#1>#2;#1:lemma==#2\t#1:lemma=hit\n"
    },
    "grew string": lambda text: {
        "r.grs": f"rule r {{ pattern {{ N [form={quoted(text)}, lemma<>hit] }} commands {{ N.lemma = hit }} }}\n"
        "strat main { Onf(r) }\n"
    },
    "grew lexicon": lambda text: {
        "r.grs": 'rule r (t from "t.lex") { pattern { N [form=t.old, lemma<>hit] } commands { N.lemma = t.new } }\n'
        "strat main { Onf(r) }\n",
        "t.lex": f"new\told\nhit\t{text}\n",
    },
}


def code_of(path):
    """The program as clingo reads it, without its comments and the insides of its strings."""
    statements = []
    clingo.ast.parse_files([str(path)], statements.append)
    code = "\n".join(str(statement) for statement in statements if statement.ast_type != clingo.ast.ASTType.Comment)
    return re.sub(r'"(?:\\.|[^"\\])*"', '""', code)


@pytest.mark.parametrize("text", PAYLOADS.values(), ids=list(PAYLOADS))
@pytest.mark.parametrize("files", RULE_FILES.values(), ids=list(RULE_FILES))
def test_text_is_matched_and_exported_as_data(files, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / f"{text}\ninjected."
    folder.mkdir()
    for name, content in files(text).items():
        (folder / name).write_text(content, encoding="utf-8")
    rules, treebank = folder / next(iter(files(text))), folder / "in.conllu"
    words = f"1\t{text}\t{text}\tX\t{text}\t_\t0\troot\t_\t_\n2\tb\t{text}\tX\tX\t_\t1\t{text}\t_\t_\n"
    treebank.write_text(f"# sent_id = {text}\n{words}\n", encoding="utf-8")

    done = run_cli("convert", rules, treebank)
    assert f"\n1\t{text}\thit\tX\t{text}\t" in done.out, done.err
    assert run_cli("export", rules, treebank, "-o", "exported").status == 0
    programs = list((tmp_path / "exported").rglob("*.lp"))
    assert len(programs) >= 3
    assert [path.name for path in programs if re.search("injected|#script", code_of(path))] == []
    assert sorted(os.listdir()) == sorted(["exported", folder.name])
