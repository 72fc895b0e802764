"""Two records and the settings in force for them: checked, and ready to become a problem for a model."""

import functools
from dataclasses import dataclass, replace

from engine.base.errors import InputError
from engine.base.job import default_threads
from engine.base.messages import drop, named, use
from engine.dp.core.problem import Problem
from engine.dp.models.choose import model_class
from engine.pairwise.genetic_code import with_stated_code
from engine.pairwise.provenance import Provenance
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Scheme
from engine.scoring.settings import ENDS, MOVES, Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import SHORTEST_CERTAIN_DNA, SequenceType, distinct_letters, letters_outside
from engine.sequences.record import Record, SequenceLike, alphabet_of, as_record


@dataclass(frozen=True)
class Pair:
    a: Axis
    b: Axis
    settings: Settings
    notices: tuple[str, ...] = ()

    @classmethod
    def checked(cls, a: SequenceLike, b: SequenceLike, settings: Settings) -> "Pair":
        """With A on its forward strand."""
        a, b = as_record(a, "A"), as_record(b, "B")
        a, b, type, notices = model_class(settings.scoring).read_pair(a, b, settings)
        if settings.circular and settings.scoring.needs_dna and not (a.crosses_origin or b.crosses_origin):
            switch = named(next(model.switch.name for model in settings.scoring.models if model.needs_dna))
            if settings.scoring.pair_type("dna") == "dna":
                cause = named("circular") + " and " + switch + " do not go together; "
                raise InputError(cause + drop("circular") + ", or give B a range over its origin", "circular")
            cause = named("circular") + " applies to B, and with " + switch + " that is the protein; "
            raise InputError(cause + drop("circular") + ", or give the DNA a range over its origin", "circular")
        settings, of_code = with_stated_code(a, b, settings)
        notices += of_code
        return cls(Axis(a), Axis(b), _in_force(settings, type), notices + _unknown_bases(a, b, settings, type))

    @property
    def is_circular(self) -> bool:
        """Whether B has rotations to choose from. A range cut from a circular sequence has none."""
        settings, whole = self.settings, self.b.record.whole_length
        return bool(settings.circular and not settings.scoring.needs_dna and len(self.a) and len(self.b) == whole > 1)

    @property
    def provenance(self) -> Provenance:
        return Provenance(self.settings, self.notices)

    @property
    def threads(self) -> int:
        return self.settings.threads or default_threads()

    @property
    def prefer(self) -> tuple[int, ...]:
        return tuple(map(MOVES.index, self.settings.prefer))

    def strands(self) -> list["Pair"]:
        """This pair on each strand that the settings ask for, forward first."""
        choices = {"forward": [False], "reverse": [True], "both": [False, True]}[self.settings.strand]
        return [self.on_strand(reverse) for reverse in choices]

    def on_strand(self, reverse: bool) -> "Pair":
        return self if reverse == self.a.reverse else replace(self, a=Axis(self.a.record, reverse))

    def problem(self) -> Problem:
        settings, scoring = self.settings, self.settings.scoring
        model = model_class(scoring)
        a, b = model.paired_letters(self.a.letters, scoring), self.b.letters
        type = scoring.pair_type(settings.type or "text")
        make_scheme = _kept_scheme if scoring.is_affine else Scheme
        letters = distinct_letters(_alphabet(a, self.a) + _alphabet(b, self.b) + model.further_letters(scoring))
        scheme = make_scheme(scoring, letters, type)
        scheme.check_range(len(a) + len(b))
        free = FreeEnds(*(end in settings.free_ends for end in ENDS))
        local = settings.mode == "local"
        return Problem(
            scheme.encode(a),
            scheme.encode(b),
            scheme,
            local,
            free,
            pair_height=model.pair_height,
            a_letters=self.a.letters,
        )


def _alphabet(letters: str, axis: Axis) -> str:
    """The record knows it already, unless these letters are turned or translated."""
    return alphabet_of(axis.record) if letters is axis.record.letters else distinct_letters(letters)


def _unknown_bases(a: Record, b: Record, settings: Settings, type: SequenceType) -> tuple[str, ...]:
    """N does not match N. That surprises in a distance, and in letters so few that they may be a word."""
    scoring = settings.scoring
    may_be_words = not settings.type and max(len(a.letters), len(b.letters)) < SHORTEST_CERTAIN_DNA
    if type != "dna" or not (scoring.distance or may_be_words):
        return ()
    if scoring.given("ambiguity") or scoring.given("matrix") or scoring.needs_dna:
        return ()
    in_a = set(letters_outside(alphabet_of(a), "ACGTU"))
    codes = bytes(sorted(in_a.intersection(letters_outside(alphabet_of(b), "ACGTU")))).decode() if in_a else ""
    if not codes:
        return ()
    cause = f"{', '.join(codes)} are unknown bases, and match"
    if len(codes) == 1:
        cause = f"{codes} is an unknown base, and matches"
    start = f"in DNA, {cause} nothing, not even the same letter; to compare letters as written, "
    return (start + use("ambiguity", "literal"),)


# In a batch, working these out again for each pair would take longer than aligning it.
_kept_scheme = functools.lru_cache(32)(Scheme)


@functools.lru_cache(32)
def _kept_in_force(settings: Settings, type: SequenceType, states_strand: bool) -> Settings:
    """Equal settings can differ in `states_strand`, so that is part of the key."""
    return settings.in_force(type)


def _in_force(settings: Settings, type: SequenceType) -> Settings:
    if settings.scoring.is_affine:
        return _kept_in_force(settings, type, settings.states_strand)
    return settings.in_force(type)
