"""The settings that suit a pair, and the reason for them."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.base.errors import DnaAgainstProteinError, InputError
from engine.base.job import Job
from engine.pairwise.auto.modes import Fit, suitable_modes
from engine.pairwise.auto.paralogues import find_paralogues
from engine.pairwise.auto.protein_on_gene import GENE, has_introns
from engine.pairwise.auto.shared import Shared, find_shared
from engine.pairwise.auto.splicing import TRANSCRIPT, is_transcript
from engine.pairwise.pair import Pair
from engine.scoring.options import OPTIONS
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.sequences.letters import distinct_letters
from engine.sequences.oligos import LONGEST_PRIMER
from engine.sequences.record import Record, SequenceLike, as_record

# Two sequences up to this length are an exercise, to be aligned as they were typed.
LONGEST_TYPED = 40
# Where k-mers cannot tell, a table of up to this size is filled to find out.
_MOST_CELLS = 2 * 10**9
# A run of N as long as this would match any primer.
_UNKNOWN_STRETCH = "N" * 10


@dataclass(frozen=True)
class Chosen:
    """`settings` are those given, with the choices added and no preset. `options` are the choices alone, as text.

    `reason` is one line for people. `is_chance` says that the two are no more alike than unrelated sequences.
    `reasons` are its reasons without the choices; the last matter least.
    """

    settings: Settings
    options: dict[str, str] = field(default_factory=dict)
    reason: str = ""
    is_chance: bool = False
    reasons: tuple[str, ...] = ()


class Choices:
    """Collects choices. One that the given settings already make, or rule out, is passed over."""

    def __init__(self, given: Settings) -> None:
        self.settings = replace(given, preset=None)
        self._options: dict[str, str] = {}
        self._words: list[str] = []
        self._reasons: list[str] = []

    @property
    def has_mode(self) -> bool:
        settings = self.settings
        return bool(settings.mode or settings.free_ends or any(model.usual_mode for model in settings.scoring.models))

    def add(self, words: str = "", reason: str = "", **values: Any) -> bool:
        """Whether the choice was made."""
        try:
            scoring = replace(self.settings.scoring, **{name: values[name] for name in values if name in OPTIONS})
            others = {name: value for name, value in values.items() if name not in OPTIONS}
            self.settings = replace(self.settings, scoring=scoring, **others)
        except InputError:
            return False
        self._options |= {name: str(value).lower() for name, value in values.items()}
        self.explain(reason, words)
        return True

    def explain(self, reason: str, words: str = "") -> None:
        self._words += filter(None, [words])
        self._reasons += filter(None, [reason])

    def chosen(self, is_chance: bool = False) -> Chosen:
        words, reasons = ", ".join(reversed(self._words)) or "as given", self._reasons[::-1]
        reason = f"{words}: {'; '.join(reasons)}" if reasons else words
        return Chosen(self.settings, self._options, reason, is_chance, tuple(reasons))


def choose_settings(
    a: SequenceLike, b: SequenceLike, settings: Settings | None = None, job: Job | None = None
) -> Chosen:
    """What the preset "auto" makes of a pair. Whatever `settings` state is kept, and so is any other preset."""
    settings, job = settings or Settings(), job or Job()
    if settings.preset not in (None, AUTO):
        return Chosen(settings)
    choices = Choices(settings)
    pair = choose_model(as_record(a, "A"), as_record(b, "B"), choices)
    is_dna = pair.settings.type == "dna"

    shared = None
    if is_exercise(pair) or pair.settings.type == "text":
        fits = [Fit("global", "two short sequences" if is_exercise(pair) else "plain text")]
    else:
        job.begin("Choosing the settings")
        shared = survey(pair, choices.settings, _MOST_CELLS, job)
        fits = suitable_modes(pair, shared)
        _choose_circular(pair, shared, choices)
    if is_dna and not settings.states_strand:
        # A primer has a best site on one strand or the other, however short it is.
        is_reverse = bool(shared and shared.reverse and (not shared.is_chance or fits[0].mode == "fit"))
        if is_reverse:
            choices.add("reverse strand", strand="reverse")
        else:
            choices.add(strand="forward")
    if shared and _choose_splicing(pair, shared, choices, job):
        _choose_one_gene(pair, shared, choices, job)
        return choices.chosen()
    if choices.has_mode:
        choices.explain(fits[0].reason)
        if shared and not shared.is_chance and settings.scoring.given("splice"):
            _choose_one_gene(pair, shared, choices, job)
    else:
        any(choices.add(fit.words, fits[0].reason, **fit.options) for fit in (*fits, Fit("global", "")))
    return choices.chosen(fits[0].is_chance)


def checked_pair(a: SequenceLike, b: SequenceLike, settings: Settings, job: Job) -> Pair:
    """`Pair.checked`, with the choices of the preset "auto" made and named in a notice."""
    if settings.preset != AUTO:
        return Pair.checked(a, b, settings)
    chosen = choose_settings(a, b, settings, job)
    pair = Pair.checked(a, b, replace(chosen.settings, preset=AUTO))
    return replace(pair, notices=(*pair.notices, as_notice(chosen)))


def checked_model(a: Record, b: Record, settings: Settings) -> Pair:
    """`Pair.checked`, with only those choices made that take no time."""
    return choose_model(a, b, Choices(settings)) if settings.preset == AUTO else Pair.checked(a, b, settings)


def as_notice(chosen: Chosen) -> str:
    return f"auto: {chosen.reason}"


def choose_model(a: Record, b: Record, choices: Choices) -> Pair:
    """Choose what follows from the letters alone."""
    try:
        pair = Pair.checked(a, b, choices.settings)
    except DnaAgainstProteinError:
        if not choices.add("translated", "DNA against protein", translate=True):
            raise
        return Pair.checked(a, b, choices.settings)
    if choices.settings.scoring.ambiguity or not has_degenerate_primer(pair):
        return pair
    choices.add("ambiguity codes match", ambiguity="match")
    return Pair.checked(a, b, choices.settings)


def has_degenerate_primer(pair: Pair) -> bool:
    if pair.settings.type != "dna" or pair.settings.scoring.translate:
        return False
    return any(
        len(primer) <= min(LONGEST_PRIMER, len(other))
        and not primer.quality
        and 2 * primer.letters.count("N") < len(primer)
        and bool(distinct_letters(primer.letters).strip("ACGTU"))
        and _UNKNOWN_STRETCH not in other.letters
        for primer, other in ((pair.a.record, pair.b.record), (pair.b.record, pair.a.record))
    )


def is_exercise(pair: Pair) -> bool:
    m, n = len(pair.a), len(pair.b)
    return max(m, n) <= LONGEST_TYPED or not min(m, n)


def survey(pair: Pair, given: Settings, most_cells: int, job: Job) -> Shared | None:
    """What the two share, on any strand and over any origin that `given` leaves open."""
    if pair.settings.type == "dna" and not given.states_strand:
        pair = replace(pair, settings=replace(pair.settings, strand="both"))
    return find_shared(pair, _is_circular(pair, given), most_cells, job)


def _is_circular(pair: Pair, given: Settings) -> bool | None:
    """None if B may be circular."""
    b = pair.b.record
    if given.circular is not None:
        return given.circular
    if pair.settings.type != "dna" or pair.settings.scoring.translate or len(b) < b.whole_length:
        return False
    return b.circular or None


def _choose_splicing(pair: Pair, shared: Shared, choices: Choices, job: Job) -> bool:
    """Whether it was chosen."""
    if has_introns(pair, shared, job):
        return choices.add("spliced", GENE, splice=True)
    return _is_transcript(pair, shared, choices.settings, job) and choices.add("spliced", TRANSCRIPT, splice=True)


def _choose_one_gene(pair: Pair, shared: Shared, choices: Choices, job: Job) -> None:
    """Keep a spliced alignment from joining neighbouring copies of its gene, and name the other copy."""
    if choices.settings.scoring.given("max_intron"):
        return
    job.begin("Looking for copies of the gene")
    spliced = Pair.checked(pair.a.record, pair.b.record, choices.settings).on_strand(shared.reverse)
    if not (found := find_paralogues(spliced, job)):
        return
    choices.explain(found.scores)
    if found.max_intron:
        choices.add("", f"introns of at most {found.max_intron:,} keep to one gene", max_intron=found.max_intron)
    is_joined = found.joined_score is not None and not found.max_intron
    choices.explain(found.joins if is_joined else f"another copy lies at {found.other.place}")


def _is_transcript(pair: Pair, shared: Shared, settings: Settings, job: Job) -> bool:
    if shared.is_chance or pair.settings.type != "dna" or settings.scoring.models or settings.circular:
        return False
    is_plasmid = settings.circular is None and (pair.a.record.circular or pair.b.record.circular)
    return is_transcript(pair.on_strand(shared.reverse).a.letters, pair.b.letters, job, is_plasmid)


def _choose_circular(pair: Pair, shared: Shared | None, choices: Choices) -> None:
    if choices.settings.circular is not None:
        return
    if shared and not shared.is_chance and shared.b.stop > len(pair.b):
        choices.add("circular", "A runs over B's origin", circular=True)
    elif _is_circular(pair, choices.settings):
        choices.add("circular", "B is circular", circular=True)
