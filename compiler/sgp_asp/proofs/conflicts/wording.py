"""A conflict in words: what each rule does to the witness, and how to settle it."""

from collections.abc import Iterator

from sgp_asp.asp.operations import beside_of, is_new
from sgp_asp.diagnostics import Span
from sgp_asp.engine.together.word_operations import ATTACHMENT, DEMOTION, SLOT
from sgp_asp.engine.together.wording import predicate
from sgp_asp.engine.values import slots_of
from sgp_asp.ir.aliases import shown_slots, unaliased
from sgp_asp.ir.claims import claims
from sgp_asp.ir.descriptions import Anything, Has, Unlike
from sgp_asp.ir.patterns import And, Lookup, atoms
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.conflicts.clashes import Clash, Contender
from sgp_asp.proofs.conflicts.confirm import Evidence, Trial
from sgp_asp.proofs.conflicts.skeletons import Skeleton
from sgp_asp.proofs.corpus import attributes_written
from sgp_asp.proofs.findings import Effect, Interference, noun
from sgp_asp.proofs.values.domains import as_written

_OVERSHADOWED = "`convert` drops one of these matches for another conflict first; this one remains when that is settled"
_EDIT = "#edit"
_EDITS = {"carry": "takes {} along to {}", "merge": "merges {} into {}", "delete": "deletes {}"}
_CHANGED = "the rules meet this sentence as the earlier stages leave it"
_FOREST = "the witness has an unattached word or a second root; no whole tree was found to show the conflict"


def described(trial: Trial, ordered: bool) -> Interference:
    """A conflict of three matches in an `ordered` stage is reported as `convert` does: as one of the last rule."""
    clash, (rules, kind, witness) = trial.clash, trial.suspicion
    if clash is None:
        raise ValueError("only a confirmed conflict can be described")
    effects = dict.fromkeys(effect for side in range(len(clash.contenders)) for effect in _effects(clash, side))
    tree = clash.contenders[0].proposal.tree
    heads = [tree.heads[word] for word in tree.words()]
    notes = [_of_three(clash, ordered)] if len(rules) > 2 else []
    notes += [_OVERSHADOWED] * (trial.evidence is Evidence.OVERSHADOWED)
    notes += [_CHANGED] * bool(trial.fired)
    notes += [_FOREST] * (sum(head <= 0 for head in heads) > 1 or 0 not in heads)
    pair = rules[-2] if ordered else rules[0], rules[-1]
    third = rules[1] if len(set(rules)) > 2 else None
    return Interference(pair, kind, witness, tuple(effects), _hint(kind, clash), "; ".join(notes), third=third)


def _of_three(clash: Clash, ordered: bool) -> str:
    first, second, _ = clash.contenders
    earlier = f", one of them of {first.rule.title}" if ordered and first.rule is not second.rule else ""
    return f"it takes three matches{earlier}"


def _effects(clash: Clash, side: int) -> Iterator[Effect]:
    party = clash.contenders[side]
    places, demotions, _, others = party.proposal.writes()
    edits = [(_EDITS[operation], words) for operation, words, _, _ in others if operation in _EDITS]
    tree = party.proposal.tree
    for word in clash.words:
        name, subject = clash.place[1] if clash.place else ATTACHMENT, _word(word) if word else "the sentence"
        if not name.startswith("#"):
            value = clash.values[side]
            text = (
                f"removes the {noun(name)} of {subject}"
                if value is None
                else f"gives {subject} the {noun(name)} `{value}`"
            )
        elif name not in (ATTACHMENT, DEMOTION):
            text = predicate(tree, name, clash.values[side]).format(_place(word) if name == SLOT else subject)
        elif word in demotions:
            head, label, heir = demotions[word]
            text = f"attaches {subject} to {_word(head)} as `{label}`, and puts {_word(heir)} in its place"
        elif word in places:
            text = f"attaches {subject} to {_word(places[word][0])} as `{places[word][1]}`"
        elif texts := [
            text.format(_word(words[0]), _word(words[-1])) for text, words in edits if word in (words[0], words[-1])
        ]:
            name, text = _EDIT, texts[0]
        else:
            continue
        yield Effect(party.rule.number, beside_of(word)[0] if is_new(word) else word, text, _where(party, word, name))


