"""What became of each annotated feature in the other sequence."""

from typing import TYPE_CHECKING

from engine import Alignment, InputError, Job
from tui.app.state.tabs.listing import ListTab
from tui.commands.invocation import command_line

if TYPE_CHECKING:
    from engine import FeatureFate
    from engine.variants.fate import Side
    from engine.writing.features import FeatureList

NO_FEATURES = (
    "Neither sequence has features. UniProt, GenBank, EMBL, SnapGene and GFF3 files may; :annotation adds a GFF3 file."
)


class FeaturesTab(ListTab):
    """The features are B's, unless only A has any. The cursor of the alignment follows the chosen row."""

    TITLE = "Features"
    # In a lower window the alignment would leave room for the first few sites only.
    ALIGNMENT_FROM_HEIGHT = 30

    listed: "FeatureList | None" = None
    # With the genes and transcripts that the list leaves to their CDS.
    every: "list[FeatureFate]"

    @property
    def side(self) -> "Side | None":
        if split := self.study.split:
            a, b = split.a, split.b
        elif view := self.study.view:
            a, b = (view.result.a,), (view.result.b,)
        else:
            return None
        return "b" if any(each.features for each in b) else "a" if any(each.features for each in a) else None

    @property
    def applies(self) -> bool:
        return self.side is not None

    @property
    def row_count(self) -> int:
        return len(self.listed.fates) if self.listed else 0

    @property
    def chosen(self) -> "FeatureFate":
        assert self.listed
        return self.listed.fates[self.place]

    def command(self) -> str:
        """The command has only B's features, so for A's the two change places."""
        inputs = self.study.inputs
        sources = inputs.a.source("a"), inputs.b.source("b")
        a, b = sources[::-1] if self.side == "a" else sources
        return command_line("align", a, b, inputs.spelled_out() | {"features": "true"})

    def catch_up(self) -> None:
        from engine.analysis.features import map_features, weighed_for_sites
        from engine.writing.features import FeatureList

        view, side = self.study.view, self.side
        result = self.study.split or (view.alignment if view else None)
        if not (result and side):
            self.listed, self.note = None, NO_FEATURES if result else self.waiting
            return

        def work(job: Job) -> "tuple[list[FeatureFate], FeatureList]":
            fates = map_features(result, side=side, job=job)
            return fates, FeatureList(fates)

        def weigh(job: Job) -> "tuple[list[FeatureFate], FeatureList]":
            assert view and isinstance(result, Alignment)
            fates = map_features(weighed_for_sites(view.result, result, job), side=side, job=job)
            return fates, FeatureList(fates)

        # Records that differ only in their features are equal, so the key also says which ones these are.
        key = result, id(view.result if view else result)
        found = self.study.tasks.fetch("features", "Following the features", key, work)
        if found is None or isinstance(found, InputError):
            self.listed, self.note = None, found or "Following the features…"
            return
        # The list does not wait for the chances.
        if view and view.alignment.type == "protein":
            weighed = self.study.tasks.fetch("features sure", "Weighing the features", key, weigh)
            found = weighed if isinstance(weighed, tuple) else found
        is_new = found[1] is not self.listed
        self.every, self.listed = found
        self.show_list()
        if is_new and view and not view.has_moved:
            self.moved()

    def moved(self) -> None:
        if (view := self.study.view) and (column := self.chosen.column) is not None:
            view.go_to_column(column)
