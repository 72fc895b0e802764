"""Actions in the entry panel and the form."""

import os
from dataclasses import replace
from functools import partial

from engine import InputError
from tui.app.actions.sequences import choose_record_or_file, open_file, paste
from tui.app.actions.settings import choose
from tui.app.state.form import Field, label_of, shown_value
from tui.app.state.inputs import SIDES
from tui.app.state.meanings import MEANINGS, purpose
from tui.app.state.panel import DOT_FIELDS, EVERY_FIELD, MORE
from tui.app.state.questions import Choice, Pick
from tui.app.state.session import ONE_ALIGNMENT_NEEDED, Session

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
    elif named := _named_by_text(session):
        session.study.undo()
        named.value()
    elif panel.field.choices or panel.field is MORE:
        list_choices(session)
    else:
        panel.move(1)


def list_choices(session: Session, typed: str = "") -> None:
    """The field's own choices. What is typed may also name another field, or a choice of one."""
    panel, field = session.panel, session.panel.field
    if typed:
        session.ask(_pick_by_name(session, typed))
    elif field is MORE:
        panel.switch_folding()
    elif field.choices:
        place = panel.place_among(field.choices()) or 0
        session.ask(Pick(field.label, _choices(session, field), lambda act: act(), place))


def named_fields(session: Session) -> list[Field]:
    """Every field that has a name, as the form now calls it, those in use first."""
    in_use, form = session.panel.fields, session.study.inputs.form
    named = sorted((field for field in EVERY_FIELD if field.label), key=lambda field: field not in in_use)
    return [replace(field, label=label_of(field, form)) for field in named]


def go_to(session: Session, field: Field) -> None:
    """The dot plot's fields bring the plot."""
    if field in DOT_FIELDS:
        if session.dots not in session.possible_tabs.values():
            raise InputError(ONE_ALIGNMENT_NEEDED)
        session.show(session.dots)
    session.edit_field(field.name)


def words_for(field: Field) -> str:
    """What the field is for, and its flag's name if that is another."""
    name = field.name.replace("_", " ")
    return purpose(field.name) + ("" if name in field.label.lower() else f" ({name})")


def set_linear_gap(session: Session) -> None:
    choose(session, "gaps", "linear")
    session.edit_field("gap_extend")


def _pick_by_name(session: Session, typed: str) -> Pick:
    field, fields = session.panel.field, named_fields(session)
    choices = [
        *_choices(session, field),
        *(Choice(each.label, words_for(each), partial(go_to, session, each)) for each in fields),
        *(
            choice._replace(detail=f"as {each.label}  {choice.detail}")
            for each in fields
            if each.name in _FOUND_BY_VALUE and each != field
            for choice in _choices(session, each)
        ),
    ]
    return Pick("A value, or a field's name", choices, lambda act: act(), typed=typed)


def _named_by_text(session: Session) -> Choice | None:
    """Where letters go into the field, as for a matrix: the other field or choice that they turn out to name."""
    panel = session.panel
    text = panel.text_of(panel.field).strip()
    if panel.is_untouched or panel.field.leads_by_name or not text[:1].isalpha() or os.path.exists(text):
        return None
    own = {choice.label for choice in _choices(session, panel.field)}
    found = next(iter(_pick_by_name(session, text).matching(text)), None)
    return found if found and found.label not in own and found.label.lower().startswith(text.lower()) else None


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
