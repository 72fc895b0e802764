"""Remake docs/screenshot.svg: `python -m tests.tui.app.screenshot`."""

import asyncio

from tests.tui.app.driving import opened
from tests.tui.terminal import ROOT


async def screenshot():
    async with opened("haemoglobin", size=(132, 40)) as user:
        await user.press("g", "2", "1", "enter")
        return user.app.export_screenshot()


if __name__ == "__main__":
    (ROOT / "docs" / "screenshot.svg").write_text(asyncio.run(screenshot()), encoding="utf-8")
