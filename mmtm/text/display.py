"""Users' text, made safe to show."""

# Control characters and those that reverse the direction of a line become visible signs, one for one.
SIGNS = {
    **{code: 0x2400 + code for code in range(0x20)},
    0x7F: 0x2421,
    **dict.fromkeys([*range(0x80, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)], 0xFFFD),
    **dict.fromkeys(range(0xD800, 0xE000), 0xFFFD),
}


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey. Offsets into it stay true."""
    return text.translate(SIGNS)
