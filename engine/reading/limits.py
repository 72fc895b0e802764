"""How much input is taken. docs/formats.md states each of these."""

from engine.sequences.record import MAX_LETTERS

RECORD_LETTERS = MAX_LETTERS
LINE_CHARACTERS = 1_000_000  # of a header or annotation; a line of letters may be as long as its record
WHOLE_FILE_BYTES = 50_000_000  # of the formats that cannot be streamed
LOOK_AHEAD_CHARACTERS = 4_000_000  # read past the chosen record, to count the others and to notice damage

# Sequence data packs about fivefold, so an archive past both of these is a bomb.
UNPACKED_BYTES = 100_000_000
UNPACKED_RATIO = 500
