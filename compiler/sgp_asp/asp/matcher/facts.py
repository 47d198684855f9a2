"""Graphs as facts for a compiled program, leaving out the rules, words and edges that cannot take part."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import compress
from operator import itemgetter, or_

from sgp_asp.asp.matcher.classes import Classes, bits
from sgp_asp.asp.matcher.pruning import Pruner, Usable
from sgp_asp.asp.matcher.relevance import Needs
from sgp_asp.asp.matcher.symbols import EdgeUse, Numbering, View, Vocabulary, WantedFacts, WordUse
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.memo import Memo

Relations = defaultdict[tuple[str, int], list[str]]

_EdgeFacts = tuple[list[str], int, int, list[str], list[tuple[int, int]], list[int]]
"""What an edge gives rise to: its plain links, the facts wanted of its head and of its dependent, its named links,
the links that carry a record, and the records of its label. A plain tuple, which unpacks faster than a named one."""

_USES = itemgetter(0)
_DIGITS = Memo[int, str](str)
"""Looking a number up is quicker than formatting it."""

# Past this many patterns, finding those that a sentence rules out costs more than their facts do.
_MOST_PATTERNS_TO_SIFT = 400


class FactWriter:
    def __init__(self, vocabulary: Vocabulary, needs: Sequence[Needs]) -> None:
        self._vocabulary = vocabulary
        self._needs = needs
        self._classes = Classes(vocabulary)
        self._pruner = Pruner(vocabulary) if vocabulary.meetings else None
        uses = vocabulary.uses.items
        self._word_uses = sum(1 << number for number, use in enumerate(uses) if isinstance(use, WordUse))
        self._edge_uses = (1 << len(uses)) - 1 - self._word_uses
        self._owned = sum(1 << number for number, use in enumerate(uses) if use.owner)
        self._bare_uses = sum(1 << number for number, use in enumerate(uses) if self._is_bare(use))
        self._sift = len(needs) <= _MOST_PATTERNS_TO_SIFT
        self._everything = (1 << len(needs)) - 1, (1 << len(uses)) - 1
        self._wants = Numbering[tuple[bool, int]]()
        """Each fact that can be wanted of a word, as whether it is a record, and its number."""
        self._live = Memo(self._live_given)
        self._uses_of_patterns = Memo[int, int](lambda among: reduce(or_, (needs[n].uses for n in bits(among)), 0))
        self._edge_facts = Memo(self._facts_of_edge)
        self._named_links = Memo[int, list[str]](lambda mask: self._edge_facts[mask][3])
        self._label_terms = Memo(self._terms_of_label)
        self._facts_between = Memo(self._facts_of_classes)
        self._wants_of_class = Memo[int, int](
            lambda each: self._word_wants[self._classes.as_head[each] & self._word_uses]
        )
        self._word_wants = Memo(self._wants_of_word)
        self._word_facts = Memo(self._facts_of_word)
        self._terms = Memo[View, Memo[str | None, str | None]](lambda view: Memo(view.term))
        self._table_rows = Memo(self._rows_of)
        self._table_index = Memo(self._index_of)

    def _is_bare(self, use: EdgeUse | WordUse) -> bool:
        if isinstance(use, WordUse) or not self._vocabulary.links.items[use.link].named:
            return False
        return use.record is None and use.of_head == use.of_dependent == WantedFacts()

    def facts(self, graphs: Iterable[tuple[int, Graph]], among: Sequence[int] = ()) -> tuple[Relations, int]:
        """The facts for numbered graphs, and the patterns, as bits, that can match in one of them.

        If `among` gives patterns for each graph, the facts that only others need may be left out.
        """
        relations: Relations = defaultdict(list)
        self._seen: defaultdict[int, set[tuple[str | None, ...]]] = defaultdict(set)
        live = 0
        for number, graph in graphs:
            live |= self._write(number, graph, relations, among[number] if among else -1)
        self._write_tables(live, relations)
        return relations, live

    def _write(self, sentence: int, graph: Graph, relations: Relations, among: int) -> int:
        if not (self._sift or self._pruner):
            return self._write_unsifted(sentence, graph, relations)
        (heads, dependents), first = self._classes.uses(graph), graph.nodes().start
        if among != -1:
            heads = list(map(self._uses_of_patterns[among].__and__, heads))
        usable: Usable = []
        if self._edge_uses:
            for layer, labels in self._classes.as_label.items():
                usable += [
                    (uses, index, head, dependent, label)
                    for index, (head, dependent, label) in enumerate(graph.edges(layer))
                    if (uses := labels[label]) and (uses := uses & heads[head] & dependents[dependent])
                ]
        patterns, live = self._sifted(usable, heads, first)
        if patterns and self._pruner and live & self._pruner.uses:
            usable, heads = self._pruner.prune(usable, heads, live)
            patterns, live = self._sifted(usable, heads, first)
        if not patterns:
            return 0
        relations["sentence", 1].append(f"({sentence})")
        if not live & ~self._bare_uses:
            self._write_bare(sentence, usable, live, relations)
            return patterns
        if word_uses := live & self._word_uses:
            wanted = [self._word_wants[uses & word_uses] for uses in heads]
        else:
            wanted = [0] * len(heads)
        facts = self._edge_facts
        edges = [(facts[uses & live], index, head, dependent, label) for uses, index, head, dependent, label in usable]
        self._write_edges(sentence, graph, edges, wanted, relations)
        if any(wanted):
            self._write_words(sentence, graph, wanted, relations)
        return patterns

    def _write_bare(self, sentence: int, usable: Usable, live: int, relations: Relations) -> None:
        """Most relabelling rules want nothing but a named link for each edge."""
        start, digits, links = f"({sentence},", _DIGITS.__getitem__, self._named_links.__getitem__
        relations["link", 5] += [
            f"{start}{digits(head)},{digits(dependent)},{digits(index)},{link})"
            for uses, index, head, dependent, _ in usable
            for link in links(uses & live)
        ]

    def _write_unsifted(self, sentence: int, graph: Graph, relations: Relations) -> int:
        """With thousands of patterns a set of uses is a very long number, so facts are looked up by class."""
        classes, facts = self._classes.of(graph), self._facts_between
        edges = [
            (found, index, head, dependent, label)
            for layer in self._classes.as_label
            for index, (head, dependent, label) in enumerate(graph.edges(layer))
            if (found := facts[layer, label, classes[head], classes[dependent]])
        ]
        relations["sentence", 1].append(f"({sentence})")
        wanted = list(map(self._wants_of_class.__getitem__, classes))
        self._write_edges(sentence, graph, edges, wanted, relations)
        if any(wanted):
            self._write_words(sentence, graph, wanted, relations)
        return self._everything[0]

    def _facts_of_classes(self, edge: tuple[str, str, int, int]) -> _EdgeFacts | None:
        (layer, label, head, dependent), classes = edge, self._classes
        uses = classes.as_label[layer][label] & classes.as_head[head] & classes.as_dependent[dependent]
        return self._edge_facts[uses] if uses else None

    def _sifted(self, usable: Usable, heads: list[int], first: int) -> tuple[int, int]:
        """The patterns that can match with these edges and words, and the uses that they make."""
        if not self._sift:
            return self._everything
        served = reduce(or_, set(heads[first:]), 0) & self._word_uses if self._word_uses else 0
        return self._live[reduce(or_, map(_USES, usable), served)]

    def _write_edges(
        self,
        sentence: int,
        graph: Graph,
        usable: list[tuple[_EdgeFacts, int, int, int, str]],
        wanted: list[int],
        relations: Relations,
    ) -> None:
        add, add_named = relations["link", 4].append, relations["link", 5].append
        start, digits = f"({sentence},", _DIGITS
        carriers: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)
        labelled: defaultdict[int, list[tuple[int, tuple[str | None, ...]]]] = defaultdict(list)
        for (links, of_head, of_dependent, named, carrying, records), index, head, dependent, label in usable:
            wanted[head] |= of_head
            wanted[dependent] |= of_dependent
            for link in links:
                add(f"{start}{digits[head]},{digits[dependent]},{link})")
            for link in named:
                add_named(f"{start}{digits[head]},{digits[dependent]},{digits[index]},{link})")
            for kind, record in carrying:
                carriers[record].append((head, dependent, kind))
            for record in records:
                labelled[record].append((index, self._label_terms[record, label]))
        for record, items in labelled.items():
            self._write_records(sentence, record, items, relations)
        for record, edges in carriers.items():
            values = self._values(graph, record, [edge[1] for edge in edges])
            self._seen[record].update(values)
            relations[f"link{record}", len(values[0]) + 4] += [
                f"({sentence},{head},{dependent},{','.join(terms)},{link})"  # type: ignore[arg-type]
                for (head, dependent, link), terms in zip(edges, values, strict=True)
                if None not in terms
            ]

    def _terms_of_label(self, key: tuple[int, str]) -> tuple[str | None, ...]:
        record, label = key
        return tuple(view.term(label) for view in self._vocabulary.records.items[record].views)

    def _write_words(self, sentence: int, graph: Graph, wanted: list[int], relations: Relations) -> None:
        add, word_facts = relations["fits", 3].append, self._word_facts
        readers: defaultdict[int, list[int]] = defaultdict(list)
        start, nodes = f"({sentence},", graph.nodes()
        for node in compress(nodes, wanted[nodes.start :]):
            descriptions, records = word_facts[wanted[node]]
            for description in descriptions:
                add(f"{start}{_DIGITS[node]},{_DIGITS[description]})")
            for record in records:
                readers[record].append(node)
        for record, read in readers.items():
            self._write_records(sentence, record, zip(read, self._values(graph, record, read), strict=True), relations)

    def _values(self, graph: Graph, record: int, nodes: list[int]) -> list[tuple[str | None, ...]]:
        columns = [
            map(self._terms[view].__getitem__, map(graph.column(view.field).__getitem__, nodes))
            for view in self._vocabulary.records.items[record].views
        ]
        return list(zip(*columns, strict=True))

    def _write_records(
        self, sentence: int, record: int, items: Iterable[tuple[int, tuple[str | None, ...]]], relations: Relations
    ) -> None:
        arity = len(self._vocabulary.records.items[record].views) + 2
        add, see = relations[f"record{record}", arity].append, self._seen[record].add
        for item, terms in items:
            if None not in terms:
                see(terms)
                add(f"({sentence},{item},{','.join(terms)})")  # type: ignore[arg-type]

    def _write_tables(self, live: int, relations: Relations) -> None:
        """Of a table that is joined with the sentences, only the rows whose keys occur in them."""
        chosen: defaultdict[int, set[int]] = defaultdict(set)
        for number, sources in {table for pattern in bits(live) for table in self._needs[pattern].tables}:
            rows = self._table_rows[number]
            occurring = {
                column: {terms[source[1]] for terms in self._seen[source[0]]}
                for column, source in enumerate(sources)
                if source
            }
            candidates: Iterable[int] = rows
            for column in list(occurring)[:1]:
                index = self._table_index[number, column]
                candidates = (row for term in occurring[column] for row in index.get(term, ()))
            chosen[number].update(
                row for row in candidates if all(rows[row][column] in terms for column, terms in occurring.items())
            )
        for number, members in sorted(chosen.items()):
            rows, arity = self._table_rows[number], len(self._vocabulary.rows.items[number].views) + 1
            relations[f"rows{number}", arity] = [f"({','.join((str(row), *rows[row]))})" for row in sorted(members)]

    def _rows_of(self, number: int) -> dict[int, list[str]]:
        table, views, filters = self._vocabulary.rows.items[number]
        rows = {}
        for index, row in enumerate(table.rows):
            terms = [term for view in views if (term := view.term(row[int(view.field)])) is not None]
            if len(terms) == len(views) and all(view.term(row[int(view.field)]) for view in filters):
                rows[index] = terms
        return rows

    def _index_of(self, key: tuple[int, int]) -> dict[str | None, list[int]]:
        index: dict[str | None, list[int]] = {}
        for row, terms in self._table_rows[key[0]].items():
            index.setdefault(terms[key[1]], []).append(row)
        return index

    def _live_given(self, served: int) -> tuple[int, int]:
        """The patterns that can match where these uses are served, and all the uses that they make."""
        patterns = uses = 0
        missing = ~served
        for number, need in enumerate(self._needs):
            if not need.required & missing:
                patterns |= 1 << number
                idle = 0
                for required, own in need.branches:
                    if required & missing:
                        idle |= own
                uses |= need.uses & ~(idle & self._owned)
        return patterns, uses

    def _want(self, wanted: Iterable[WantedFacts]) -> int:
        facts = ((is_record, number) for want in wanted for is_record, number in enumerate(want))
        return reduce(or_, (1 << self._wants((bool(kind), number)) for kind, number in facts if number is not None), 0)

    def _facts_of_edge(self, mask: int) -> _EdgeFacts:
        uses = [use for number in bits(mask) if isinstance(use := self._vocabulary.uses.items[number], EdgeUse)]
        links, kinds = sorted({use.link for use in uses}), self._vocabulary.links.items
        return (
            [str(link) for link in links if not kinds[link].named and kinds[link].record is None],
            self._want(use.of_head for use in uses),
            self._want(use.of_dependent for use in uses),
            [str(link) for link in links if kinds[link].named],
            [(link, record) for link in links if (record := kinds[link].record) is not None],
            sorted({use.record for use in uses if use.record is not None}),
        )

    def _wants_of_word(self, mask: int) -> int:
        uses = (self._vocabulary.uses.items[number] for number in bits(mask))
        return self._want(use.wanted for use in uses if isinstance(use, WordUse))

    def _facts_of_word(self, wants: int) -> tuple[list[int], list[int]]:
        facts = sorted(self._wants.items[number] for number in bits(wants))
        return [number for kind, number in facts if not kind], [number for kind, number in facts if kind]
