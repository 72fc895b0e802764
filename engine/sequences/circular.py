"""Indices that go on past the ends of a circular sequence."""


def letters_round(letters: str, start: int, stop: int) -> str:
    """The letters from index `start` up to `stop`, which may lie in any round."""
    if 0 <= start <= stop <= len(letters) or not letters:
        return letters[start:stop]
    first, count = start % len(letters), max(stop - start, 0)
    head = letters[first : first + count]
    rounds, rest = divmod(count - len(head), len(letters))
    return head + letters * rounds + letters[:rest]
