"""Where the words that are left hang, once others are deleted or merged. `encodings/outcome.lp` says the same."""

from collections.abc import Collection, Iterator, Mapping

Attachments = dict[int, tuple[int, str]]
"""For a word, its head and label."""


class Deletion:
    """In a tree that has every word's `attachments`, the `deleted` words go and the `merged` ones join others."""

    def __init__(self, attachments: Attachments, deleted: Collection[int], merged: Mapping[int, int]) -> None:
        self._attachments = attachments
        self._deleted = deleted
        self._merged = merged
        places = {word: place for word, place in attachments.items() if word not in deleted and word not in merged}
        for word in places.keys() & merged.values():
            for above in self._ancestors(word):
                if merged.get(above) == word:
                    places[word] = attachments[above]
        self._new_tops: dict[int, int] = {}
        """For a deleted root, the first of its orphans, which takes its place."""
        for word, (head, _) in sorted(places.items()):
            if (top := self._lands_on(head)) in deleted:
                self._new_tops.setdefault(top, word)
        self.attachments = {word: (self.stand_in(head), label) for word, (head, label) in places.items()}
        self.attachments.update((word, attachments[top]) for top, word in self._new_tops.items())

    def _ancestors(self, word: int) -> Iterator[int]:
        while (word := self._attachments[word][0]) > 0:
            yield word

    def _lands_on(self, head: int) -> int:
        """The first word that stays, from this one upward; or else the deleted root."""
        while head in self._deleted and self._attachments.get(head, (0, ""))[0] > 0:
            head = self._attachments[head][0]
        return self._merged.get(head, head)

    def stand_in(self, word: int) -> int:
        """The word that gets the dependents of this one: itself if it stays, and 0 if there is none."""
        word = self._lands_on(word)
        return self._new_tops.get(word, 0) if word in self._deleted else word
