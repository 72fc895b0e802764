"""Making users' text safe to show."""


def printable(text: str) -> str:
    """The text with control and invisible characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
