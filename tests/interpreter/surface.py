"""Tokens and spacing after words were edited."""

from itertools import groupby, pairwise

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
        whole = token and any(tuple(words[at:][: len(token.words)]) == token.words for at in range(len(words)))
        if not whole or word == token.words[-1]:
            parts += [token.form if whole else tree[word].get("form", "_"), space * (not glued(tree, word))]
    return "".join(parts[:-1])


def rows_of(claims, words, kind):
    """The rows that `token` or `split` drew. Rows with the same first word are one."""
    rows = {}
    for word in words:
        if claims.get((word, "row"), [None])[0] == kind:
            rows.setdefault(claims[word, "row"], []).append(word)
    return list(rows.values())


def closed_gaps(tree, claims, nodes, words):
    """The words that have no space after them. `words` are those of the result, in order."""
    # The old word whose left or right border a word now has, and the gaps that a split decides.
    left, right, inner = {w: w for w in words if w in tree}, {w: w for w in words if w in tree}, {}
    for old, word in claims.merged().items():
        left[word], right[word] = min(left[word], old), max(right[word], old)
    for old, (row, gaps) in claims.cuts().items():
        inner |= zip(row, gaps, strict=False)
        right[row[-1]] = right.pop(old)
    for row in rows_of(claims, words, "token") + (splits := rows_of(claims, words, "split")):
        old = [word for word in row if word in tree]
        left[row[0]], right[row[-1]] = left[old[0]], right[old[-1]]
        if row in splits:
            spelled = "".join(nodes[part].get("form", "_") for part in row) == spelling(tree, old, " ")
            inner |= dict.fromkeys(row[:-1], spelled)
    closed = set()
    for word, after in pairwise([*words, None]):
        one, other = right.get(word), left.get(after)
        if word in inner:
            tight = inner[word]
        elif not after:
            tight = glued(tree, tree.words()[-1])
        elif one and other == one + 1:
            tight = glued(tree, one)
        else:
            tight = one and glued(tree, one) and not nodes[word].get("form", "_")[-1].isalnum()
            tight = tight or (other and glued(tree, other - 1) and not nodes[after]["form"][0].isalnum())
        closed |= {word} if tight else set()
    return closed


def tokens_of(tree, claims, nodes, words):
    """The words and the form of each token."""
    given, merged = claims.of("mwt_text"), claims.merged()
    old = [word for word in claims.line_order(tree, with_gone=True) if word in tree.words()]
    homes, forms = {}, {}
    for token in tree.tokens:
        if claims.get((token.words[0], "spelling"), True):
            is_whole = token.words == tuple(old[old.index(token.words[0]) :][: len(token.words)])
            left = [w for w in token.words if w in words and (is_whole or not claims.get((w, "position")))]
            homes |= dict.fromkeys(left, token)
            lost = any(merged.get(word, word) not in left for word in token.words)
            gained = any(into in token.words and word not in token.words for word, into in merged.items())
            forms[token] = None if lost or gained else token.form
    for row in [row for row, _ in claims.cuts().values()] + rows_of(claims, words, "split"):
        sources = [word for word in row if word in tree]
        homes |= dict.fromkeys(row, homes.get(sources[0])) if len(sources) == 1 else {}
    for row in map(tuple, rows_of(claims, words, "token")):
        sources = [word for word in row if word in tree]
        form = next((given[word] for word in [*sorted(sources), *row] if given.get(word)), None)
        if len(sources) == 1 and homes.get(sources[0]) and not form:
            homes |= dict.fromkeys(row, homes[sources[0]])
        else:
            forms |= dict.fromkeys(map(homes.get, row)) | {row: form or spelling(tree, sources, "").replace(" ", "")}
            homes |= dict.fromkeys(row, row)
    for word, form in given.items():
        if form and claims.get((word, "row"), [None])[0] != "token":
            forms[tree.token(word)] = form
    for index, word in enumerate(words):
        around = [homes.get(each) for each in words[index:] if homes.get(each) in map(homes.get, words[:index])]
        homes[word] = homes.get(word) or next(filter(None, around), None)
    spans = ((home, list(span)) for home, span in groupby(words, homes.get) if home)
    return [(span, forms[home] or "".join(nodes[w].get("form", "_") for w in span)) for home, span in spans if span[1:]]


def lay_out(tree, claims, nodes, words):
    """Write the spacing into `nodes`, and give the tokens."""
    closed = closed_gaps(tree, claims, nodes, words)
    for word in words:
        if (word, SPACE) not in claims and (word, "misc") not in claims:
            nodes[word][SPACE] = "No" if word in closed else None
    tokens = []
    for span, form in tokens_of(tree, claims, nodes, words):
        tokens.append(Token(tuple(span), form, nodes[span[-1]].get(SPACE) == "No"))
        for word in span:
            # A mark that a word had inside its old token means nothing, and is left alone.
            untouched = tree.token(word) and (word, SPACE) not in claims and (word, "row") not in claims
            nodes[word][SPACE] = tree[word].get(SPACE) if untouched else None
    return tokens
