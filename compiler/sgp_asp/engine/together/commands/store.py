"""The commands of a list by sentence, in a temporary database, so that a list of any length and order fits memory."""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import groupby

from sgp_asp.diagnostics import Place, error
from sgp_asp.engine.together.commands import Command, NamedWord
from sgp_asp.engine.together.commands.formats import ListedCommand, ListedFile


class Store:
    """`files` are those that the list names, each with the place of its first command."""

    def __init__(self, database: sqlite3.Connection, name: str, listed: Iterable[ListedCommand]) -> None:
        self._database, self._name = database, name
        self._numbers: dict[ListedFile, int] = {}
        self.files: dict[ListedFile, Place | None] = {}
        database.execute("CREATE TABLE runs (number INTEGER, file INTEGER, commands BLOB, taken INTEGER DEFAULT 0)")
        database.execute("CREATE INDEX by_sentence ON runs (number, file)")
        database.executemany("INSERT INTO runs (number, file, commands) VALUES (?, ?, ?)", self._runs(listed))

    def _runs(self, listed: Iterable[ListedCommand]) -> Iterator[tuple[int, int, bytes]]:
        for (file, number), run in groupby(listed, lambda each: each[:2]):
            commands = [each.command for each in run]
            self.files.setdefault(file, commands[0].place)
            plain = [
                (name, value, list(map(tuple, words)), place and place[1:]) for name, value, words, place in commands
            ]
            yield number, self._numbers.setdefault(file, len(self._numbers)), marshal.dumps(plain)

    def _commands(self, packed: bytes) -> list[Command]:
        return [
            Command(operation, value, tuple(map(NamedWord._make, words)), Place(self._name, *place))
            for operation, value, words, place in marshal.loads(packed)
        ]

    def take(self, file: ListedFile | None, number: int) -> tuple[list[Command], bool]:
        """The commands for a sentence of this file (None: of any), and whether they were taken before."""
        where = "number = ?" if file is None else "number = ? AND file = ?"
        key = (number,) if file is None else (number, self._numbers[file])
        runs = self._database.execute(f"SELECT commands, taken FROM runs WHERE {where} ORDER BY rowid", key).fetchall()
        if runs:
            self._database.execute(f"UPDATE runs SET taken = 1 WHERE {where}", key)
        return [command for packed, _ in runs for command in self._commands(packed)], any(taken for _, taken in runs)

    def left_over(self) -> Iterator[ListedCommand]:
        """For each file, its first command that was never taken."""
        files = list(self._numbers)
        query = "SELECT min(rowid), file, number, commands FROM runs WHERE NOT taken GROUP BY file"
        for _, file, number, packed in self._database.execute(query).fetchall():
            yield ListedCommand(files[file], number, self._commands(packed)[0])


@contextmanager
def stored(name: str, listed: Iterable[ListedCommand]) -> Iterator[Store]:
    try:
        # Without a name, SQLite makes a file of its own once its cache is full, and removes it in the end.
        with closing(sqlite3.connect("")) as database:
            database.execute("PRAGMA journal_mode = OFF")
            yield Store(database, name, listed)
    except sqlite3.OperationalError as problem:
        hint = "make room in the folder for temporary files, or name another in TMPDIR"
        raise error("X014", f"the commands cannot wait on disk: {problem}", Place(name), hint) from None
