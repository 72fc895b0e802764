"""The command line. Nothing here imports Textual until the app opens, or the engine until there is work for it."""
