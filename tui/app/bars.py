"""The lines round the views: tabs, status and keys."""

from engine.errors import DnaAgainstProteinError
from engine.scoring.numbers import format_number
from tui.app.alignment.summary import band_doubt
from tui.app.drawing.lines import Line, clipped, joined, paragraph, spread, width_of
from tui.app.drawing.pane import Pane
from tui.app.keys import bindings_of
from tui.app.state.tasks import Task
from tui.app.tabs.tab import TABS

_BRAND = " alignscope "
_BAR_CELLS = 16
_MOST_STATUS_LINES = 4


class TopBar(Pane):
    ROLE = "bar"

    def draw(self, width: int, height: int) -> list[Line]:
        line = [(_BRAND, "brand"), (" ", "")]
        for title, label in self._labels(width).items():
            is_shown = title == self.desk.tab.HEADING
            line += [(label, "chosen")] if is_shown else [(label[:2], "key"), (label[2:], "")]
        names = [clipped(record.id, 24) for record in self.study.checked.records.values()]
        return [spread(line, [(" × ".join(names) + " ", "")], width)]

    def clicked(self, x: int, y: int) -> None:
        x -= len(_BRAND) + 1
        for title, label in self._labels(self.size.width).items():
            if 0 <= x < len(label):
                self.desk.show_tab(title)
            x -= len(label)

    def _labels(self, width: int) -> dict[str, str]:
        return {
            title: f" {number} {title} " if width >= 72 or title == self.desk.tab.HEADING else f" {number} "
            for number, title in enumerate(TABS, 1)
        }


class KeyBar(Pane):
    ROLE = "bar"

    def draw(self, width: int, height: int) -> list[Line]:
        pane = self.desk.dialog or self.desk.active
        is_typing = pane in (self.desk.dialog, self.desk.sidebar)
        last = [] if is_typing else [*_hints("q quit")[0], (" ", "")]
        hints = _hints(pane.hints() if is_typing else f"? help  {pane.hints()}")
        return [spread([(" ", ""), *joined(hints, width - width_of(last) - 3)], last, width)]


class StatusBar(Pane):
    """The most pressing of: an answer to a key, an error, progress, and advice."""

    def draw(self, width: int, height: int) -> list[Line]:
        return self.lines(width)

    def lines(self, width: int) -> list[Line]:
        study = self.study
        text, role = study.message
        errors = [] if "solve" in study.tasks.running else study.checked.errors
        if not text and errors:
            text, role = str(errors[0]), "error"
            if isinstance(errors[0], DnaAgainstProteinError):
                text = f"One sequence is DNA and the other protein. {self._press('t')} to align codons with residues."
                role = "gold"
        if text:
            return paragraph(text, width, role)[:_MOST_STATUS_LINES] or [[]]
        if slow := study.tasks.slow:
            return [_progress(slow[0], width)]
        return [[(" ", ""), *self._advice(width - 2)]]

    def _press(self, key: str) -> str:
        """How to reach a general key from here."""
        if self.desk.active is self.desk.sidebar:
            return f"Press Esc, then {key},"
        is_taken = any(key in binding.keys for binding in bindings_of(type(self.desk.tab)))
        return f"Press 1, then {key}," if is_taken else f"Press {key}"

    def _advice(self, width: int) -> Line:
        solved = self.study.solved
        if solved and not self.study.stale:
            if stepper := solved.view.stepper:
                return [("playing: " if stepper.playing else "paused: ", "gold"), (stepper.description, "")]
            if solved.other_strand_score is not None:
                score = format_number(solved.other_strand_score)
                return [(f"The other strand of A does far better ({score}). {self._press('r')} to turn it.", "gold")]
            if not solved.result.proven_optimal:
                doubt = band_doubt(solved.result.settings).capitalize()
                return [(f"{doubt}. {self._press('w')} to widen it.", "warning")]
        if not (notices := self.study.notices):
            return []
        more = "  ! shows all" if len(notices) > 1 or len(notices[0]) > width else ""
        return [(clipped(notices[0], width - len(more)), "warning"), (more, "dim")]


class TooSmall(Pane):
    WIDTH, HEIGHT = 60, 18

    @classmethod
    def is_enough(cls, width: int, height: int) -> bool:
        return width >= cls.WIDTH and height >= cls.HEIGHT

    def draw(self, width: int, height: int) -> list[Line]:
        text = f"The window is too small: {width}x{height}, and {self.WIDTH}x{self.HEIGHT} is needed. q quits."
        return paragraph(text, width, "warning")


def _hints(text: str) -> list[Line]:
    pairs = (hint.partition(" ") for hint in text.split("  "))
    return [[(keys, "key"), (f" {meaning}", "")] for keys, _, meaning in pairs]


def _progress(task: Task, width: int) -> Line:
    job = task.job
    fraction, seconds = job.fraction, job.seconds_left
    stage = job.stage or task.label
    line = [(" " + clipped(stage[:1].upper() + stage[1:], width - 46), "")]
    if fraction is None:
        line.append(("…", ""))
    else:
        done = round(fraction * _BAR_CELLS)
        line += [(" " + "█" * done, "accent"), ("░" * (_BAR_CELLS - done), "faint"), (f" {fraction:.0%}", "")]
    if seconds is not None:
        line.append((f"  {seconds / 60:.0f} min left" if seconds > 120 else f"  {seconds:.0f} s left", "dim"))
    return spread(line, [("Esc", "key"), (" stops ", "dim")], width)
