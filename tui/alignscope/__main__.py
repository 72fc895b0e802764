"""`python -m alignscope` runs the command."""

from tui.main import main

main()
