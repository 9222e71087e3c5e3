"""Typing values into a plugin that pedalboard has loaded."""

from typing import Any


def type_into(plugin: Any, **typed: str) -> None:
    """Sets each named parameter from text, which the plugin itself reads."""
    for name, text in typed.items():
        control = plugin.parameters[name]
        control.raw_value = control.get_raw_value_for_text(text)
