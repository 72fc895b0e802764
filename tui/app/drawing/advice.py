"""What a user would most likely want to press next, for the status line."""

from engine.scoring.numbers import format_number
from tui.app.state.band import loss_words
from tui.app.state.form import in_form_words
from tui.app.state.inputs import USUAL_CHOICES
from tui.app.state.session import Session
from tui.app.state.solved import Solved
from tui.app.state.subject import subject_of
from tui.app.state.wording import band_doubt
from tui.app.style.lines import Span

# In a shorter alignment the user sees all of it, and needs no pointing.
_FEWEST_COLUMNS = 200
_SEEDS_WORDS = {
    "": "Only a corridor round the seeds was filled. :seeds shows them.",
    "proving": "A draft from seeds, while the exact answer is worked out.",
    "kept": "The draft from seeds is kept. :restart starts the proof again.",
    "too large": "Too large to prove: this is from seeds. :seeds shows them.",
}
_CHOICE_WORDS = {
    "mode": "{} mode",
    "free_ends": "free ends for A",
    "strand": "the {} strand",
    "circular": "a circular B",
    "translate": "translation",
    "splice": "splicing",
    "max_intron": "introns up to {}",
    "ambiguity": "matching IUPAC codes",
}
_COLUMNS_TO_A_RARE_DIFFERENCE = 20


def press(session: Session, key: str) -> str:
    """How to reach a key, or a command's name, from here."""
    if session.focus == "panel":
        return f"Press Esc, then {key},"
    return f"Type {key}" if key.startswith(":") else f"Press {key}"


def warning(session: Session, solved: Solved) -> Span | None:
    """Why the result may not be the one that was wanted."""
    result = solved.result
    if segment := session.study.segment:
        return segment.words, "hint"
    if (split := solved.rearrangement) and not solved.unspliced_transcript:
        from engine.analysis.split import largest_event_words

        return f"{largest_event_words(split)}: one alignment may mislead. :split shows it.", "warning"
    if joined := solved.joined_paralogues:
        return f"This joins neighbouring genes. For one, {in_form_words(joined.mend)}.", "warning"
    if solved.other_strand_score is not None:
        score = format_number(solved.other_strand_score)
        return f"The other strand does far better ({score}). {press(session, ':reverse')} to turn it.", "hint"
    if solved.unspliced_transcript == "B":
        return f"B is a transcript of A. {press(session, 'x')} to swap them and see the introns.", "hint"
    if solved.unspliced_transcript and not session.study.checked.chosen:
        return f"A is a transcript of B. {press(session, 'G')} to see the introns.", "hint"
    if lost := loss_words(result, solved.exact):
        onward = "for the exact answer" if result.settings.band == "seeds" else "to widen it"
        return f"The band {lost}. {press(session, ':widen')} {onward}.", "warning"
    if result.settings.band == "seeds" and not (result.proven_optimal or solved.exact):
        # That it is a heuristic, the score's line says anyway.
        if session.study.result_notices:
            return session.study.result_notices[0], "warning"
        return _SEEDS_WORDS[solved.draft], "warning"
    if result.band_width and not (result.proven_optimal or solved.exact):
        return f"{band_doubt(result.settings).capitalize()}. {press(session, ':widen')} to widen it.", "warning"
    if solved.view.is_long and (found := solved.significance(solved.view.alignment)) and found.is_chance:
        return f"No better than chance: unrelated sequences give {found.evalue_text} such matches.", "warning"
    if solved.view.is_long and isinstance(solved.statistics, str) and result.settings.type == "protein":
        return f"{press(session, ':significance')} for an E-value under the usual scores.", "hint"
    if (shorter := _far_shorter(solved)) and session.tab in (session.grid, session.differences):
        return (
            f"{shorter} is far shorter, so this is mostly gaps. {press(session, 'G')} to choose a mode that suits.",
            "hint",
        )
    return None


def answer(session: Session, solved: Solved, width: int) -> Span | None:
    """What the preset "auto" found, and chose. An exercise needs no explanation, and nor does a plain alignment."""
    if not (chosen := session.study.checked.chosen):
        return None
    unusual = {name: value for name, value in chosen.options.items() if value not in USUAL_CHOICES}
    if not (chosen.is_chance or (unusual and solved.view.is_long)):
        return None
    choices = ", ".join(_CHOICE_WORDS.get(name, "{}").format(value) for name, value in reversed(unusual.items()))
    texts = [
        _sentence("; ".join(chosen.reasons[:count])) + _sentence(choices and f"chose {choices}")
        for count in range(len(chosen.reasons), 0, -1)
    ] or [_sentence(f"chose {choices}")]
    text = next((text for text in texts if len(text.rstrip()) <= width), texts[-1])
    return text.rstrip(), "warning" if chosen.is_chance else "dim"


def _sentence(words: str) -> str:
    return words and f"{words[0].upper()}{words[1:]}. "


def tip(session: Session, solved: Solved) -> Span | None:
    if session.tab is not session.grid or session.focus != "tab":
        return None
    if not session.launch.a and not session.study.was_edited:
        return "An example. Press a or b to type your own, o to open a file, s for samples.", "hint"
    length = solved.view.alignment.length
    differing = length - solved.view.alignment.identities
    if length >= _FEWEST_COLUMNS and 0 < differing * _COLUMNS_TO_A_RARE_DIFFERENCE <= length:
        count = "1 column differs" if differing == 1 else f"{differing:,} columns differ"
        onward = "n goes to the next difference, and " if subject_of(session) == "difference" else ""
        return f"{count}: {onward}3 lists them.", "dim"
    return None


def _far_shorter(solved: Solved) -> str:
    """The side that a global alignment, which the user did not ask for, has to stretch."""
    in_force, alignment = solved.result.settings, solved.result.alignment
    is_default = in_force.mode == "global" and not (solved.settings.mode or in_force.free_ends)
    if not is_default or in_force.scoring.max_gaps is not None or alignment.length < _FEWEST_COLUMNS:
        return ""
    a, b = len(alignment.a), len(alignment.b) * (3 if alignment.translated else 1)
    return "A" if 0 < 2 * a < b else "B" if 0 < 2 * b < a else ""
