"""Files as people save them give the clean file's sentences, and come out as they went in."""

import bz2
import gzip
import io
import lzma
import tarfile
from unicodedata import normalize

import pytest

from sgp_asp import limits
from sgp_asp.diagnostics import InputError
from sgp_asp.treebank import files, reader
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.reader import batches, text_batches, total_size
from sgp_asp.treebank.sentence import DEPREL, ID, LEMMA, MISC, sentences

FIRST = "# sent_id = é1\n1\tété\tété\tNOUN\t_\t_\t2\tsubj\t_\tGloss=thé\n2\tfinit\tfinir\tVERB\t_\t_\t0\troot\t_\t_\n"
SECOND = (
    "# sent_id = 2\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "1\tde\tde\tADP\t_\t_\t2\tsubj\t_\t_\n2\tle\tle\tDET\t_\t_\t0\troot\t_\t_\n"
)
CLEAN = f"{FIRST}\n{SECOND}\n"


def read(source):
    return [sentence for batch in source for sentence in sentences(batch)]


def lines_of(source):
    return [sentence.split() for sentence in read(source)]


def edited(text, edit):
    pieces = []
    for sentence in read(text_batches(text)):
        lines, words = sentence.split()
        edit(lines, words)
        pieces.append(sentence.join(lines))
    return "".join(pieces)


def relabel(lines, words):
    lines[words[0]][DEPREL] = "nsubj"


def refusal(source):
    with pytest.raises(InputError) as caught:
        lines_of(source)
    return str(caught.value)


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(data, name="in.conllu"):
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return name

    return save


LAYOUTS = {
    "clean": CLEAN,
    "BOM": "\ufeff" + CLEAN,
    "BOM where two files were joined": f"\ufeff{FIRST}\n\ufeff{SECOND}\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CRLF twice over": CLEAN.replace("\n", "\r\r\n"),
    "mixed line ends": CLEAN.replace("_\n", "_\r\n"),
    "no final blank line": CLEAN[:-1],
    "no final newline": CLEAN[:-2],
    "CRLF and no final newline": CLEAN[:-2].replace("\n", "\r\n"),
    "extra blank lines": f"\n\n{FIRST}\n\n\n{SECOND}\n\n\n",
    "blank lines with spaces": f" \n{FIRST} \t\n{SECOND}\xa0\n  ",
    "decomposed accents": normalize("NFD", CLEAN),
    "one word decomposed": CLEAN.replace("\tété\tété", "\te\u0301te\u0301\tété"),
    "decomposed accents and CRLF": normalize("NFD", CLEAN).replace("\n", "\r\n"),
    "comments that stand alone": f"# licence\n\n{FIRST}\n# a\n# b\n\n# c\n\n{SECOND}\n# end",
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=list(LAYOUTS))
def test_layout_is_hidden_and_kept(text):
    assert lines_of(text_batches(text)) == lines_of(text_batches(CLEAN))
    assert edited(text, relabel) == text.replace("subj", "nsubj")
    starts = [text.split("\n")[sentence.line - 1] for sentence in read(text_batches(text))]
    assert ["sent_id" in line for line in starts] == [True, True]


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=list(LAYOUTS))
@pytest.mark.parametrize("chunk", [7, 50])
def test_batch_size_changes_nothing(text, chunk, saved, monkeypatch):
    text = f"{text}\n\n" * 4
    whole = [(one.number, one.line, one.text) for one in read(text_batches(text))]
    monkeypatch.setattr(reader, "BATCH_LINES", 1)
    monkeypatch.setattr(files, "CHUNK_BYTES", chunk + 30)
    small = list(batches([saved(text)]))
    assert len(small) > 2
    assert [(one.number, one.line, one.text) for one in read(small)] == whole
    assert sum(batch.size for batch in small) == total_size(["in.conllu"])


@pytest.mark.parametrize("text", ["", "\n", "\ufeff", " \n\n", "# nothing yet\n", "# a\n\n# b"])
def test_a_file_without_sentences_is_kept(text):
    assert edited(text, lambda lines, words: None) == text


