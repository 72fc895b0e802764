"""The lines round the views: tabs, status and keys."""

from engine.errors import DnaAgainstProteinError
from tui.app.advice import press, tip, warning
from tui.app.drawing.lines import Line, clipped, joined, paragraph, spread, width_of
from tui.app.drawing.pane import Pane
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
        pane = self.desk.listener
        is_typing = pane in (self.desk.dialog, self.desk.prompt, self.desk.sidebar)
        last = [] if is_typing else [*_hints("q quit")[0], (" ", "")]
        hints = _hints(pane.hints() if is_typing else f"? help  {pane.hints()}")
        return [spread([(" ", ""), *joined(hints, width - width_of(last) - 3)], last, width)]


class StatusBar(Pane):
    """The most pressing of: a question, an answer to a key, an error, progress, and advice."""

    def draw(self, width: int, height: int) -> list[Line]:
        return self.lines(width)

    def lines(self, width: int) -> list[Line]:
        if self.desk.prompt:
            return self.desk.prompt.lines(width)
        study = self.study
        text, role = study.message
        errors = [] if "solve" in study.tasks.running else study.checked.errors
        if not text and errors:
            text, role = str(errors[0]), "error"
            if isinstance(errors[0], DnaAgainstProteinError):
                text = f"One is DNA and the other protein. {press(self.desk, 't')} to align codons with residues."
                role = "gold"
        if text:
            return paragraph(text, width, role)[:_MOST_STATUS_LINES] or [[]]
        if slow := study.tasks.slow:
            return [_progress(slow[0], width)]
        return [[(" ", ""), *self._advice(width - 2)]]

    def _advice(self, width: int) -> Line:
        solved, notices = None if self.study.stale else self.study.solved, self.study.notices
        if solved and (stepper := solved.view.stepper):
            return [("playing: " if stepper.playing else "paused: ", "gold"), (stepper.description, "")]
        if solved and (doubt := warning(self.desk, solved)):
            (text, role), more = doubt, "  ! notices" * bool(notices)
        elif notices:
            text, role, more = notices[0], "warning", "  ! shows all" * (len(notices) > 1 or len(notices[0]) > width)
        else:
            (text, role), more = (solved and tip(self.desk, solved)) or ("", ""), ""
        return [(clipped(text, width - len(more)), role), (more, "dim")]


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
    line = [(" " + clipped(stage[:1].upper() + stage[1:], width - (13 if fraction is None else 46)), "")]
    if fraction is None:
        line.append(("…", ""))
    else:
        done = round(fraction * _BAR_CELLS)
        line += [(" " + "█" * done, "accent"), ("░" * (_BAR_CELLS - done), "faint"), (f" {fraction:.0%}", "")]
    if seconds is not None:
        line.append((f"  {seconds / 60:.0f} min left" if seconds > 120 else f"  {seconds:.0f} s left", "dim"))
    return spread(line, [("Esc", "key"), (" stops ", "dim")], width)
