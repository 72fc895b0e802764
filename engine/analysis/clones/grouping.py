"""Sorting reads into clones: by a sheet, by their names, or as a pile-up."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.analysis.clones.naming import Grouping, grouped_by_name
from engine.analysis.clones.sheet import Sheet
from engine.base.messages import named
from engine.base.text import counted, shortened
from engine.reading.many import Read, file_stem, first_names


@dataclass
class Group:
    """The reads and samples of one clone, each by its number."""

    name: str
    reads: list[int] = field(default_factory=list)
    samples: list[int] = field(default_factory=list)
    sheet_name: str | None = None  # the clone of the sheet whose reference and changes apply


def read_names(reads: Sequence[Read]) -> list[str]:
    """Each read's file without its ending, or its own ID if the file holds others too."""
    per_file = Counter(source.path for _, source in reads)
    return [
        file_stem(source.path)
        if source.path and per_file[source.path] == 1 and os.path.isfile(source.path)
        else record.id
        for record, source in reads
    ]


def groups_of(
    reads: Sequence[Read], samples: Sequence[str], sheet: Sheet | None, are_alone: bool, notices: list[str]
) -> list[Group]:
    """The samples' clones and then the reads', each in the order given. `notices` gets what was assumed."""
    names = read_names(reads)
    groups = [Group(file_stem(path), samples=[number]) for number, path in enumerate(samples)]
    if sheet or are_alone:
        groups += (Group(name, [number]) for number, name in enumerate(names))
    else:
        found = grouped_by_name(names, [os.path.dirname(source.path or "") for _, source in reads])
        groups += (Group(name, list(members)) for name, members in found)
        notices += _grouping_notices(found, names, reads)
    if sheet:
        groups = _by_sheet(groups, reads, samples, sheet, are_alone, notices)
    namesakes, seen = Counter(group.name for group in groups), Counter[str]()
    for group in groups:
        if namesakes[name := group.name] > 1:
            seen[name] += 1
            group.name = f"{name} ({seen[name]})"
    return groups


def _grouping_notices(found: list[Grouping], names: list[str], reads: Sequence[Read]) -> list[str]:
    notices = []
    if several := [each for each in found if len(each.members) > 1]:
        example = " and ".join(shortened(names[number], 60) for number in several[0].members[:2])
        counts = f"{sum(len(each.members) for each in several):,} reads for {counted(len(several), 'clone')}"
        notices.append(f"took {counts}, by their names: {shortened(several[0].name)} has {example}")
    alone = [each.members[0] for each in found if len(each.members) == 1]
    if len({path for number in alone if (path := reads[number][1].path)}) > (not several):
        verb = "stand" if len(alone) > 1 else "stands"
        cause = f"{counted(len(alone), 'read')} {verb} alone, as the names do not say which are of one clone; "
        notices.append(cause + named("sheet") + " can say so")
    return notices


def _by_sheet(
    lone: list[Group], reads: Sequence[Read], samples: Sequence[str], sheet: Sheet, are_alone: bool, notices: list[str]
) -> list[Group]:
    groups: dict[object, Group] = {}
    left_out = []
    for number, one in enumerate(lone):
        if one.samples:
            row = sheet.row_for(samples[one.samples[0]])
        else:
            record, source = reads[one.reads[0]]
            row = sheet.row_for(source.path, record.id)
        if not row:
            left_out.append(one.name)
        if not row or are_alone:
            groups[number], one.sheet_name = one, row.clone if row else None
            continue
        group = groups.setdefault(row.clone, Group(row.clone, sheet_name=row.clone))
        group.reads += one.reads
        group.samples += one.samples
    if left_out:
        notices.append(f"{sheet.label} does not name {first_names(left_out)}, so each stands alone")
    if sheet.unused:
        notices.append(
            f"{sheet.label} names {first_names([row.file for row in sheet.unused.values()])}, but no read is of that"
        )
    return list(groups.values())
