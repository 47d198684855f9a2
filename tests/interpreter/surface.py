"""Tokens and spacing after words were edited."""

from itertools import pairwise

from interpreter.sentences import SPACE, Token


def glued(tree, word):
    """Whether the text has no space after an old word. Inside a token that is so if its words spell it."""
    if not (token := tree.token(word)):
        return word in tree and tree[word].get(SPACE) == "No"
    if word == token.words[-1]:
        return token.glued
    return token.form == "".join(tree[each]["form"] for each in token.words)


def spelling(tree, words, space):
    """The text of old words. A token that is there whole gives its own form."""
    parts = []
    for word in words:
        token = tree.token(word)
        whole = token and set(token.words) <= set(words)
        if not whole or word == token.words[-1]:
            parts += [token.form if whole else tree[word].get("form", "_"), space * (not glued(tree, word))]
    return "".join(parts[:-1])


def closed_gaps(tree, claims, nodes, words):
    """The words that have no space after them. `words` are those of the result, in order."""
    # The old word whose left or right border a word now has.
    left, right, inner = {w: w for w in words if w in tree}, {w: w for w in words if w in tree}, {}
    for old, word in sorted(claims.of("merged").items()):
        left[word], right[word] = min(left[word], old), max(right[word], old)
    for row in {token[0] for token in claims.of("token").values() if token}:
        if old := [word for word in row if word in tree]:
            left[row[0]], right[row[-1]] = left[old[0]], right[old[-1]]
    for old, (row, gaps) in claims.of("parts").items():
        spelled = "".join(nodes[part].get("form", "_") for part in row) == tree[old].get("form")
        inner |= zip(pairwise(row), gaps or [spelled] * (len(row) - 1), strict=True)
        left[row[0]], right[row[-1]] = left.pop(old), right.pop(old)
    closed = set()
    for word, after in pairwise([*words, None]):
        one, other = right.get(word), left.get(after) if after else len(tree.words()) + 1
        if (word, after) in inner:
            tight = inner[word, after]
        elif one and other == one + 1:
            tight = glued(tree, one)
        else:
            tight = one and glued(tree, one) and not nodes[word].get("form", "_")[-1].isalnum()
            tight = tight or (after and other and glued(tree, other - 1) and not nodes[after]["form"][0].isalnum())
        closed |= {word} if tight else set()
    return closed


def tokens_of(tree, claims, nodes, words):
    """The words and the form of each token."""
    claimed = claims.of("token")
    found = []
    rows = [(row, form, True) for row, form in dict.fromkeys(filter(None, claimed.values()))]
    for row, form, made in [*rows, *((token.words, token.form, False) for token in tree.tokens)]:
        left = [word for word in row if word in words and (made or word not in claimed)]
        left = [word for word in left if made or not claims.get((word, "position"))]
        lost = len(left) < len(row)
        left += [part for word in left for part in claims.get((word, "parts"), [()])[0] if part != word]
        if len(left) > 1:
            indexes = [words.index(word) for word in left]
            span = words[min(indexes) : max(indexes) + 1]
            found.append((span, "".join(nodes[word].get("form", "_") for word in span) if lost else form))
    return found


def lay_out(tree, claims, nodes, words):
    """Write the spacing into `nodes`, and give the tokens."""
    closed = closed_gaps(tree, claims, nodes, words)
    for word in words:
        if (word, SPACE) not in claims:
            nodes[word][SPACE] = "No" if word in closed else None
    tokens = []
    for span, form in tokens_of(tree, claims, nodes, words):
        tokens.append(Token(tuple(span), form, nodes[span[-1]].get(SPACE) == "No"))
        for word in span:
            nodes[word][SPACE] = claims.get((word, SPACE))
    return tokens
