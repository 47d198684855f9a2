"""Handing the results of a strategy back to the sentence, with what the user should know about them."""

from collections.abc import Iterable, Iterator

from sgp_asp.diagnostics import Diagnostic, Span
from sgp_asp.engine.rewriting.states import State
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.faults import UNATTACHED, find_cycle, heads_of, second_root
from sgp_asp.graphs.multigraph.extra_columns import losses
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.graphs.multigraph.labels import as_written, parts_of, short_spelling
from sgp_asp.graphs.multigraph.reading import Link
from sgp_asp.graphs.multigraph.writing import is_empty_node
from sgp_asp.ir.rules import Rule

_HEADLESS = "has no head"


def finish(work: Work, start: Multigraph, results: list[State], strategy: Span) -> None:
    """`start` is the work's graph, which is still as it was read."""
    if not results:
        start.withheld = start.origin.compat
        fate = "left out, as Grew does" if start.withheld else "left as it was"
        hint = (
            "a rule or package that does not match fails: put it in Onf(...) or Try(...);"
            " Iter(...) fails where its rules undo one another for ever"
        )
        _warn(work, "G110", f"the strategy has no result, so the sentence is {fate}", hint, strategy)
        return
    first, *others = results
    work.fired += [step.rule.number for step in first.trail.rules]
    if work.steps is not None:
        work.graph = replayed = start.copy()
        for step, match in first.trail:
            names = {name: replayed.node_id(match[step.layout.slots[name]]) for name in step.layout.node_names}
            step.edit(replayed, match)
            work.record(step.rule, [names])
    work.graph, work.alternatives = first.graph, [state.graph for state in others]
    if others:
        for variant, state in enumerate(results):
            state.graph.variant = variant
        hint = "to keep one, use Onf(...) instead of Iter(...), or put the strategy in Pick(...)"
        _warn(work, "G111", f"the strategy has {len(results)} results, and all are written", hint, strategy)
    if first.trail.rules:
        _check_labels(first, start)
        _check_tree(first, start)
        if start.origin.extra_cells and (loss := next(losses(first.graph), None)):
            message = f"{first.graph.describe(loss[0])} {loss[1]}, so it is not written as it is"
            _warn(work, "G115", message, "remove it with `del_node`, or keep to edges that lead from it to its words")


def check_scheme(work: Work, graph: Multigraph) -> None:
    """For a scheme that the user did not choose: the input should not look like SUD."""
    if label := next((label for _, _, label in graph.links if "@" in label and not label.startswith("E:")), None):
        message = f"the label `{label}` looks like SUD, but labels are being read as UD"
        _warn(work, "G112", message, "give --config sud, or --config ud if that is meant")


def _warn(work: Work, code: str, message: str, hint: str, cause: Span | None = None) -> None:
    sentence = work.sentence
    related = (cause.place(),) if cause and cause.text else ()
    work.warnings.append(Diagnostic(code, f"{sentence.title}: {message}", sentence.place(), hint, "warning", related))


def _word_links(graph: Multigraph) -> Iterable[Link]:
    """The edges that are written in HEAD or DEPS."""
    if expressions := graph.expressions():
        return [edge for edge in graph.links if expressions.keys().isdisjoint(edge[:2])]
    return graph.links


def _check_labels(result: State, start: Multigraph) -> None:
    scheme = start.origin.scheme
    odd = {label for label in result.graph.labels() if short_spelling(scheme, label) is None}
    odd &= {label for _, _, label in _word_links(result.graph)} if odd else odd
    if odd and (odd := odd - {label for _, _, label in start.links}):
        label = min(odd)
        forgotten = scheme.name == "ud" and "deep" in parts_of(scheme, label)
        hint = "give --config sud" if forgotten else "give each edge a label, and remove scratch parts with `del_feat`"
        _warn(result.work, "G113", f"the label `{label}` has no spelling under --config {scheme.name}", hint)


def _check_tree(result: State, start: Multigraph) -> None:
    """Input with unattached words, such as a parser's, may keep some. Any other fault in it excuses the result."""
    faults = list(_faults(result.graph))
    given = {problem for _, problem in _faults(start)} if faults else set()
    fault = next((fault for fault in faults if fault[1] not in given), None)
    if fault is None or given - {_HEADLESS}:
        return
    node, problem = fault
    rule = _last_to_attach(result, start, result.graph.identities[node])
    message = f"the result is no tree: {result.graph.describe(node)} {problem}"
    hint = "`sgp-asp explain` shows each step for this sentence"
    _warn(result.work, "G114", f"{message}, after {rule.title}" if rule else message, hint, rule.span if rule else None)


def _faults(graph: Multigraph) -> Iterator[tuple[int, str]]:
    """The words that keep the basic edges from being a tree in word order."""
    scheme, expressions = graph.origin.scheme, graph.expressions()
    basic = [(head, dependent) for head, dependent, label in _word_links(graph) if not as_written(scheme, label)[0]]
    heads, doubled = heads_of(len(graph.features), basic)
    for node in doubled:
        yield node, "has more than one head"
    if heads.count(UNATTACHED) > 1:
        for node, head in enumerate(heads):
            if head == UNATTACHED and graph.identities[node] and not is_empty_node(graph.features[node]):
                yield from [] if node in expressions else [(node, _HEADLESS)]
    if cycle := find_cycle(heads):
        yield cycle[0], "is part of a cycle"
    if (root := second_root(heads)) is not None:
        yield root, "is a second root"
    yield from ((node, "has no position") for node in graph.nodes()[graph.ordered :] if node not in expressions)


def _last_to_attach(result: State, start: Multigraph, identity: int) -> Rule | None:
    """The last rule that made a node or changed its heads."""
    graph, blamed = start.copy(), None

    def heads() -> list[int] | None:
        if identity not in graph.identities:
            return None
        node, scheme = graph.identities.index(identity), graph.origin.scheme
        basic = (edge for edge in graph.links if edge[1] == node and not as_written(scheme, edge[2])[0])
        return sorted(graph.identities[head] for head, _, _ in basic)

    before = heads()
    for step, match in result.trail:
        step.edit(graph, match)
        if (after := heads()) != before:
            before, blamed = after, step.rule
    return blamed
