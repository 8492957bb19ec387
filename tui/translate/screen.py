"""The screen on which one translates."""

from ..page import Page


class TranslateScreen(Page):
    pass
