"""The ways to show what a search found. Each gives the output piece by piece."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from sgp_asp.diagnostics import printable
from sgp_asp.treebank.joining import Joiner
from sgp_asp.workbench.search import Found, Hit

_MARK, _NAME, _PLAIN = "\x1b[1;31m", "\x1b[0;36m", "\x1b[0m"


def sentences(hits: Iterable[Hit], colour: bool) -> Iterator[str]:
    """The sentence once for each match, with the matched words as `[word]=name`."""
    for hit in hits:
        yield _heading(hit) + "".join(f"  {_highlighted(hit, found, colour)}\n" for found in hit.matches)


def trees(hits: Iterable[Hit]) -> Iterator[str]:
    from sgp_asp.report.terminal_tree import draw

    for hit in hits:
        marked = {word for found in hit.matches for word in found.marks.values()}
        lines = [*(_listed(found) for found in hit.matches if found.nodes), *draw(hit.rows, marked)]
        yield _heading(hit) + "".join(f"  {line}\n" for line in lines) + "\n"


def json_lines(hits: Iterable[Hit]) -> Iterator[str]:
    """A line for each distinct binding of the named nodes."""
    for hit in hits:
        extra = {} if hit.sent_id is None else {"sent_id": hit.sent_id}
        records = ({"sentence": hit.number, "nodes": numbered(found), **extra} for found in hit.matches)
        yield "".join(dict.fromkeys(json.dumps(record, ensure_ascii=False) + "\n" for record in records))


def treebank(hits: Iterable[Hit]) -> Iterator[str]:
    """Each sentence that has a match, as it was. CoNLL-U Plus keeps the line that declares its columns."""
    joiner = Joiner()
    for hit in hits:
        yield joiner.declared(hit.text + ("\r\n\r\n" if "\r\n" in hit.text else "\n\n"), hit.columns)


def total(hits: Iterable[Hit]) -> Iterator[str]:
    yield f"{sum(len(hit.matches) for hit in hits)}\n"


def groups(hits: Iterable[Hit], keys: Sequence[str], as_json: bool) -> Iterator[str]:
    """How many matches have each combination of values, the most frequent first."""
    for values, count in _counts(hits):
        if as_json:
            yield json.dumps({"count": count, "values": dict(zip(keys, values, strict=True))}, ensure_ascii=False)
        else:
            yield "\t".join([str(count), *("_" if value is None else printable(value) for value in values)])
        yield "\n"


def groups_csv(hits: Iterable[Hit], keys: Sequence[str]) -> Iterator[str]:
    from sgp_asp.treebank.spreadsheet import csv_header, csv_line

    counts = _counts(hits)
    yield csv_header(["count", *keys])
    for values, count in counts:
        yield csv_line([count, *("_" if value is None else value for value in values)])


def matches_csv(hits: Iterable[Hit], nodes: Sequence[str]) -> Iterator[str]:
    """A row for each match, with the ID and the form of each named word."""
    from sgp_asp.treebank.spreadsheet import csv_header, csv_line

    named = (f"{name}.{column}" for name in nodes for column in ("id", "form"))
    yield csv_header(["file", "line", "sentence", "sent_id", *named, "text"])
    for hit in hits:
        where = hit.place.file, hit.place.line, hit.number, hit.sent_id or ""
        forms = hit.forms.by_id()
        for found in hit.matches:
            shown = {name: forms.get(word, "") for name, word in found.marks.items()}
            words = (cell for name in nodes for cell in (found.nodes.get(name, ""), shown.get(name, "")))
            yield csv_line([*where, *words, _highlighted(hit, found, colour=False)])


def _counts(hits: Iterable[Hit]) -> list[tuple[tuple[str | None, ...], int]]:
    counts = Counter(found.values for hit in hits for found in hit.matches)
    return sorted(counts.items(), key=lambda item: (-item[1], [value or "" for value in item[0]]))


def _heading(hit: Hit) -> str:
    return printable(f"{hit.place}: sentence {hit.number}" + (f" ({hit.sent_id})" if hit.sent_id else "")) + "\n"


def _highlighted(hit: Hit, found: Found, colour: bool) -> str:
    names: dict[str, str] = {}
    for name, word in found.marks.items():
        names[word] = names.get(word, "") + (f"={printable(name)}" if name else "")
    mark, label, plain = (_MARK, _NAME, _PLAIN) if colour else ("", "", "")
    ids, forms = hit.forms.ids.split("\t"), hit.forms.forms.split("\t")
    if not "".join(forms).isprintable():
        forms = list(map(printable, forms))
    for word in filter(ids.__contains__, names):
        at = ids.index(word)
        forms[at] = f"{mark}[{forms[at]}]{label}{names[word]}{plain}"
    return " ".join(forms[1:] if ids[0] == "0" and "0" not in names else forms)


def _listed(found: Found) -> str:
    return printable("match: " + ", ".join(f"{name} is word {word}" for name, word in found.nodes.items()))


def numbered(found: Found) -> dict[str, int | str]:
    """An ID such as 8.1 stays text, since as a number it would equal 8.10."""
    return {name: int(word) if word.isdigit() else word for name, word in found.nodes.items()}
