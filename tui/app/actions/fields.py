"""Actions in the entry panel and the form."""

import os
from functools import partial

from engine.scoring.options import OPTIONS
from tui.app.actions.sequences import choose_record_or_file, open_file, paste
from tui.app.actions.settings import choose
from tui.app.state.form import MEANINGS, Field, shown_value
from tui.app.state.inputs import SIDES
from tui.app.state.questions import Choice, Pick
from tui.app.state.session import Session

_FOUND_BY_VALUE = ("preset", "mode", "strand", "gaps", "matrix")


def confirm(session: Session) -> None:
    """What Enter does in a field."""
    panel, name = session.panel, session.panel.field.name
    if name in SIDES:
        text = session.study.inputs.entry(name).text.strip()
        if panel.is_untouched:
            choose_record_or_file(session, name)
        elif os.path.isfile(os.path.expanduser(text)):
            open_file(session, name, text)
        session.focus = "tab"
    elif panel.field.choices:
        list_choices(session)
    else:
        panel.move(1)


def list_choices(session: Session, typed: str = "") -> None:
    """The field's own choices. What is typed may also name another field, or a choice of one."""
    panel, field = session.panel, session.panel.field
    if typed:
        others = [each for each in panel.fields if each.label and each != field]
        choices = [
            *_choices(session, field),
            *(Choice(each.label, words_for(each), partial(session.edit_field, each.name)) for each in others),
            *(
                choice._replace(detail=f"as {each.label}  {choice.detail}")
                for each in others
                if each.name in _FOUND_BY_VALUE
                for choice in _choices(session, each)
            ),
        ]
        session.ask(Pick("A value, or a field's name", choices, lambda act: act(), typed=typed))
    elif field.choices:
        place = panel.place_among(field.choices()) or 0
        session.ask(Pick(field.label, _choices(session, field), lambda act: act(), place))


def words_for(field: Field) -> str:
    """What else the field is called, and what it is for."""
    option = OPTIONS.get(field.name)
    return f"{field.name.replace('_', ' ')}  {option.help if option else ''}"


def set_linear_gap(session: Session) -> None:
    choose(session, "gaps", "linear")
    session.edit_field("gap_extend")


def _choices(session: Session, field: Field) -> list[Choice]:
    def take(value: str) -> None:
        if field != session.panel.field:
            session.edit_field(field.name)
        session.panel.choose(value)
        if (field.name, value) == ("gaps", "linear"):
            session.edit_field("gap_extend")

    meanings, values = MEANINGS.get(field.name, {}), field.choices() if field.choices else ()
    return [Choice(shown_value(field, each, None), meanings.get(each, ""), partial(take, each)) for each in values]


def paste_over(session: Session, text: str) -> None:
    """A paste that no text field took. In A's or B's field it replaces that sequence."""
    name = session.panel.field.name
    side = name if session.focus == "panel" and name in SIDES else None
    paste(session, text, side)
    if side:
        session.panel.enter(side)
        session.panel.is_untouched = not session.study.inputs.entry(side).editable_text