def _word(word: int) -> str:
    return f"the new word {_beside(word)}" if is_new(word) else f"word {word}"


def _place(slot: int) -> str:
    return f"the place {_beside(slot)}"


def _beside(slot: int) -> str:
    anchor, offset = beside_of(slot)
    return f"{'after' if offset > 0 else 'before'} word {anchor}"


def _where(party: Contender, word: int, place: str) -> Span:
    """The part of the rule that claims a place of a word."""
    slots = slots_of(party.rule.pattern)
    attribute = "deprel" if place in (ATTACHMENT, DEMOTION) else place
    for action in party.rule.actions:
        for claim in claims([action]):
            written = attributes_written(claim)
            is_about_it = attribute in written or (attribute.startswith("#") and not written)
            # A new word, a comment or a word that is taken along has no slot in the match.
            slot = slots.get(str(claim.words[0]))
            is_on_it = (is_new(word) or not word or claim.for_each) if slot is None else party.match[slot] == word
            if is_about_it and (is_on_it or (place == _EDIT and claim.operation in _EDITS)):
                return action.span
    return party.rule.span


def _hint(kind: str, clash: Clash) -> str:
    first, *_, second = clash.contenders
    if kind == "word" and clash.place is None:
        return "the sentence would have no word left: ask for a word that stays, such as the head in `{} > {}=x`"
    if kind == "cycle" and any(claim.operation == "merge" for claim in claims(second.rule.actions)):
        return "merge only words that an edge joins, as in `{}=a . {}=b <> {}=b`"
    if len(clash.contenders) > 2:
        return "add a condition that one of the three matches does not meet, or move a rule to a later stage"
    if first.match == second.match and kind == "cycle":
        return f"the new head can be below the word that moves: add a condition that it is not{_not_below(first)}"
    if rows := _rival_rows(first, second):
        return rows
    if clash.place and clash.place[1] == "upos" and (tagger := _tagger(clash)):
        return f"`tag` writes UPOS too where the two are equal: write `xpos` in {tagger.title} to leave UPOS alone"
    if first.rule is second.rule:
        return "add a condition that only one of the two matches meets, such as being the nearest or the first"
    for wide, narrow in (first, second), (second, first):
        if difference := _difference(wide, narrow):
            return f"keep {wide.rule.title} off these words, for example by {difference}"
    ways = "move one of them to a later stage" if kind in ("cycle", "word", "enhanced") else "make them write the same"
    return f"add a condition to one rule that the other's matches never meet, or {ways}"


def _not_below(party: Contender) -> str:
    """The condition, for the first edge of the rewrite whose head is below its dependent."""
    slots, heads = slots_of(party.rule.pattern), party.proposal.tree.heads
    for claim in claims(party.rule.actions):
        if claim.operation == "attach" and all(word in slots for word in claim.words):
            dependent, head = map(str, claim.words)
            above = party.match[slots[head]]
            while above > 0:
                if (above := heads[above]) == party.match[slots[dependent]]:
                    return f", as in `: {{}}={unaliased(dependent)} !>> {{}}={head}`"
    return ""


def _rival_rows(first: Contender, second: Contender) -> str:
    """The hint for two matches on the same words, which no condition on the words can tell apart."""
    pattern = first.rule.pattern
    if (
        first.match == second.match
        or first.rule is not second.rule
        or any(first.match[at] != second.match[at] for at in shown_slots(pattern).values())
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
    taggers = [party.rule for party in clash.contenders if clash.words[0] in party.proposal.tags]
    return taggers[0] if len(taggers) == 1 else None


def _difference(wide: Contender, narrow: Contender) -> str:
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
