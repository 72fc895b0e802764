"""`alignscope warm-up`."""

from engine.base.text import printable
from engine.native.inventory import check_library
from tui.commands.console import Console
from tui.commands.request import Request


def run(request: Request) -> None:
    with Console(request).working() as console:
        path, level = check_library()
        console.write([f"Every kernel is compiled. They use {level.name} here, from {printable(str(path))}\n"])
