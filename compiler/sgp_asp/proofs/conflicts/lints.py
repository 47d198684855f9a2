"""Rules that are useless: they never match, change nothing, repeat another, or always lose."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, permutations

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.ir import logic
from sgp_asp.ir.access import attributes_read
from sgp_asp.ir.descriptions import AllOf, Unlike
from sgp_asp.ir.patterns import And, Compare, Distance, Lookup, Not, Path, atoms, conjuncts, mentioned
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, Cell, Derived, InCase, Text, readings
from sgp_asp.proofs.conflicts import questions, samples
from sgp_asp.proofs.conflicts.alignments import Operand, PatternAlignment
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.screening import CasePair, Screening
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS
from sgp_asp.proofs.conflicts.threats import Threats
from sgp_asp.proofs.findings import Lint, Question, noun
from sgp_asp.proofs.prover.edge_labels import labels_of
from sgp_asp.proofs.values.domains import examples, fits

_CODES = {"never-matches": "C010", "changes-nothing": "C011", "repeats": "C012", "always-loses": "C013"}
_MOST_DENIED_ROWS = 50  # with more, proving that a rule always loses can take minutes


def _lint(kind: str, rule: Rule, claim: str, hint: str, other: Rule | None = None) -> Lint:
    related = () if other is None else (other.span.place(),)
    diagnostic = Diagnostic(_CODES[kind], f"{rule.title} {claim}", rule.span.place(), hint, "warning", related)
    return Lint((rule.number,) if other is None else (other.number, rule.number), kind, diagnostic)


def matching(fillings: Sequence[IndexedCase]) -> list[IndexedCase]:
    """The cases that may match. An example shows it for most, or one search for all those of the same structure."""
    fillable = [filling for filling in fillings if filling.case.skeleton.fillable]
    intricate = [filling for filling in fillable if not filling.case.skeleton.complete]
    shown = set(compress(intricate, samples.confirmed(list(map(samples.alone, intricate)))))
    possible: set[object] = set()

    def is_possible(case: Case) -> bool:
        """Only a yes is shared. A no may be due to this case's values, and would hide the conflicts of others."""
        key = tuple(case.skeleton.facts("")) if case.skeleton.complete else case
        if key not in possible and questions.may_match(case):
            possible.add(key)
        return key in possible

    return [filling for filling in fillable if filling in shown or is_possible(filling.case)]


def never_matches(case: Case) -> Lint:
    for (word, attribute), tests in case.skeleton.tests.items():
        if not examples(attribute, tests).possible:
            claim = f"can never match: no {noun(attribute)} passes all the tests on node {word}"
            return _lint("never-matches", case.rule, claim, "a word has one value; write `/a|b/` for a choice")
    for change, text in _compared_in_case(case):
        if change.apply(text) != text:
            claim = f"can never match: {change} is never `{text}`"
            return _lint("never-matches", case.rule, claim, f"write `{change.apply(text)}`")
    hint = "a word has one head, the root has none, and siblings match in the order in which they are written"
    if any(isinstance(condition, Not) for condition in case.skeleton.rest):
        hint = f"a negation also counts the words that the pattern names; {hint}"
    return _lint("never-matches", case.rule, "can never match: its conditions contradict one another", hint)


def _compared_in_case(case: Case) -> Iterator[tuple[InCase, str]]:
    """The change and the text of each condition such as `${w.form|lower} = paris`."""
    for part in case.skeleton.rest:
        if isinstance(part, Compare) and part.operator == "=":
            for value, other in permutations((part.left, part.right)):
                if isinstance(value, Derived) and isinstance(value.function, InCase) and isinstance(other, Text):
                    yield value.function, other.text


def changes_nothing(cases: Sequence[Case]) -> Iterator[Lint]:
    if not any(map(_may_change, cases)):
        hint = "its rewrite states only what its search has found; change a label or tag, or remove the rule"
        yield _lint("changes-nothing", cases[0].rule, "changes nothing", hint)


def _may_change(case: Case) -> bool:
    if case.edits:
        return True
    skeleton = case.skeleton
    only_structure = all(isinstance(condition, Not | Distance | Path) for condition in skeleton.rest)
    for word, attribute, value, _, if_tied in case.writes:
        if not isinstance(word, str):
            return True
        if isinstance(value, Text) and not if_tied:
            tests = skeleton.tests.get((word, attribute), NO_TESTS)
            if not fits(tests, value.text) or (only_structure and examples(attribute, tests).values != (value.text,)):
                return True
    read = {*attributes_read(And(case.pattern.conditions)), "deprel"}
    read.update(part.attribute for value in case.values for part in readings(value) if isinstance(part, AttributeOf))
    columns = {attribute.partition(".")[0] for attribute in read}
    if any(write.attribute.partition(".")[0] not in columns and not write.if_tied for write in case.writes):
        return True
    return bool(case.writes) and questions.problem([case]).possible(questions.goal("changes"))