def test_an_edit_to_one_item_leaves_the_accents_of_the_others():
    def mark(lines, words):
        lines[words[0]][MISC] += "|New=à"

    assert edited(normalize("NFD", FIRST), mark) == normalize("NFD", FIRST).replace("\n2", "|New=à\n2")


PLUS = "# global.columns = FORM ID HEAD DEPREL X:MWE\nA\t1\t2\tsubj\tx\nB\t2\t0\troot\ty\n\nC\t1\t0\tsubj\tz\n\n"


def test_plus_columns_are_seen_as_standard_and_kept(monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", 1)
    monkeypatch.setattr(files, "CHUNK_BYTES", 5)
    text = PLUS + "D\t1\t0\tsubj\tw\n\n" * 3
    assert lines_of(text_batches(text))[-1] == ([["1", "D", "_", "_", "_", "_", "0", "subj", "_", "_"]], [0])
    assert edited(text, relabel) == text.replace("subj", "nsubj")


RESHAPED = {
    "added": ("NAB", "N\t1\t_\t_\t_\nA\t2\t2\tsubj\tx\nB\t3\t0\troot\ty\n"),
    "removed": ("B", "B\t1\t0\troot\ty\n"),
    "swapped": ("BA", "B\t1\t0\troot\ty\nA\t2\t2\tsubj\tx\n"),
    "renamed": ("NB", "N\t1\t_\t_\tx\nB\t2\t0\troot\ty\n"),
}


@pytest.mark.parametrize(("forms", "expected"), RESHAPED.values(), ids=list(RESHAPED))
def test_extra_columns_follow_their_words(forms, expected):
    sentence = read(text_batches(PLUS))[0]
    (comment, a, b), _ = sentence.split()
    words = [{"A": a, "B": b, "N": ["", "N", *"________"]}[form] for form in forms]
    for number, fields in enumerate(words, 1):
        fields[ID] = str(number)
    assert sentence.join([comment, *words]) == f"{comment[0]}\n{expected}\n"


def test_writing_a_column_that_the_file_lacks_is_refused():
    def lemmatise(lines, words):
        lines[words[0]][LEMMA] = "a"

    with pytest.raises(InputError, match=r"<text>:1: .* writes LEMMA"):
        edited(PLUS, lemmatise)


STORED = {
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip in two members": gzip.compress(f"{FIRST}\n".encode()) + gzip.compress(f"{SECOND}\n".encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-16 big-endian": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "UTF-16 in gzip": gzip.compress(CLEAN.encode("utf-16")),
    "CR alone": CLEAN.replace("\n", "\r").encode(),
}


@pytest.mark.parametrize("data", STORED.values(), ids=list(STORED))
def test_storage_is_told_by_content(data, saved, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert [batch.text for batch in batches([saved(data), "-"])] == [CLEAN, CLEAN]
    assert files.read_source("in.conllu").text == CLEAN


def test_a_declared_encoding_spares_files_in_utf8(saved):
    with declared_encoding("latin-1"):
        texts = [batch.text for batch in batches([saved(CLEAN.encode("latin-1")), saved(CLEAN, "other")])]
    assert texts == [CLEAN, CLEAN]


@pytest.mark.parametrize("name", ["klingon", "hex", "a\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="no encoding called"), declared_encoding(name):
        pass


@pytest.mark.parametrize("name", ["BOM", "BOM where two files were joined", "CRLF", "decomposed accents and CRLF"])
def test_rule_files_are_read_clean(name, saved):
    assert files.read_source(saved(LAYOUTS[name])).text == CLEAN


def tar_archive():
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.conllu"))
    return data.getvalue()


BAD = {
    "Latin-1": (f"{SECOND}\n{FIRST}".encode("latin-1"), "in.conllu:6:", "--encoding latin-1"),
    "Windows quotes": ("# “a”\n".encode("cp1252"), "in.conllu:1:", "--encoding cp1252"),
    "two encodings": (CLEAN.encode() + FIRST.encode("latin-1"), "in.conllu:10:", "mixes encodings"),
    "cut in a character": ("# é".encode()[:-1], "in.conllu:1:", "cut short"),
    "cut gzip": (STORED["gzip"][:-20], "in.conllu:", "cut short"),
    "damaged xz": (STORED["xz"][:40] + bytes(40), "in.conllu:", "damaged"),
    "zip": (b"PK\x03\x04abc", "in.conllu:", "zip archive"),
    "tar": (tar_archive(), "in.conllu:", "tar archive"),
    "spaces": (CLEAN.replace("\t", " "), "in.conllu:2:", "not spaces"),
    "one short line": (CLEAN.replace("\t_\tGloss=thé", ""), "in.conllu:2:", "8 columns, not 10"),
    "indented comment": (" " + CLEAN, "in.conllu:1:", "very start"),
    "merge marker": (FIRST + "=======\n", "in.conllu:4:", "merge"),
    "no blank line": (FIRST + FIRST, "in.conllu:5:", "blank line may be missing"),
    "gap in the IDs": (CLEAN.replace("2\tle", "3\tle"), "in.conllu:8:", "sentence 2 (2): expected word 2"),
    "short Plus line": (PLUS.replace("\tz", ""), "in.conllu:5:", "the 5 of"),
    "Plus without ID": (PLUS.replace(" ID", " N"), "in.conllu:1:", "must name ID"),
}


@pytest.mark.parametrize(("data", "place", "cause"), BAD.values(), ids=list(BAD))
def test_bad_files_get_a_place_and_a_cause(data, place, cause, saved):
    message = refusal(batches([saved(data)]))
    assert message.startswith(f"{place} error")
    assert cause in message


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("ending", [0, 1, 2])
def test_joined_files_are_one_valid_treebank(ending, newline, saved):
    whole = f"{FIRST}\n".replace("\n", newline)
    first = whole[: len(whole) - ending * len(newline)]
    joined = list(batches([saved(first, "a"), saved("", "empty"), saved("\ufeff" + SECOND, "b")]))
    assert "".join(batch.text for batch in joined) == whole + SECOND
    assert [(one.file, one.line, one.number) for one in read(joined)] == [("a", 1, 1), ("b", 1, 2)]


def test_a_folder_stands_for_its_treebanks_in_order(saved):
    for name in ["b.conllu", "a/c.conll.gz", "README.md", ".hidden.conllu", ".git/d.conllu", "b.conllu.bak"]:
        saved(CLEAN, f"corpus/{name}")
    assert files.treebank_files(["corpus"]) == ["corpus/a/c.conll.gz", "corpus/b.conllu"]


def test_missing_inputs_fail_before_any_work(saved):
    saved("", "docs/notes.txt")
    with pytest.raises(InputError, match=r"did you mean in\.conllu"):
        next(batches([saved(CLEAN), "in.conlu"]))
    assert "no treebank in this folder" in refusal(batches(["docs"]))


@pytest.mark.parametrize(("limit", "fits", "line"), [("sentence_length", 4, 5), ("line_length", 37, 2)])
def test_size_limits_name_their_flag(limit, fits, line):
    with limits.applied(limits.Limits(**{limit: fits})):
        assert len(lines_of(text_batches(CLEAN))) == 2
    with limits.applied(limits.Limits(**{limit: fits - 1})):
        message = refusal(text_batches(CLEAN))
    assert message.startswith(f"<text>:{line}:")
    assert f"--max-{limit.replace('_', '-')}" in message


@pytest.mark.parametrize(("filler", "flag"), [(b"x", "line-length"), (b"1\tword\n", "sentence-length")])
def test_a_sentence_without_end_is_not_read_to_its_end(filler, flag, monkeypatch):
    class Endless(io.BytesIO):
        def read(self, size):
            return (filler * size)[:size]

    monkeypatch.setattr(reader, "BATCH_CHARACTERS", 100_000)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(Endless()))
    with pytest.raises(InputError, match=f"--max-{flag}"):
        next(batches(["-"]))


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_accents_can_be_left_as_they_are(newline, saved):
    text = normalize("NFD", FIRST).replace("\n", newline)
    (sentence,) = read(text_batches(text))
    lines, words = sentence.split(composed=False)
    assert lines[1][MISC] == "Gloss=the\u0301"
    relabel(lines, words)
    assert sentence.join(lines) == text.replace("subj", "nsubj")
    assert files.read_source(saved(text), composed=False).text == normalize("NFD", FIRST)
