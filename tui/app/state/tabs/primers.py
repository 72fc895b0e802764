"""Primers against one reference: their products, their sites, and how the chosen one anneals."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import engine
from engine import InputError, Job, Record
from engine.analysis.primers import primers_headline
from engine.reading import Reading
from engine.variants.calling import MIN_QUALITY
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words
from tui.app.state.study import Study
from tui.app.state.tabs.listing import ListTab
from tui.commands.invocation import check_command_line

if TYPE_CHECKING:
    from engine import PrimerResult
    from engine.analysis.primers import PrimerSite


class PrimersTab(ListTab):
    """The primers stay on the reference that they were opened with, whatever A and B become."""

    TITLE = "Primers"
    ALIGNMENT_FROM_HEIGHT = 10**9

    def __init__(self, study: Study, paths: Sequence[str]) -> None:
        super().__init__(study)
        self.result: PrimerResult | None = None
        self._paths, self._reference = paths, study.inputs.b
        self.rows: list[tuple[Record, PrimerSite | None]] = []

    @property
    def answer(self) -> list[str]:
        return [primers_headline(self.result)] if self.result else []

    @property
    def row_count(self) -> int:
        return len(self.rows)

    def command(self) -> str:
        return check_command_line(self._paths, self._reference.source("b"), MIN_QUALITY, "primers")

    def catch_up(self) -> None:
        found = self.study.tasks.fetch("primers", "Placing the primers", self, self._place)
        if found is None or isinstance(found, InputError):
            self.note = found or "Placing the primers…"
            return
        if not self.result:
            self.result = found
            for primer in found.primers:
                self.rows += [(primer, site) for site in found.sites_of(primer)] or [(primer, None)]
        if not self.rows:
            self.note = InputError("; ".join(map(in_form_words, found.failures)) or "there are no primers")
            return
        self.show_list()

    def open_row(self) -> None:
        """Fit the whole primer into the reference around this site."""
        primer, site = self.rows[self.place]
        if not site:
            raise InputError("this primer has no site to show")
        reference, reach, b = site.reference, len(primer), self._reference
        if self.result and len(self.result.references) > 1:
            b = replace(b, id=reference.id, held=Reading(reference), held_range="")
        start, end = max(site.start - reach, 1), min(site.end + reach, reference.whole_length)
        form = {"mode": "fit", "strand": "forward" if site.strand == "+" else "reverse", "ambiguity": "match"}
        self.study.edit(a=Entry(primer.letters), b=replace(b, range=f"{start}-{end}"), form=form)

    def _place(self, job: Job) -> "PrimerResult":
        given = self._reference
        reference = given.file if given.path and given.is_whole_file else given.cut("b")
        return engine.place_primers(self._paths, reference, job=job)
