"""The preset "auto" for a search, in which one set of settings must serve every record."""

from collections.abc import Sequence

from engine.pairwise.auto.choosing import Choices, Chosen, choose_model
from engine.scoring.settings import Settings
from engine.sequences.record import Record


def choose_for_search(query: Record, first_records: Sequence[Record], settings: Settings) -> Chosen:
    choices = Choices(settings)
    pair = choose_model(query, max(first_records, key=len), choices)
    is_dna = pair.settings.type == "dna"
    are_circular = is_dna and not pair.settings.scoring.translate and all(record.circular for record in first_records)
    if are_circular and settings.circular is None:
        choices.add("circular", "the records are circular", circular=True)
    # Stated, so that aligning one of the records with these settings chooses nothing anew.
    if choices.settings.circular is None:
        choices.add(circular=False)
    if is_dna and not choices.settings.scoring.ambiguity:
        choices.add(ambiguity="mismatch")
    if is_dna and not settings.states_strand:
        choices.add("both strands", strand="both")
    if not choices.has_mode:
        why = "a record may match any part, anywhere"
        any(choices.add(mode, why, mode=mode) for mode in ("local", "fit", "global"))
    return choices.chosen()
