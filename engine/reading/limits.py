"""How much input is taken. The message that refuses an input states the limit."""

from engine.sequences.record import MAX_LETTERS

RECORD_LETTERS = MAX_LETTERS
LINE_CHARACTERS = 1_000_000  # of a header or annotation; a line of letters may be as long as its record
WHOLE_FILE_BYTES = 50_000_000  # of the formats that cannot be streamed
FEATURE_CHARACTERS = 50_000_000  # of one entry's feature table
LOOK_AHEAD_CHARACTERS = 4_000_000  # read past the chosen record, to count the others and to notice damage
CHECKSUM_AHEAD_BYTES = 10_000_000  # of an archive, unpacked after that only to reach its checksum

# Sequence data packs about fivefold, so an archive far past that is a bomb. Some such bytes are let through, since a
# chromosome may start with millions of N. Words and lines count by themselves because they are slower to read.
UNPACKED_RATIO = 500
OVERPACKED_BYTES = 100_000_000
OVERPACKED_WORDS = 500_000
