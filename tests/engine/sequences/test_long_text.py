import random

import pytest

from engine import InputError, Record, align
from engine.sequences import letters, long_text
from engine.sequences.record import alphabet_of, as_record

ASCII = "".join(map(chr, range(128)))


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(letters, "LONG_FROM", 1)
    monkeypatch.setattr(long_text, "_CHUNK", 200)


@pytest.mark.parametrize("length", [0, 1, 63, 64, 65, 200, 201, 1000])
@pytest.mark.parametrize("kinds", [1, 4, 128])
def test_letters_and_their_places_are_those_of_plain_python(length, kinds):
    rng = random.Random(length)
    alphabet = "".join(rng.sample(ASCII, kinds))
    text = "".join(rng.choices(alphabet, k=length))
    assert long_text.letters_in(text) == "".join(sorted(set(text)))
    assert long_text.places_in_alphabet(text, alphabet).tolist() == list(map(alphabet.index, text))


def test_one_odd_letter_is_found_wherever_it_stands():
    for at in range(450):
        text = "A" * at + "c" + "A" * (449 - at)
        for record in (as_record(text, "A"), Record("A", text)):
            assert (record.letters, alphabet_of(record)) == (text.upper(), "AC")


def test_a_stray_letter_in_a_long_sequence_is_named():
    with pytest.raises(InputError, match="A has '!' at position 2001"):
        align("ACGT" * 500 + "!", "ACGT" * 500)
