"""Users' text made safe to show, and counts in words."""


def printable(text: str) -> str:
    """The text with control and invisible characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def shortened(text: str, width: int = 40) -> str:
    """The user's text, safe and short enough for a one-line message."""
    return printable(text if len(text) <= width else text[: width - 3] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
