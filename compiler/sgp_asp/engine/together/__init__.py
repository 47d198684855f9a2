"""Rules that all match the same tree and are carried out at once."""

from collections.abc import Sequence
from itertools import groupby

from sgp_asp import limits
from sgp_asp.asp.choice import Contest, best_sets
from sgp_asp.asp.matcher import Match
from sgp_asp.diagnostics import InputError, error
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Change, Options, Step, Work, changes
from sgp_asp.engine.together import compat
from sgp_asp.engine.together.claims import Effect, Proposal
from sgp_asp.engine.together.conflicts import Dispute
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.claims import spread_columns
from sgp_asp.ir.memo import Memo
from sgp_asp.ir.rules import Rule, Together
from sgp_asp.treebank.sentence import DEPREL


def _tree(work: Work) -> Tree:
    assert isinstance(work.graph, Tree)
    return work.graph


class Stage:
    """The runner of a `Together`."""

    def __init__(self, stage: Together, options: Options) -> None:
        self._stage = stage
        self._options = options
        self._rules = spread_columns(stage.rules)
        self._numbers = [rule.number for rule in self._rules]
        self._matcher = RuleMatcher(self._rules)
        self._effects = Memo(self._effect)

    def _effect(self, index: int) -> Effect:
        rule = self._rules[index]
        return Effect(rule.pattern, rule.actions + rule.restated if self._options.compat else rule.actions)

    def __call__(self, works: Sequence[Work]) -> None:
        if not self._stage.repeat:
            self._round(works)
            return
        limit = self._stage.limit or limits.current().steps
        # Going back to an earlier state is a loop for certain. Comparing with the state at each power of two
        # finds any such loop without keeping them all.
        landmarks = {id(work): work.graph.text() for work in works}
        for rounds in range(1, limit + 2):
            before = [(work, work.graph.text(), len(work.fired)) for work in works]
            self._round(works)
            works = []
            for work, text, fired in before:
                now = work.graph.text()
                if now == text:
                    del work.fired[fired:]
                    continue
                if rounds > limit or now == landmarks[id(work)]:
                    raise self._loop(work, work.fired[fired:], rounds <= limit)
                if rounds & (rounds - 1) == 0:
                    landmarks[id(work)] = now
                works.append(work)
            if not works:
                return

    def _loop(self, work: Work, fired: list[int], certain: bool) -> InputError:
        rules = [rule for rule in self._rules if rule.number in fired]
        where = f"{work.sentence.title} at {work.sentence.place()}"
        what = f"{' and '.join(rule.title for rule in rules[:5])} never stop{'s' * (len(rules) == 1)} changing {where}"
        advice = "add a condition that the rule's own result does not meet"
        if certain:
            return error("X001", f"{what}: it comes back to an earlier state", rules[0].span, advice)
        if self._stage.limit:
            message = f"{what} within the stage's limit of {self._stage.limit} rounds"
            return error("X001", message, rules[0].span, f"{advice}, or raise the limit of the stage")
        return limits.exceeded("steps", what, rules[0].span, advice)

    def _round(self, works: Sequence[Work]) -> None:
        if self._options.trace:
            for work in works:
                work.offer(self._stage.rules)
        disputes = []
        for work, matches in zip(works, self._matcher.matches(works), strict=True):
            if matches and not self._carry_out(work, matches):
                disputes.append((work, Dispute(_tree(work), matches, self._rules, self._effects)))
        if not disputes:
            return
        contests = [Contest(_attached(dispute.tree), dispute.writes, dispute.suspect) for _, dispute in disputes]
        for (work, dispute), kept in zip(disputes, best_sets(contests), strict=True):
            # A repeating stage meets the same conflict in every round.
            known = set(work.conflicts)
            work.conflicts += [conflict for conflict in dispute.conflicts(kept) if conflict not in known]
            if not self._carry_out(work, [dispute.matches[index] for index in sorted(kept)]):
                raise RuntimeError(f"the solver kept matches that leave no tree in {work.sentence.title}")

    def _carry_out(self, work: Work, matches: list[Match]) -> bool:
        tree = _tree(work)
        tracer = None if work.steps is None else _Tracer(tree, matches, self._rules, self._effects)
        if self._options.compat:
            compat.carry_out(work, Dispute(tree, matches, self._rules, self._effects), self._options.follow_deps)
        elif not Proposal(tree, matches, self._effects).carry_out(self._options.follow_deps):
            return False
        numbers = self._numbers
        work.fired += [numbers[match[0]] for match in matches]
        if tracer and work.steps is not None:
            work.steps += tracer.steps(work.steps[-1].round + 1 if work.steps else 1)
        return True


def _attached(tree: Tree) -> list[tuple[int, int, str]]:
    return [(word, tree.heads[word], tree.rows[word][DEPREL]) for word in tree.nodes()]


class _Tracer:
    """Made before matches are carried out; afterwards it charges each change to the first match that wrote there."""

    def __init__(self, tree: Tree, matches: list[Match], rules: list[Rule], effects: Memo[int, Effect]) -> None:
        self._tree = tree
        self._matches = matches
        self._rules = rules
        self._before = tree.snapshot()
        self._writers: dict[tuple[object, str], int] = {}
        for index, match in enumerate(matches):
            proposal = Proposal(tree, [match], effects)
            moved = [*proposal.places, *proposal.demotions, *(heir for _, _, heir in proposal.demotions.values())]
            places = [(word, field) for word in moved for field in ("head", "deprel", "deps")]
            places += [(word, field) for word in proposal.tags for field in ("xpos", "upos")]
            places += [(word, attribute.partition(".")[0]) for word, attribute in proposal.attributes]
            for place in places:
                self._writers.setdefault(place, index)

    def steps(self, round: int) -> list[Step]:
        made: dict[int, list[Change]] = {}
        for change in changes(self._before, self._tree.snapshot()):
            made.setdefault(self._writers.get((change.node, change.field), 0), []).append(change)
        steps = []
        for number, group in groupby(enumerate(self._matches), key=lambda entry: entry[1][0]):
            rule = self._rules[number]
            slots = shown_slots(rule.pattern).items()
            for index, match in group:
                words = {name: str(match[slot]) for name, slot in slots if match[slot] > 0}
                steps.append(Step(rule.number, (words,), tuple(made.get(index, ())), round))
        return steps
