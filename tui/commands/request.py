"""What was typed after the command's name."""

import difflib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from engine import InputError, Job, Settings
from engine.base.text import shortened
from engine.reading import Annotated, Origin, Reading, read_annotation, read_pair
from engine.reading.source import Location
from engine.scoring.numbers import parse_whole
from engine.scoring.options import DECLARED, switches_needed_by
from engine.scoring.settings import MODE_NAMES
from engine.sequences.letters import SequenceType
from tui.commands.options import SETTING_NAMES, flag

if TYPE_CHECKING:
    from engine.reading.formats.gff import Annotation
FILE_OPTIONS = ("matrix", "sheet", "annotation")


@dataclass(frozen=True)
class Request:
    """`options` holds those that were given, as text, keyed by flag name with underscores. A switch is "true"."""

    words: tuple[str, ...]
    options: dict[str, str]

    @classmethod
    def parsed(cls, parameters: Mapping[str, Any]) -> "Request":
        options = {
            name: "true" if value is True else value for name, value in parameters.items() if value and name != "words"
        }
        return cls(parameters["words"], options)

    @property
    def format(self) -> str:
        return self.options.get("format", "text")

    @property
    def circular(self) -> bool:
        return self.options.get("circular") == "true"

    @cached_property
    def annotation(self) -> "Annotation | None":
        if (path := self.options.get("annotation")) == "-" and "-" in self.words:
            raise InputError("standard input can be read only once; put the annotation in a file", "annotation")
        return read_annotation(path) if path else None

    @property
    def sources(self) -> tuple[Location, Location | None]:
        """A and B, of which the last one given has the annotation."""
        return (self.words[0], self.reference) if len(self.words) > 1 else (self.reference, None)

    @property
    def reference(self) -> Location:
        """The last word, with its annotation."""
        return Annotated(self.words[-1], self.annotation) if self.annotation else self.words[-1]

    @property
    def names_many_reads(self) -> bool:
        """Whether the words can only be READS... REFERENCE. Three typed words are more likely a lost quotation."""
        paths = [path for word in self.words if (path := Origin.of(word).path)]
        return any(map(os.path.isdir, paths)) or (len(self.words) > 2 and bool(paths))

    def without(self, option: str) -> "Request":
        """A copy that shares the annotation, as that may have come through a pipe."""
        other = Request(self.words, {name: value for name, value in self.options.items() if name != option})
        vars(other)["annotation"] = self.annotation
        return other

    def refuse_misplaced_command(self, commands: list[str]) -> None:
        """Any word is a peptide too, so a slip would otherwise be aligned."""
        if not self.words or os.path.lexists(first := self.words[0]):
            return
        if first in commands:
            raise InputError(f"the command comes first: alignscope {first} ..., and then its options")
        two_typed = len(self.words) == 2 and not Origin.of(self.words[1]).is_file
        if two_typed or Origin.of(first).is_file:
            return
        if close := difflib.get_close_matches(first[:20], commands, 1, 0.7):
            raise InputError(f"there is no command '{first}'; did you mean {close[0]}? (type letters in capitals)")
        if len(self.words) > 2 and first.islower():
            raise InputError(f"there is no command '{shortened(first)}'; the commands are {', '.join(commands)}")

    def check_words(self, usage: str) -> None:
        """`usage` names the arguments, with the optional ones in brackets. One that ends in "..." may repeat."""
        names = usage.split()
        if len(self.words) > len(names) and "..." not in usage:
            extra = shortened(self.words[len(names)])
            if not names:
                raise InputError(f"this command takes no arguments; drop '{extra}'")
            raise InputError(f"'{extra}' is one argument too many: give {usage}, and quote any that holds spaces")
        if len(self.words) < len(names) and not (missing := names[len(self.words)]).startswith("["):
            raise InputError(f"{missing.rstrip('.')} is missing: give {usage}, or see --help")

    @property
    def input_paths(self) -> list[str]:
        """Every word that may name a file to read."""
        return [*self.words, *(self.options[name] for name in FILE_OPTIONS if name in self.options)]

    def whole(self, name: str, least: int = 1, most: int = 10**9) -> int | None:
        if name not in self.options:
            return None
        if not least <= (number := parse_whole(self.options[name], name)) <= most:
            raise InputError(f"{flag(name)} must be from {least} to {most:,}", name)
        return number

    def setting_options(self) -> dict[str, str]:
        """The options for `Settings.from_options`, with the mode or the model that other options imply."""
        options = {name: value for name, value in self.options.items() if name in SETTING_NAMES}
        if "mode" in options:
            options["mode"] = MODE_NAMES.get(options["mode"].strip().lower(), options["mode"])
        if options.get("preset", "").strip().lower() == "auto":
            options |= dict.fromkeys(switches_needed_by(options), "true")
        if "significance" in self.options and options.setdefault("mode", "local").strip().lower() != "local":
            raise InputError(f"--significance is for local alignments; drop it or --mode {options['mode']}", "mode")
        if "hits" not in self.options:
            return options
        if "all" in self.options:
            raise InputError("--all lists ties for the best score and --hits further regions; drop one", "hits")
        mode = options.setdefault("mode", "local").strip().lower()
        global_only = [model.switch.name for model in DECLARED if model.whole_sequences]
        against = [flag(name) for name in ("free_ends", *global_only) if name in options]
        if mode in ("global", "overlap"):
            against.append(f"--mode {options['mode']}")
        if against:
            raise InputError(f"--hits finds local alignments, or fits of all of A; drop it or {against[0]}", "hits")
        is_edit = options.get("preset", "").strip().lower() == "edit"
        if mode == "local" and ("distance" in options or is_edit):
            distance = "--preset edit" if is_edit else "--distance"
            raise InputError(f"--hits finds local alignments; drop it or {distance}, or use --mode fit", "hits")
        return options

    def settings(self) -> Settings:
        return Settings.from_options(self.setting_options())

    def read_pair(self, type: SequenceType | None, job: Job, alone_ok: bool = False) -> tuple[Reading, Reading]:
        choices = {name: self.options.get(name) for name in ("a_id", "b_id", "a_range", "b_range")}
        a, b = self.sources
        return read_pair(a, b, **choices, type=type, job=job, alone_ok=alone_ok, circular=self.circular)
