"""Keys for the app as a whole."""

from tui.app.actions.base import Actions
from tui.app.drawing.lines import paragraph
from tui.app.drawing.look import Look
from tui.app.keys import key
from tui.app.tabs.tab import TABS


class GeneralActions(Actions):
    HEADING = "Everywhere"

    @key({str(number): title for number, title in enumerate(TABS, 1)}, ", ".join(TABS).lower(), f"1 to {len(TABS)}")
    def show_tab(self, title: str) -> None:
        self.desk.show_tab(title)

    @key("tab shift+tab", "between the view and the alignment", "Tab")
    def switch_pane(self) -> None:
        desk = self.desk
        desk.active = desk.tab if desk.active is desk.alignment else desk.alignment

    @key("escape", "back to the best alignment; else stop the work in progress", "Esc")
    def go_back(self) -> None:
        if (view := self.study.view) and not view.is_plain:
            view.reset()
        elif self.study.tasks.slow:
            self.study.tasks.stop()
        else:
            self.desk.active = self.desk.tab

    @key("R", "start the work again")
    def start_again(self) -> None:
        self.study.tasks.forget()
        self.study.edit()

    @key("e", "export to a file")
    def export(self) -> None:
        from tui.app.actions.export import Exporter

        Exporter(self.desk).offer_files()

    @key("y", "copy")
    def copy(self) -> None:
        from tui.app.actions.export import Exporter

        Exporter(self.desk).offer_copies()

    @key("P", "fold the entry panel and form away, or keep them")
    def fold(self) -> None:
        self.desk.wants_sidebar = not self.desk.sidebar.display

    @key("B", "dark or light background")
    def switch_background(self) -> None:
        look = self.desk.look
        self.desk.look = Look(look.depth, not look.dark, look.ascii)

    @key("!", "all notices")
    def show_notices(self) -> None:
        from tui.app.dialogs.reader import Reader

        notices = self.study.notices or ["Nothing was dropped, changed or assumed."]
        self.desk.open(
            Reader(self.desk, "Notices", lambda width: [line for each in notices for line in paragraph(each, width)])
        )

    @key("? f1", "the keys", "?")
    def show_help(self) -> None:
        from tui.app.dialogs.reader import Reader, help_lines

        self.desk.open(Reader(self.desk, "Keys", lambda width: help_lines(self.desk, width)))

    @key("q", "quit; so does Ctrl+C")
    def quit(self) -> None:
        self.study.tasks.forget()
        self.desk.app.exit()
