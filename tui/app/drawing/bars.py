"""The lines round the views: the tabs above, and the status below."""

import os

from engine import InputError
from engine.base.errors import DnaAgainstProteinError
from engine.sequences.names import readable_name
from tui.app.drawing.advice import answer, press, tip, warning
from tui.app.state.form import in_form_words
from tui.app.state.questions import AskBriefly
from tui.app.state.session import Session
from tui.app.state.tabs.tab import Tab
from tui.app.state.tasks import Task
from tui.app.state.wording import told_apart
from tui.app.style.lines import Line, clipped, clipped_apart, paragraph, rule, spread, width_of

_BRAND = " alignscope "
_BAR_CELLS = 16
_LEAST_NAME_WIDTH = 7
_MOST_STATUS_LINES = 4
_LEAST_WIDTH, _LEAST_HEIGHT = 60, 18


def top_line(session: Session) -> Line:
    line = _brand(session)
    for tab, label in _labels(session):
        line += [(label, "chosen")] if tab is session.tab else [(label[:2], "key"), (label[2:], "")]
    names, free = _names(session), session.width - width_of(line) - len(" × ") - 1
    # A short name leaves its share to the other.
    room = max(free // 2, free - min(map(len, names), default=0), _LEAST_NAME_WIDTH)
    start_alike = len({name[: room // 4 + 1] for name in names}) == 1
    if start_alike and len(set(names)) > 1 and max(map(len, names)) > room:
        names = told_apart(names)
    return spread(line, [(" × ".join(clipped_apart(names, room)) + " ", "")], session.width)


def tab_at(session: Session, x: int) -> Tab | None:
    x -= width_of(_brand(session))
    for tab, label in _labels(session):
        if 0 <= x < len(label):
            return tab
        x -= len(label)
    return None


def note_lines(tab: Tab, has_keys: bool) -> list[Line]:
    role = "error" if isinstance(tab.note, InputError) else "dim"
    title = rule([(tab.TITLE, "strong")], [], tab.width, has_keys)
    return [title, [], *paragraph(in_form_words(tab.note), tab.width, role, 2)]


def status_lines(session: Session) -> list[Line]:
    """An answer to a key or an error, and progress. With neither, advice."""
    study, width = session.study, session.width
    text, role = study.message
    errors = [] if "solve" in study.tasks.running else study.checked.errors
    if isinstance(session.question, AskBriefly) and session.question.error:
        text, role = session.question.error, "error"
    elif not text and errors:
        text, role = in_form_words(errors[0]), "error"
        if isinstance(errors[0], DnaAgainstProteinError):
            text = f"One is DNA and the other protein. {press(session, ':translate')} to align codons with residues."
            role = "hint"
    lines = paragraph(text, width, role)[:_MOST_STATUS_LINES]
    if slow := study.tasks.slow:
        is_proving = "proof" in study.tasks.running
        # A proof may take minutes, too long to keep quiet about an inversion.
        if is_proving and not lines and study.solved and study.solved.rearrangement:
            lines = [[(" ", ""), *_advice(session, width - 2)]]
        lines.append(_progress(slow[0], width, "keeps the draft" if is_proving else "stops"))
    return lines or [[(" ", ""), *_advice(session, width - 2)]]


def too_small_lines(width: int, height: int) -> list[Line]:
    """Nothing, if the window is large enough."""
    if width >= _LEAST_WIDTH and height >= _LEAST_HEIGHT:
        return []
    text = f"The window is too small: {width}x{height}, and {_LEAST_WIDTH}x{_LEAST_HEIGHT} is needed. q quits."
    return paragraph(text, width, "warning")


def _names(session: Session) -> list[str]:
    """Many records go by their file's name."""
    study = session.study
    if not (split := study.split) or study.stale:
        return list(study.names.values())
    sides = (split.a, study.inputs.a.path), (split.b, study.inputs.b.path)
    return [
        os.path.basename(path) if path and len(records) > 1 else readable_name(records[0]) for records, path in sides
    ]


def _brand(session: Session) -> Line:
    """The name gives way to the tabs' titles."""
    has_room = session.width > len(_BRAND) + sum(len(tab.TITLE) + 4 for tab in session.numbered_tabs.values())
    return [(_BRAND, "brand"), (" ", "")] if has_room else []


def _labels(session: Session) -> list[tuple[Tab, str]]:
    tabs = session.numbered_tabs
    spare = session.width - sum(len(tab.TITLE) + 3 for tab in tabs.values()) - 1

    def label(number: int, tab: Tab) -> str:
        if tab is session.tab or spare >= len(tabs):
            return f" {number} {tab.TITLE} "
        return f" {number} {tab.TITLE}" if spare >= 0 else f" {number} "

    return [(tab, label(number, tab)) for number, tab in tabs.items()]


def _advice(session: Session, width: int) -> Line:
    solved, notices = None if session.study.stale else session.study.solved, session.notices
    if solved and solved.view.lesson:
        return []
    if solved and (stepper := solved.view.stepper):
        return [("playing: " if stepper.playing else "paused: ", "hint"), (stepper.description, "")]
    is_of_pair = session.tab not in (session.reads, session.primers)
    more = "  ! notices" if notices else ""
    if session.focus != "panel" and session.unchecked_read:
        more = f"  6 checks the read{more}"
    if solved and is_of_pair and (doubt := warning(session, solved) or answer(session, solved, width - len(more))):
        text, role = doubt
    elif notices:
        text, role = notices[0], "warning"
        more = "  ! shows all" if len(notices) > 1 or len(text) > width else ""
    elif session.tab is session.split:
        text, role, more = "Each segment is aligned on its own; the choice of segments is a heuristic.", "dim", ""
    else:
        (text, role), more = (solved and tip(session, solved)) or ("", ""), ""
    return [(clipped(text, width - len(more)), role), (more, "dim")]


def _progress(task: Task, width: int, escape: str = "stops") -> Line:
    job = task.job
    fraction, seconds = job.fraction, job.seconds_left
    stage = job.stage or task.label
    line = [(" " + clipped(stage[:1].upper() + stage[1:], width - len(escape) - (8 if fraction is None else 41)), "")]
    if fraction is None:
        line.append(("…", ""))
    else:
        done = round(fraction * _BAR_CELLS)
        line += [(" " + "█" * done, "accent"), ("░" * (_BAR_CELLS - done), "faint"), (f" {fraction:.0%}", "")]
    if seconds is not None:
        line.append((f"  {seconds / 60:.0f} min left" if seconds > 120 else f"  {seconds:.0f} s left", "dim"))
    return spread(line, [("Esc", "key"), (f" {escape} ", "dim")], width)
