"""Seeded plasmids that are rich in repeats, and copies of them with one planted event."""

import random
import re
from typing import NamedTuple

from Bio.Seq import reverse_complement

from engine import Record
from tests.engine.plain import letters


class Plasmid(NamedTuple):
    """`unique` are the stretches outside every repeat, and `repeats` the others by name, as slices."""

    letters: str
    unique: list[range]
    repeats: dict[str, range]


class Planted(NamedTuple):
    """The event spans `length` bases from index `start` of the plasmid. An insertion stands before `start`."""

    letters: str
    kind: str
    start: int
    length: int


def plasmid(rng):
    ltr, itr, unit = letters(rng, rng.randrange(200, 640)), letters(rng, 140), letters(rng, rng.randrange(3, 40))
    palindrome = letters(rng, 3)
    repeats = {"LTR5": ltr, "ITR5": itr, "ITR3": reverse_complement(itr), "LTR3": ltr}
    repeats |= {"tandem": unit * (400 // len(unit)), "palindromes": (palindrome + reverse_complement(palindrome)) * 30}
    made, unique, places = "", [], {}
    for name, repeat in repeats.items():
        between = letters(rng, rng.randrange(900, 1400))
        unique.append(range(len(made), len(made) + len(between)))
        places[name] = range(unique[-1].stop, unique[-1].stop + len(repeat))
        made += between + repeat
    return Plasmid(made, unique, places)


def planted(rng, plasmid, how):
    b, repeats = plasmid.letters, plasmid.repeats
    home, elsewhere = rng.sample(plasmid.unique, 2)
    length = rng.choice([rng.randrange(60, 120), rng.randrange(120, 600)])
    start = rng.randrange(home.start + 100, home.stop - 100 - length)
    if how in ("long deletion", "long inversion"):  # with whole repeats inside
        first = rng.randrange(len(plasmid.unique) - 1)
        start, stop = (rng.choice(each[100:-100]) for each in plasmid.unique[first : first + 2])
        length = stop - start
    elif how == "deletion between LTRs":
        start, length = repeats["LTR5"].start, repeats["LTR3"].start - repeats["LTR5"].start
    elif how == "inversion between ITRs":
        start, length = repeats["ITR5"].stop, repeats["ITR3"].start - repeats["ITR5"].stop
    before, block, after, site = (
        b[:start],
        b[start : start + length],
        b[start + length :],
        rng.choice(elsewhere[100:-100]),
    )
    if "deletion" in how:
        return Planted(before + after, "deletion", start, length)
    if "inversion" in how:
        return Planted(before + reverse_complement(block) + after, "inversion", start, length)
    if how == "insertion":
        return Planted(before + letters(rng, length) + block + after, how, start, length)
    if how == "replacement":
        return Planted(
            before + letters(rng, rng.choice([length + 30, rng.randrange(90, 900)])) + after, how, start, length
        )
    if how == "tandem duplication":
        return Planted(before + block + block + after, "duplication", start, length)
    parts = list(b)
    if "translocation" in how:
        parts[start : start + length] = [""] * length
    parts[site] = (reverse_complement(block) if "turned" in how else block) + parts[site]
    return Planted("".join(parts), how.split()[-1], start, length)


HOW = [
    *("deletion", "long deletion", "deletion between LTRs", "insertion", "replacement"),
    *("inversion", "long inversion", "inversion between ITRs"),
    *("tandem duplication", "duplication", "turned duplication", "translocation", "turned translocation"),
]


def opened(sequence, at, reverse=False):
    turned = sequence[at:] + sequence[:at]
    return reverse_complement(turned) if reverse else turned


def seeded_pair(how, seed):
    """A and B from any start, A on either strand; the event, and where B was opened."""
    rng = random.Random(f"{how} {seed}")
    made = plasmid(rng)
    event, b_start = planted(rng, made, how), rng.randrange(len(made.letters))
    a = opened(event.letters, rng.randrange(len(event.letters)), rng.random() < 0.5)
    # Opened inside the one LTR that is left, a linear A is also a plain fragment of B.
    a_is_circular = how == "deletion between LTRs" or rng.random() < 0.3
    b_is_circular = how == "replacement" or rng.random() < 0.6
    return (
        Record("a", a, circular=a_is_circular),
        Record("b", opened(made.letters, b_start), circular=b_is_circular),
        event,
        b_start,
    )


def arc(sequence, start, end):
    """Positions from 1, over the origin if need be."""
    return sequence[start - 1 : end] if start <= end else sequence[start - 1 :] + sequence[:end]


def rebuilt(result):
    """The one record of A, from B, the CIGARs and the events. A gives only what those call new."""
    (a,), of_b = result.a, {record.id: record.letters for record in result.b}
    bases = [None] * len(a)

    def place(start, new):
        for offset, base in enumerate(new):
            assert bases[(start - 1 + offset) % len(a)] is None
            bases[(start - 1 + offset) % len(a)] = base

    for each in result.alignments:
        old, own, new = arc(of_b[each.b_id], each.b_start, each.b_end), each.a_aligned.replace("-", ""), ""
        for count, operation in re.findall(r"(\d+)(\D)", each.cigar):
            if operation != "D":
                new += old[: int(count)] if operation == "=" else own[len(new) : len(new) + int(count)]
            if operation != "I":
                old = old[int(count) :]
        assert not old
        place(each.a_start, reverse_complement(new) if each.strand == "-" else new)
    for each in (*result.unaligned, *(v for v in result.structural_variants if v.kind in ("insertion", "replacement"))):
        place(each.a_start, arc(a.letters, each.a_start, each.a_end))
    return "".join(base or "?" for base in bases)
