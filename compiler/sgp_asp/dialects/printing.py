"""What the printers of several dialects share."""

import re


def literal_regex(text: str) -> str:
    """A regex for just this text, free of the characters that end a regex, a field or a rule's side."""

    def escaped(found: re.Match[str]) -> str:
        return f"[{found[0]}]" if found[0] in ".+*?$" else f"\\x{ord(found[0]):02x}"

    return "/" + re.sub(r"[^\w:@\x80-\U0010ffff-]", escaped, text) + "/"
