"""Splitting a sentence at one go gives what splitting it line by line does."""

import pytest

from sgp_asp.diagnostics import InputError
from sgp_asp.dropin.editor import DepEdit
from sgp_asp.treebank import fields
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.sentence import sentences


def line(word_id, misc="_", head="0"):
    return f"{word_id}\ta\ta\tX\tX\t_\t{head}\troot\t_\t{misc}\n"


def sentence(*lines):
    return next(sentences(next(text_batches("".join(lines) + "\n"))))


REGULAR = {
    "words": [line(1), line(2)],
    "comments": ["# a = b\n", "#\tc\n", line(1)],
    "multiword tokens": [line("1-2"), line(1), line(2), line("3-4"), line(3), line(4)],
}
IRREGULAR = {
    "an empty node": [line(1), line("1.1"), line(2)],
    "a stray comment": [line(1), "#" + "\t" * 9 + "\n", line(2)],
    "a token at the end": [line(1), line("2-3")],
    "eight columns": ["1\ta\ta\tX\tX\t_\t0\troot\n"],
    "carriage returns": [line(1, "_\r"), line(2)],
    "a decomposed accent": [line(1, "e\u0301")],
}
MALFORMED = {
    "a gap": [line(1), line(3)],
    "a tab moved to the next line": [line(1).replace("\t_\n", "\n"), "x\t" + line(2)],
    "a short multiword token": ["1-2\tab\n", line(1), line(2)],
}


@pytest.mark.parametrize("lines", REGULAR.values(), ids=list(REGULAR))
def test_both_ways_agree(lines):
    given = sentence(*lines)
    assert fields.regular_fields(given)
    assert fields.token_fields(given, True)._replace(text=None) == fields._line_by_line(given, True)


@pytest.mark.parametrize("lines", IRREGULAR.values(), ids=list(IRREGULAR))
def test_other_sentences_are_read_line_by_line(lines):
    assert fields.token_fields(sentence(*lines), True).text is None


@pytest.mark.parametrize("lines", MALFORMED.values(), ids=list(MALFORMED))
def test_a_malformed_sentence_is_refused(lines):
    with pytest.raises(InputError):
        fields.token_fields(sentence(*lines), True)


UNTOUCHED = {
    "a blank after a word": (line(1, "x ") + line(2), line(1, "x") + line(2)),
    "a blank after a token": (line("1-2", "x ") + line(1) + line(2), line("1-2", "x") + line(1) + line(2)),
    "an unset head": (line(1, head="_"), line(1)),
}


@pytest.mark.parametrize(("given", "written"), UNTOUCHED.values(), ids=list(UNTOUCHED))
def test_a_sentence_without_edits_is_still_normalised(given, written):
    assert DepEdit().run_depedit(given) + "\n" == written
