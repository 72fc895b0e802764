"""Commands that change how the pair is aligned."""

from functools import partial

from engine import InputError, Job, Scoring, Settings, solve, statistics
from engine.scoring.numbers import format_number
from engine.sequences.guessing import looks_like_dna
from tui.app.state.form import is_on, parameters, with_auto, with_options, with_value
from tui.app.state.session import Session
from tui.app.state.solved import Solved
from tui.app.state.wording import measure

_CHOSEN_BY_AUTO = ("preset", "mode", "free_ends", "strand", "circular", "split")


def swap(session: Session) -> None:
    session.study.edit(a=session.study.inputs.b, b=session.study.inputs.a)


def turn(session: Session) -> None:
    study = session.study
    if (in_force := study.checked.in_force) and in_force.type != "dna" and not study.inputs.form.get("strand"):
        raise InputError(f"only nucleotides have another strand, and these are read as {in_force.type}")
    strand = study.inputs.form.get("strand") or study.checked.inputs.chosen.get("strand")
    is_reverse = strand == "reverse" or (strand == "both" and session.solved.result.strand == "-")
    study.set_options(strand="forward" if is_reverse else "reverse")


def switch_auto(session: Session) -> None:
    """Between the settings that suit the pair, and all of A against all of B as they stand."""
    form = session.study.inputs.form
    kept = {name: text for name, text in form.items() if name not in _CHOSEN_BY_AUTO}
    if form.get("preset") == "auto" or form.get("split"):
        if is_on(session.study.checked.inputs.chosen, "translate"):
            kept["translate"] = "true"  # DNA and protein have no other alignment
        session.study.edit(form=kept | {"mode": "global"})
        if not session.study.split:  # otherwise the status line is needed to say what this hides
            session.study.say("Plain global: all of A against all of B. G chooses the settings again.")
    else:
        session.study.edit(form=with_auto(kept))


def split(session: Session) -> None:
    """Without the settings that a split alignment finds for itself."""
    study = session.study
    if study.segment:
        study.close_segment()
    elif not study.split or study.stale:
        dropped = ("mode", "free_ends", "strand", "band", "prefer")
        kept = {name: text for name, text in study.inputs.form.items() if name not in dropped}
        study.edit(form=with_auto(kept) | {"split": "true"})
    session.show(session.split)


def choose(session: Session, name: str, value: str) -> None:
    """As if it were chosen in the form."""
    study = session.study
    form = with_value(study.inputs.form, name, value, study.checked.in_force)
    study.edit(form=form | {"free_ends": ""} if name == "mode" else form)


def weigh(session: Session) -> None:
    """Only a local score has a known chance."""
    solved = session.solved
    session.study.was_asked_to_weigh = True
    if solved.result.settings.mode != "local":
        choose(session, "mode", "local")
        session.study.say("Now in local mode, where the score comes with bits and an E-value. Z goes back.")
    elif isinstance(solved.statistics, str):
        session.study.ask("Weighing the score", partial(_weighed_as_usual, solved), session.study.say)
    elif not solved.result.settings.scoring.is_affine:
        raise InputError("bits and E-values need linear or affine gaps")
    elif found := solved.significance(solved.view.alignment):
        session.study.say(f"{found.bits_text} bits: unrelated sequences give {found.evalue_text} matches as good.")
    else:
        session.study.weigh()


def _weighed_as_usual(solved: Solved, job: Job) -> str:
    """Whether the two are related does not hang on the user's scores, so the default ones can answer."""
    result, given = solved.result, solved.result.settings
    scoring = Scoring(translate=True) if given.scoring.translate else Scoring()
    usual = Settings(scoring, mode="local", type=given.type, strand=given.strand, threads=given.threads)
    try:
        other = solve(result.a, result.b, usual, job=job)
        found = statistics(other, job).of(other.score)
    except InputError:
        raise InputError(str(solved.statistics)) from None
    return (
        f"These scores give no E-value. The usual ones ({parameters(other.settings).replace('  ', ', ')}) give "
        f"{found.bits_text} bits, E {found.evalue_text}: {found.verdict or 'more than chance'}."
    )


def translate(session: Session) -> None:
    inputs, records = session.study.inputs, session.study.checked.records
    turns_on = not is_on({**session.study.checked.inputs.chosen, **inputs.form}, "translate")
    form = {**inputs.form, "translate": "true" if turns_on else ""}
    if not turns_on and form.get("preset") == "auto":
        form["preset"] = ""  # it would turn translation on again
    if turns_on and list(map(looks_like_dna, records.values())) == [False, True]:
        session.study.edit(a=inputs.b, b=inputs.a, form=form)
        session.study.say("A and B changed places: the DNA is A.")
    else:
        session.study.edit(form=form)


def widen(session: Session) -> None:
    typed = session.study.inputs.form.get("band", "").strip()
    if typed.lower() == "seeds":
        session.study.set_options(band="")
        return
    if not (width := int(typed) if typed.isdecimal() else session.solved.result.band_width):
        raise InputError("there is no band to widen; the form sets one")
    session.study.set_options(band=str(2 * width))


def convert(session: Session) -> None:
    if not (same := session.solved.equivalent):
        raise InputError("only a global alignment with affine, tabled or per-letter gaps has an equivalent scheme")
    if same.scoring.matrix:
        raise InputError(
            f"that takes a matrix file of your own, with {format_number(same.constant)} minus each entry of this one; "
            f"the same alignments would then come to {format_number(same.score)}"
        )
    result, other = session.solved.result, Settings(same.scoring)
    session.study.edit(form=with_options(session.study.inputs.spelled_out(), other.to_options()))
    before = f"{measure(result.settings)} {format_number(result.score)}".capitalize()
    after = f"{measure(other)} {format_number(same.score)}"
    session.study.say(f"{before} is now {after}, with the same alignments. Z goes back.")


def undo(session: Session) -> None:
    if not session.study.undo():
        raise InputError("there is nothing to undo")