def repeats(rules: Sequence[Rule]) -> Iterator[Lint]:
    for rule in rules[1:]:
        yield _lint("repeats", rule, f"repeats {rules[0].title}", "remove one of them", rules[0])


def always_loses(
    screening: Screening, rivalries: Iterable[Question], by_rule: Mapping[int, list[Case] | None], threats: Threats
) -> Iterator[Lint]:
    losers: set[int] = set()
    for (first, second), kind in rivalries:
        if first == second or second in losers or len(by_rule[second] or ()) != 1 or kind == "cycle":
            continue
        for meeting in screening.suspects[kind][first, second]:
            winner, loser = sorted((meeting.one.case, meeting.other.case), key=lambda case: case.rule.number)
            if not _is_certain(kind, meeting) or threats.may_free(loser, winner):
                continue
            if _implies(loser, winner, _names(meeting, winner)):
                losers.add(second)
                claim = f"always loses to {winner.rule.title}, which matches wherever it does and writes otherwise"
                hint = "exclude this rule's words from the earlier rule, or put this rule first"
                yield _lint("always-loses", loser.rule, claim, hint, winner.rule)
                break


def _names(meeting: CasePair, winner: Case) -> dict[str, str]:
    """The loser's name for each word that the winner shares with it."""
    assert meeting.alignment is not None
    ours, theirs = meeting.one.case.skeleton.words, meeting.other.case.skeleton.words
    pairs = [(ours[one], theirs[other]) for one, other in meeting.alignment.shared]
    return dict(pairs) if winner is meeting.one.case else {other: one for one, other in pairs}


def _is_certain(kind: str, meeting: CasePair) -> bool:
    """Whether matches that lie like this conflict whatever else the sentence holds."""
    one, other, alignment = meeting
    if alignment is None or alignment.perhaps or _depends_on_values(one.case, other.case, alignment):
        return False
    if kind == "attachment" and kind in alignment.clashes:
        return one.case.moves_locally and other.case.moves_locally
    if kind in alignment.clashes:
        return True
    for stake_kind, *operands in alignment.stakes:
        ours, theirs = (_texts(one if operand.side == 1 else other, operand) for operand in operands)
        if stake_kind == kind and ours and theirs and ours.isdisjoint(theirs):
            return True
    return False


def _texts(filling: IndexedCase, operand: Operand) -> set[str | None] | None:
    """All that a written value can be, if it is a constant or comes from a table."""
    if operand.kind == "constant":
        return {filling.constants[operand.number]}
    if operand.kind == "computed" and isinstance(cell := filling.computed[operand.number], Cell):
        return {row[cell.column] for row in cell.table.rows}
    return None


def _depends_on_values(one: Case, other: Case, alignment: PatternAlignment) -> bool:
    """A tag reaches UPOS only in some words, and an attachment reaches an heir only if it is no echo."""
    if len({write.if_tied for case in (one, other) for write in case.writes if write.attribute == "upos"}) > 1:
        return True
    for ours, theirs in alignment.shared:
        words = (one, one.skeleton.words[ours]), (other, other.skeleton.words[theirs])
        attached = all(
            any(write.attribute == "deprel" and write.word == word for write in case.writes) for case, word in words
        )
        if attached and sum(any(each.old == word for each in case.successions) for case, word in words) == 1:
            return True
    return False


def _denied_rows(case: Case) -> int:
    """How many table rows the search must rule out to deny a match. A mere word list is one test."""
    read = {part.row for value in case.values for part in readings(value) if isinstance(part, Cell)}
    lookups = [atom for atom in atoms(And(case.pattern.conditions)) if isinstance(atom, Lookup)]
    return sum(len(lookup.table.rows) for lookup in lookups if len(lookup.keys) > 1 or lookup.row in read)


def _implies(loser: Case, winner: Case, names: dict[str, str]) -> bool:
    """Whether the winner matches on these words of every match of the loser."""
    if len(names) < len(winner.skeleton.words) or _denied_rows(winner) > _MOST_DENIED_ROWS:
        return False
    if labels_of(winner.pattern):
        return False
    for (word, attribute), tests in winner.skeleton.tests.items():
        ours = loser.skeleton.tests.get((names[word], attribute), NO_TESTS)
        if examples(attribute, ours | {Unlike(AllOf(tuple(tests)))}).values:
            return False
    whole = And(winner.pattern.conditions)
    renamed = logic.renamed(whole, {name: f"#winner:{name}" for name in mentioned(whole)} | names)
    hidden = logic.bound(renamed) - set(names.values())
    # The opposite of a negation is asked for as it stands, since the search proves little from a double one.
    parts = conjuncts(renamed)
    denials = [part for part in parts if isinstance(part, Not) and hidden.isdisjoint(mentioned(part))]
    failures = [*(part.part for part in denials), Not(And(tuple(part for part in parts if part not in denials)))]
    return not any(questions.may_match(loser, [failure]) for failure in failures)
