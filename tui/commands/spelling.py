"""The engine's errors and notices, with each setting written as its flag."""

from engine import InputError
from engine.base.messages import Mention, spelled
from tui.commands.options import flag


def in_flag_words(message: str | InputError) -> str:
    return spelled(message.message if isinstance(message, InputError) else message, _as_flag)


def _as_flag(mention: Mention) -> str:
    if mention.values == ("False",):
        return mention._replace(values=()).sentence(flag(f"no_{mention.setting}"), str)
    name = flag(mention.setting)
    return mention.sentence(name, lambda value: f"{name} {value}")
