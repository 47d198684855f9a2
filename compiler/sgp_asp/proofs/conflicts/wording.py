"""A conflict in words: what each rule does to the witness, and how to settle it."""

from collections.abc import Iterator

from sgp_asp.diagnostics import Span
from sgp_asp.engine.values import slots_of
from sgp_asp.ir.aliases import shown_slots, unaliased
from sgp_asp.ir.claims import claims
from sgp_asp.ir.descriptions import Anything, Has, Unlike
from sgp_asp.ir.patterns import And, Lookup, atoms
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.conflicts.confirm import Clash, Evidence, Party, Trial
from sgp_asp.proofs.conflicts.skeletons import Skeleton
from sgp_asp.proofs.corpus import attributes_written
from sgp_asp.proofs.findings import Effect, Interference, noun
from sgp_asp.proofs.values.domains import as_written

_OVERSHADOWED = "`convert` drops one of these matches for another conflict first; this one remains when that is settled"
_CHANGED = "the rules meet this sentence as the earlier stages leave it"
_FOREST = "the witness has an unattached word or a second root; no whole tree was found to show the conflict"


def described(trial: Trial) -> Interference:
    clash = trial.clash
    assert clash is not None
    effects = dict.fromkeys(effect for party in clash.parties for effect in _effects(party, clash))
    heads = clash.parties[0].proposal.tree.heads[1:]
    notes = [_OVERSHADOWED] * (trial.evidence is Evidence.OVERSHADOWED)
    notes += [_CHANGED] * bool(trial.fired)
    notes += [_FOREST] * (sum(head <= 0 for head in heads) > 1 or 0 not in heads)
    return Interference(*trial.claim, tuple(effects), _hint(trial.claim.kind, clash), "; ".join(notes))


def _effects(party: Party, clash: Clash) -> Iterator[Effect]:
    places, demotions, attributes, _ = party.proposal.writes()
    for word in clash.words:
        if clash.attribute:
            value, name = attributes[word, clash.attribute], noun(clash.attribute)
            text = f"removes the {name} of word {word}" if value is None else f"gives word {word} the {name} `{value}`"
        elif word in demotions:
            head, label, heir = demotions[word]
            text = f"attaches word {word} to word {head} as `{label}`, and puts word {heir} in its place"
        elif word in places:
            text = f"attaches word {word} to word {places[word][0]} as `{places[word][1]}`"
        else:
            continue
        yield Effect(party.rule.number, word, text, _where(party, word, clash.attribute))


def _where(party: Party, word: int, attribute: str) -> Span:
    """The part of the rule that writes an attribute of a word or, without one, its attachment."""
    slots = slots_of(party.rule.pattern)
    for action in party.rule.actions:
        for claim in claims([action]):
            if (attribute or "deprel") in attributes_written(claim) and party.match[slots[str(claim.words[0])]] == word:
                return action.span
    return party.rule.span


def _hint(kind: str, clash: Clash) -> str:
    first, second = clash.parties
    if first.match == second.match:
        return f"the new head can be below the word that moves: add a condition that it is not{_not_below(first)}"
    if rows := _rival_rows(first, second):
        return rows
    if clash.attribute == "upos" and (tagger := _tagger(clash)):
        return f"`tag` writes UPOS too where the two are equal: write `xpos` in {tagger.title} to leave UPOS alone"
    if first.rule is second.rule:
        return "add a condition that only one of the two matches meets, such as being the nearest or the first"
    for wide, narrow in (first, second), (second, first):
        if difference := _difference(wide, narrow):
            return f"keep {wide.rule.title} off these words, for example by {difference}"
    ways = "move one of them to a later stage" if kind == "cycle" else "make them write the same"
    return f"add a condition to one rule that the other's matches never meet, or {ways}"


def _not_below(party: Party) -> str:
    """The condition, for the first edge of the rewrite whose head is below its dependent."""
    slots, heads = slots_of(party.rule.pattern), party.proposal.tree.heads
    for claim in claims(party.rule.actions):
        if claim.operation == "attach":
            dependent, head = map(str, claim.words)
            above = party.match[slots[head]]
            while above > 0:
                if (above := heads[above]) == party.match[slots[dependent]]:
                    return f", as in `: {{}}={unaliased(dependent)} !>> {{}}={head}`"
    return ""


def _rival_rows(first: Party, second: Party) -> str:
    """The hint for two matches on the same words, which no condition on the words can tell apart."""
    pattern = first.rule.pattern
    if first.rule is not second.rule or any(
        first.match[at] != second.match[at] for at in shown_slots(pattern).values()
    ):
        return ""
    slots = slots_of(pattern)
    for atom in atoms(And(pattern.conditions)):
        if isinstance(atom, Lookup) and atom.row in slots:
            rows = sorted({party.match[slots[atom.row]] for party in (first, second)})
            if len(rows) == 2:
                one, other = (" ".join(atom.table.rows[row]) for row in rows)
                return f"the rows `{one}` and `{other}` of table `{atom.table.name}` both fit: remove one of them"
    return ""


def _tagger(clash: Clash) -> Rule | None:
    """The rule that reaches UPOS only through `tag`, if the other writes it by name."""
    taggers = [party.rule for party in clash.parties if clash.words[0] in party.proposal.tags]
    return taggers[0] if len(taggers) == 1 else None


def _difference(wide: Party, narrow: Party) -> str:
    """The opposite of a test that one rule makes on a word of which the other asks nothing in that respect."""
    theirs, ours = Skeleton(narrow.rule.pattern), Skeleton(wide.rule.pattern)
    names = {wide.match[slot]: name for name, slot in shown_slots(wide.rule.pattern).items()}
    words = {name: narrow.match[slot] for name, slot in shown_slots(narrow.rule.pattern).items()}
    for (word, attribute), tests in theirs.tests.items():
        name, test = names.get(words.get(word, 0)), next(iter(tests))
        verb, test = ("requiring", test.part) if isinstance(test, Unlike) else ("excluding", test)
        untested = name is not None and (name, attribute) not in ours.tests
        if untested and len(tests) == 1 and isinstance(test, Has) and not isinstance(test.test, Anything):
            return f"{verb} the {noun(attribute)} `{as_written(test.test)}` on its node {name}"
    return ""
