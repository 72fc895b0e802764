"""The features that build on alignments. Each has a package, whose `__init__` says what the app may use."""
