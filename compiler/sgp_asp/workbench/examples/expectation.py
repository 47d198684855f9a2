"""How the result of an example differs from what the example says of it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, assert_never

from sgp_asp.graphs import following
from sgp_asp.graphs.tokens.annotations import pair
from sgp_asp.treebank.rows import ABSENT, ROOT, Row, attachments
from sgp_asp.workbench.examples import RuleExample
from sgp_asp.workbench.examples.contents import Contents, TokenRange
from sgp_asp.workbench.examples.notation import (
    CommentItem,
    EdgeItem,
    TokenItem,
    WordItem,
    find_head,
    find_word,
    with_values,
)

_UNORDERED = ("feats", "misc", "deps")


class Mismatch(NamedTuple):
    """`word` is an ID in the result, or empty if no one word is wrong."""

    word: str
    message: str


class Expectation:
    """`rows` are those that the example expects.

    `new_ids` gives, for the ID in the input of each node that is left, its ID in the result. Unless the comparison is
    `whole`, tokens and comments count only where a claim names them.
    """

    def __init__(self, example: RuleExample, actual: Contents, new_ids: Mapping[str, str], whole: bool) -> None:
        self._example, self._actual, self._new_ids, self._whole = example, actual, new_ids, whole
        listed = [word.name for word in example.words or ()]
        self._words_fit = example.words is None or listed == [row.form for row in actual.rows]
        self.rows = self._expected() if self._words_fit else actual.rows

    def problems(self) -> Iterator[Mismatch]:
        if not self._words_fit:
            got, wanted = [row.form for row in self._actual.rows], [word.name for word in self._example.words or ()]
            yield Mismatch("", f"the words are `{' '.join(got)}`, not `{' '.join(wanted)}`")
        elif len(self.rows) != len(self._actual.rows):
            yield Mismatch("", f"the result has {len(self._actual.rows)} words, not {len(self.rows)}")
        else:
            yield from _differences(self.rows, self._actual.rows)
            yield from self._denied_edges()
            yield from self._wrong_tokens()
            yield from self._wrong_comments()

    def _base(self) -> list[Row]:
        """The rows that the claims are written into."""
        template, actual = self._example.template, self._actual.rows
        if template is None:
            return actual
        if self._example.words is None:
            return template.rows
        ids = {**self._new_ids, ROOT: ROOT}
        old = {ids[row.id]: _renumbered(row, ids) for row in template.rows if row.id in ids}
        return [old.get(row.id, row)._replace(form=row.form) for row in actual]

    def _expected(self) -> list[Row]:
        base, actual = self._base(), self._actual.rows
        rows = base.copy()
        values = list(enumerate(self._example.words or ()))
        edges: dict[int, set[tuple[str, str]]] = {}
        for claim in self._example.claims:
            match claim:
                case WordItem():
                    values.append((find_word(claim.name, base, claim.span), claim))
                case EdgeItem() if claim.enhanced:
                    index = find_word(claim.dependent, base, claim.span)
                    edit = following.without_edge if claim.denied else following.with_edge
                    rows[index] = rows[index]._replace(deps=edit(rows[index].deps, find_head(claim, base), claim.label))
                case EdgeItem() if not claim.denied:
                    edge = find_head(claim, base), claim.label
                    edges.setdefault(find_word(claim.dependent, base, claim.span), set()).add(edge)
                case EdgeItem() | TokenItem() | CommentItem():
                    pass  # These are in no row.
                case _:
                    assert_never(claim)
        for index, word in values:
            rows[index] = with_values(rows[index], word.values)
            if word.empty and "." not in rows[index].id:
                rows[index] = rows[index]._replace(id=f"{int(rows[index].id) - 1}.1")
            # One tag fills both columns of the input, and rules differ in whether they keep the two equal.
            if "xpos" not in word.values and index < len(actual) and actual[index].xpos == word.values.get("upos"):
                rows[index] = rows[index]._replace(xpos=actual[index].xpos)
        for index, claimed in edges.items():
            if self._example.template is not None or not claimed <= {*attachments(rows[index])}:
                heads, labels = zip(*sorted(claimed, key=lambda edge: (len(edge[0]), edge)), strict=True)
                rows[index] = rows[index]._replace(head="|".join(heads), deprel="|".join(labels))
        return rows

    def _denied_edges(self) -> Iterator[Mismatch]:
        rows = self._actual.rows
        for claim in self._example.claims:
            if isinstance(claim, EdgeItem) and claim.denied and not claim.enhanced:
                row = rows[find_word(claim.dependent, rows, claim.span)]
                if (find_head(claim, rows), claim.label) in (attachments(row) or [(ABSENT, ABSENT)]):
                    yield Mismatch(row.id, f"the result has {claim.span.text[1:]}")

    def _wrong_tokens(self) -> Iterator[Mismatch]:
        example, found = self._example, set(self._actual.tokens)
        claims = [
            (TokenRange.named(each, self.rows), each.denied) for each in example.claims if isinstance(each, TokenItem)
        ]
        expected = found
        if example.template and self._whole:
            expected = set(example.template.tokens)
            if example.words is not None:
                ids = self._new_ids
                left = (token for token in expected if token.first in ids and token.last in ids)
                expected = {TokenRange(form, ids[first], ids[last]) for form, first, last in left}
        for token, denied in claims:
            others = {other for other in expected if other.first != token.first}
            expected = expected - {token} if denied else others | {token}
        yield from (Mismatch(token.first, f"the result lacks {token}") for token in sorted(expected - found))
        yield from (Mismatch(token.first, f"the result has {token}") for token in sorted(found - expected))

    def _wrong_comments(self) -> Iterator[Mismatch]:
        example, actual = self._example, self._actual
        expected: dict[str, str | None] = {}
        if example.template and self._whole:
            changed = set(actual.comments).symmetric_difference(example.sentence.comments())
            keys = {pair(line)[0].replace(" ", "_") for line in (*changed, *example.template.comments)}
            if example.words is not None or any(isinstance(claim, TokenItem) for claim in example.claims):
                keys.discard("text")  # It follows from the words and tokens.
            expected = {key: example.template.comment(key) for key in sorted(keys)}
        expected |= {claim.key: claim.value for claim in example.claims if isinstance(claim, CommentItem)}
        for key, value in expected.items():
            if (found := actual.comment(key)) != value:
                said = ("missing" if each is None else f"`{each}`" for each in (found, value))
                yield Mismatch("", f"the comment {key} is {', not '.join(said)}")


def _renumbered(row: Row, ids: Mapping[str, str]) -> Row:
    """An edge from a node that is gone is dropped."""
    entries = (entry.partition(":") for entry in row.deps.split("|"))
    deps = following.spelled({f"{ids[head]}:{label}" for head, _, label in entries if head in ids})
    return row._replace(id=ids[row.id], head=ids.get(row.head, ABSENT), deps=deps if ":" in row.deps else row.deps)


def _differences(expected: Sequence[Row], actual: Sequence[Row]) -> Iterator[Mismatch]:
    for wanted, found in zip(expected, actual, strict=True):
        word = f"word {found.id} ({found.form})"
        if ("." in wanted.id) != ("." in found.id):
            yield Mismatch(found.id, f"{word} is {'an' if '.' in found.id else 'no'} empty node")
        if (wanted.head, wanted.deprel) != (found.head, found.deprel):
            yield Mismatch(found.id, f"{word} is {_attachment(found, actual)}, not {_attachment(wanted, expected)}")
        for column in ("form", "lemma", "upos", "xpos", *_UNORDERED):
            should, has = getattr(wanted, column), getattr(found, column)
            if should != has and (column not in _UNORDERED or {*should.split("|")} != {*has.split("|")}):
                yield Mismatch(found.id, f"{word} has {column} {has}, not {should}")


def _attachment(row: Row, rows: Sequence[Row]) -> str:
    if row.head == ABSENT:
        return "unattached"
    forms = {other.id: other.form for other in rows}
    said = (f"{label} of {head} ({forms[head]})" if head in forms else label for head, label in attachments(row))
    return " and ".join(said)
