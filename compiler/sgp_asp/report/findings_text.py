"""The findings of `check` for people: in the order in which to act on them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len, set_cell_size

from sgp_asp.diagnostics import Span, excerpt, printable
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.findings import AttestedSentence, Findings, Interference, Lint, Undecided
from sgp_asp.report.columns import counted, indented
from sgp_asp.report.findings_summary import summary_line
from sgp_asp.report.terminal_tree import draw
from sgp_asp.treebank.rows import parse_rows

MOST_SHOWN = 10
_MOST_LINES = 190
"""With a corpus, a longer report keeps what the corpus shows and counts the rest."""
_LONGEST_RULE = 12
_LONGEST_DRAWING = 20
_CLAIMS = {
    "attachment": ("C001", "can attach one word in different ways"),
    "attribute": ("C002", "can give one word different values"),
    "cycle": ("C003", "can make a cycle"),
    "word": ("C006", "can edit the words in ways that do not go together"),
    "enhanced": ("C007", "can add and remove one enhanced edge"),
}


Block = list[str]


def as_text(findings: Findings, everything: bool = False, overlaps: bool = False) -> str:
    """Unless `everything` is wanted, each section shows `MOST_SHOWN` entries and counts the rest."""
    report = _Report(findings, None if everything else MOST_SHOWN)
    blocks = [
        *report.lints([lint for lint in findings.lints if _is_urgent(lint)]),
        *report.interferences([each for each in findings.conflicts if each.occurrences], "conflict"),
        *report.interferences([each for each in findings.order if each.occurrences], "finding"),
        *report.interferences([each for each in findings.conflicts if not each.occurrences], "conflict"),
        *report.interferences([each for each in findings.order if not each.occurrences], "finding"),
        *report.undecided(findings.undecided),
        *report.lints([lint for lint in findings.lints if not _is_urgent(lint)]),
    ]
    unneeded, summary = list(report.unneeded()), report.summary(overlaps)
    if (
        not everything
        and findings.corpus_sentences is not None
        and _height([*blocks, *unneeded, summary]) > _MOST_LINES
    ):
        blocks = report.brief(_MOST_LINES - _height([*unneeded, summary]))
    blocks += [*unneeded, report.overlaps() if overlaps else [], summary]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block) + "\n"


def _is_urgent(lint: Lint) -> bool:
    return bool(lint.meant) or lint.kind in ("broken-assumption", "fails-in-corpus")


def _height(blocks: Iterable[Block]) -> int:
    return sum(len(block) + 1 for block in blocks if block)


def _fitting(blocks: Iterable[Block], room: int) -> list[Block]:
    """The first blocks, as many as fit in `room` lines."""
    kept = []
    for block in blocks:
        if (room := room - len(block) - 1) < 0:
            break
        kept.append(block)
    return kept


class _Report:
    def __init__(self, findings: Findings, most: int | None) -> None:
        self._findings = findings
        self._most = most

    def _rule(self, number: int) -> Rule:
        return self._findings.rule_set.rules[number - 1]

    def _subject(self, numbers: Sequence[int]) -> str:
        *others, last = (self._rule(number).title for number in dict.fromkeys(numbers))
        return f"{', '.join(others)} and {last}" if others else f"matches of {last}"

    def _rest(self, count: int, noun: str) -> Iterator[list[str]]:
        if count > 0:
            yield [f"... and {counted(count, f'more {noun}')}; --all shows everything"]

    def brief(self, room: int) -> list[Block]:
        """Likely typos, then conflicts in full while there is room, then a line for each of the next, then counts."""
        findings = self._findings
        urgent = [lint for lint in findings.lints if _is_urgent(lint)]
        first = _fitting((str(lint.diagnostic).split("\n") for lint in urgent), room // 3)
        seen = [each for each in findings.conflicts if each.occurrences]
        unseen = [each for each in findings.conflicts if not each.occurrences]
        notes = [each for each in findings.order if each.occurrences]
        room -= _height(first) + 4 * (MOST_SHOWN + 2)
        # Each conflict fails the check, so those that the corpus lacks come before a mere note.
        shown = _fitting((self._interference(each, "error[C021]") for each in seen), room)
        spare = 0 if seen[len(shown) :] else room - _height(shown)
        proved = _fitting((self._interference(each, "error[C021]") for each in unseen), spare // (2 if notes else 1))
        noted = _fitting((self._interference(each, "note[C020]") for each in notes), spare - _height(proved))
        rest = {
            ("conflict", "that the corpus shows"): len(seen) - len(shown),
            ("conflict", "that the corpus never has"): len(unseen) - len(proved),
            ("place", "where order matters in the corpus"): len(notes) - len(noted),
            ("place", "where order matters, but never in the corpus"): len(findings.order) - len(notes),
            ("question", "left undecided"): len(findings.undecided),
            ("other warning", ""): len(findings.lints) - len(first),
        }
        counts = [f"  {counted(count, noun)} {which}".rstrip() for (noun, which), count in rest.items() if count]
        return [
            *first,
            *shown,
            self._headings(seen[len(shown) :], "error[C021]"),
            *noted,
            self._headings(notes[len(noted) :], "note[C020]"),
            *proved,
            self._offers(unseen[len(proved) :]),
            ["Not shown in full (--all shows everything):", *counts],
        ]

    def _headings(self, found: Sequence[Interference], label: str) -> Block:
        return [
            f"{self._heading(each, label)} (in {counted(each.occurrences or 0, 'sentence')})"
            for each in found[:MOST_SHOWN]
        ]

    def _offers(self, found: Sequence[Interference]) -> Block:
        offers = Counter(line for each in found for line in each.forbid).most_common(MOST_SHOWN)
        lines = [f"  {line}" for line, _ in offers]
        return ["These hold in the corpus, and would settle more conflicts at the top of their stage:", *lines] * bool(
            lines
        )

    def interferences(self, found: Sequence[Interference], noun: str) -> Iterator[list[str]]:
        groups = [(0, [each]) for each in found] if self._most is None or len(found) <= self._most else _grouped(found)
        for culprit, (first, *others) in groups[: self._most]:
            lines = self._interference(first, "error[C021]" if noun == "conflict" else "note[C020]")
            if others:
                rivals = _listing(sum(each.rules) - culprit for each in others)
                lines.append(f"  = likewise: {self._rule(culprit).title} and {rivals}")
            yield lines
        yield from self._rest(len(found) - sum(len(members) for _, members in groups[: self._most]), noun)

    def _heading(self, found: Interference, label: str) -> str:
        place = self._rule(found.rules[0]).span.place()._replace(column=0)
        if found.kind not in _CLAIMS:
            return f"{place}: {label}: {found.claim}"
        code, claim = _CLAIMS[found.kind]
        return f"{place}: error[{code}]: {self._subject(found.involved)} {claim}"

    def _interference(self, found: Interference, label: str) -> list[str]:
        rules = [self._rule(number) for number in dict.fromkeys(found.involved)]
        lines = [self._heading(found, label)]
        for rule in rules:
            if rule.span.source is not rules[0].span.source:
                lines.append(f"  --> {rule.span.place()._replace(column=0)}")
            said = [(effect.span, effect.text) for effect in found.effects if effect.rule == rule.number]
            lines += _quoted(rule.span, said)
        if found.example is None or found.example.text != found.witness:
            lines += ["  = witness:", *_witness(found.witness, (effect.word for effect in found.effects))]
        if found.example is not None and found.occurrences is not None:
            example = found.example
            where = f"{counted(found.occurrences, 'sentence')}, such as {example.title} at {example.place}:"
            lines += [f"  = in the corpus: {where}", *_sentence(example)]
        elif found.occurrences is not None:
            lines.append("  = in the corpus: never")
        hint = found.hint.removesuffix(f" {found.forbid[0]}") if found.forbid else found.hint
        lines += [f"  = {name}: {text}" for name, text in (("note", found.note), ("hint", hint)) if text]
        return lines + indented(list(found.forbid), 6)

    def undecided(self, questions: Sequence[Undecided]) -> Iterator[list[str]]:
        for pair, kind, reason, claim, witness, hint in questions[: self._most]:
            rules = [self._rule(number) for number in dict.fromkeys(pair)]
            subject = self._subject(pair)
            question = f"whether {subject} {_CLAIMS[kind][1]}" if kind in _CLAIMS else f"whether {claim}"
            heading = f"{rules[0].span.place()._replace(column=0)}: warning[C004]: undecided {question}"
            lines = [heading, *(line for rule in rules for line in _quoted(rule.span, [])), f"  = reason: {reason}"]
            if witness:
                lines += ["  = such as, when it reaches this stage:", *_witness(witness, ()), f"  = hint: {hint}"]
            yield lines
        yield from self._rest(len(questions) - len(questions[: self._most]), "undecided question")

    def lints(self, lints: Sequence[Lint]) -> Iterator[list[str]]:
        seen: Counter[str] = Counter()
        for lint in lints:
            seen[lint.kind] += 1
            if self._most is None or seen[lint.kind] <= self._most:
                yield str(lint.diagnostic).split("\n")
        if self._most is not None:
            yield from self._rest(sum(max(0, count - self._most) for count in seen.values()), "warning")

    def unneeded(self) -> Iterator[Block]:
        entries = self._findings.unneeded
        yield from (str(entry).split("\n") for entry in entries[: self._most])
        yield from self._rest(len(entries) - len(entries[: self._most]), "unneeded line")

    def overlaps(self) -> list[str]:
        lines = []
        for pair, kind in self._findings.overlaps:
            places = " and ".join(str(self._rule(number).span.place()._replace(column=0)) for number in pair)
            lines.append(f"{kind} overlap: {self._subject(pair)} ({places})")
        return lines

    def summary(self, overlaps_listed: bool) -> list[str]:
        findings = self._findings
        lines = [summary_line(findings)]
        suspect = {each.rules for each in findings.conflicts} | {each.rules for each in findings.undecided}
        suspect |= {(each.rules[0], each.rules[-1]) for each in findings.known if each.group != "warning"}
        harmless = Counter(kind for pair, kind in findings.overlaps if pair not in suspect)
        if harmless:
            kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(harmless.items()))
            listing = "" if overlaps_listed else "; --overlaps lists every overlap"
            lines.append(f"{counted(harmless.total(), 'harmless overlap')} ({kinds}){listing}.")
        return lines


def _grouped(found: Sequence[Interference]) -> list[tuple[int, list[Interference]]]:
    """Each finding goes with the one of its two rules that has more of that kind, since that is the one to mend."""
    degrees = Counter((number, each.kind) for each in found for number in set(each.rules))
    groups: dict[tuple[int, str], list[Interference]] = {}
    for each in found:
        # What a rule does to another is not what it suffers from it, so only conflicts are grouped either way.
        choices = each.rules if each.kind in _CLAIMS else each.rules[:1]
        groups.setdefault(max(((number, each.kind) for number in choices), key=degrees.__getitem__), []).append(each)
    ranked = sorted(
        groups.items(), key=lambda group: (-sum(each.occurrences or 0 for each in group[1]), -len(group[1]))
    )
    return [(number, members) for (number, _), members in ranked]


def _listing(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    more = f" and {len(ordered) - MOST_SHOWN:,} more" if len(ordered) > MOST_SHOWN else ""
    return f"rule{'s' * (len(ordered) > 1)} {', '.join(map(str, ordered[:MOST_SHOWN]))}{more}"


def _quoted(rule: Span, notes: Sequence[tuple[Span, str]]) -> list[str]:
    """The lines of a rule, each followed by the notes on its parts."""
    first, last = rule.line, rule._replace(start=max(rule.start, rule.end - 1)).line
    places = [span.place(note) for span, note in notes]
    lines = []
    for number in range(first, last + 1):
        marked = [excerpt(place) for place in places if place.line == number]
        if marked:
            for position, (source, *marks) in enumerate(marked):
                lines += marks if position and source == marked[position - 1][0] else [source, *marks]
        elif number < first + _LONGEST_RULE:
            lines += excerpt(rule.place()._replace(line=number, column=0, line_text=rule.source.line_text(number)))
    return lines + [f"  = {place.note}" for place in places if not first <= place.line <= last]


def _witness(text: str, marked: Iterable[int]) -> list[str]:
    """A made-up word has a lemma or features only where a rule asks for them, so they are shown too."""
    rows = parse_rows(text)
    lines = draw(rows, set(map(str, marked)))
    width = max(map(cell_len, lines), default=0)
    for index, row in enumerate(rows):
        extras = [f"lemma={row.lemma}"] * (row.lemma != "_") + [
            items for items in (row.feats, row.misc) if items != "_"
        ]
        lines[index] = f"{set_cell_size(lines[index], width)}  {' '.join(extras)}".rstrip()
    return indented(lines, 6)


def _sentence(example: AttestedSentence) -> list[str]:
    rows, marked = parse_rows(example.text), set(map(str, example.words))
    if len(rows) > _LONGEST_DRAWING:
        return indented([" ".join(f"[{row.form}]" if row.id in marked else row.form for row in rows)], 6)
    return indented(draw(rows, marked), 6)
