"""The commands that add, move and delete lines: those of words, multiword tokens and comments."""

from collections.abc import Collection, Mapping, Sequence

from sgp_asp.diagnostics import error
from sgp_asp.engine.together import commands as names
from sgp_asp.engine.together.commands import Command
from sgp_asp.graphs.tree import Tree
from sgp_asp.graphs.tree_columns import COLUMNS
from sgp_asp.graphs.words import renumbering
from sgp_asp.graphs.words.surface import Line, Node
from sgp_asp.treebank.sentence import FORM, ID

STALE = "was the list made from this treebank?"


def lines(tree: Tree, commands: Sequence[Command], nodes: Mapping[str, int], empty: Collection[int]) -> list[Line]:
    """The new lines of the tree, whose rows get their new IDs. The nodes that the commands add are in it already."""
    order = _order(tree, commands, nodes)
    made = {node: Node(tree.rows[node], node not in empty) for node in order}
    position = {node: index for index, node in enumerate(order)}
    tokens, end = [], -1
    for first, (line, last, command) in sorted(
        _tokens(tree, commands, nodes).items(), key=lambda each: position.get(each[0], -1)
    ):
        if not end < position.get(first, -1) < position.get(last, -1):
            hint = "a token runs from one word to a later one and overlaps no other; DEL_TOKEN removes it"
            raise error(
                "X013", f"the commands break the token `{line[FORM]}` in {tree.sentence.title}", command.place, hint
            )
        tokens.append((line, [made[first], made[last]]))
        end = position[last]
    gone = {tree.rows[node][ID]: None for node in tree.nodes() if node not in made}
    return [*_comments(tree, commands), *renumbering.lines(list(made.values()), tokens, gone)]


def _order(tree: Tree, commands: Sequence[Command], nodes: Mapping[str, int]) -> list[int]:
    """A word that is put after a deleted word takes its place, and one put after a moved word goes with that."""
    followers: dict[int, Command] = {}
    for command in commands:
        if command.operation in names.PLACING:
            other = followers.setdefault(nodes[command.tokens[1].id], command)
            if other.tokens != command.tokens:
                message = f"`{other.tokens[0]}` is put directly after `{command.tokens[1]}` too"
                raise error("X013", message, command.place, "put one of the two after the other")
    placed = {nodes[command.tokens[0].id] for command in followers.values()}
    order = []
    for node in [0, *(nodes[line[ID]] for line in tree.lines if len(line) > 1 and "-" not in line[ID])]:
        if node not in placed:
            order.append(node)
            while order[-1] in followers:
                order.append(nodes[followers.pop(order[-1]).tokens[0].id])
    for command in followers.values():
        hint = "put one of them after a word that stays"
        raise error("X013", "these words are put after one another in a circle", command.place, hint)
    deleted = {nodes[command.tokens[0].id] for command in commands if command.operation == names.DEL_WORD}
    return [node for node in order[1:] if node not in deleted]


def _tokens(tree: Tree, commands: Sequence[Command], nodes: Mapping[str, int]) -> dict[int, tuple[Line, int, Command]]:
    """For the first word of each token: its line, its last word, and the command to blame if it is broken."""
    suspect = next((each for each in commands if each.operation in (names.DEL_WORD, names.MOVE_WORD)), commands[0])
    tokens: dict[int, tuple[Line, int, Command]] = {}
    for old in (line for line in tree.lines if len(line) > 1 and "-" in line[ID]):
        start, _, stop = old[ID].partition("-")
        tokens[nodes.get(start, -1)] = old, nodes.get(stop, -1), suspect
    for operation in (names.DEL_TOKEN, names.INS_TOKEN, names.SET_TOKEN):
        for command in {each[:3]: each for each in commands if each.operation == operation}.values():
            first, last = nodes[command.tokens[0].id], nodes[command.tokens[-1].id]
            line, end, _ = tokens.get(first, ([], 0, command))
            if operation == names.INS_TOKEN:
                if line:
                    raise error("X013", "a token starts at this word already", command.place, "add a DEL_TOKEN for it")
                tokens[first] = ["_", command.value, *["_"] * (len(tree.rows[first]) - 2)], last, command
            elif not line or (operation == names.DEL_TOKEN and (line[FORM], end) != (command.value, last)):
                raise error("X012", f"{tree.sentence.title} has no such token", command.place, STALE)
            elif operation == names.DEL_TOKEN:
                del tokens[first]
            else:
                column, _, value = command.value.partition("=")
                if COLUMNS[column] >= len(line):
                    raise error("X012", f"the treebank has no column {column.upper()}", command.place, STALE)
                line[COLUMNS[column]] = value or "_"
    return tokens


def _comments(tree: Tree, commands: Sequence[Command]) -> list[Line]:
    """A deleted comment goes by its place in the input, and an inserted one by its place in the result."""
    old = dict(enumerate((line[0] for line in tree.lines if len(line) == 1), 1))
    deleted = {int(each.tokens[0].id): each for each in commands if each.operation == names.DEL_COMMENT}
    for number, command in deleted.items():
        if old.pop(number, None) != command.value:
            raise error("X012", f"this is not comment {number} of {tree.sentence.title}", command.place, STALE)
    kept = list(old.values())
    inserted = {int(each.tokens[0].id): each.value for each in commands if each.operation == names.INS_COMMENT}
    for number, text in sorted(inserted.items()):
        kept.insert(number - 1, text)
    return [[text] for text in kept]
