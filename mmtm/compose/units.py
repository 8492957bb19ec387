"""Names, labels and codes of several tokens, which are copied or translated whole."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from mmtm.analysis.tela import Reading, Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import Piece
from mmtm.decoding.features import Feature
from mmtm.text.segment import Span

CODE = re.compile(
    r"""(?<![\w/.-])(?:
        --?[a-z][a-z0-9]*(?:-[a-z0-9]+)*        # a command's option
      | (?:~|\.\.?)?/[\w.-]*\w(?:/[\w.-]*\w)+/? # a path
      | [a-z]\w+(?:(?:\.|::|->)[A-Za-z_]\w+)+   # a qualified name
      | [A-Za-z]\w*(?:-\w+)*_\w+(?:-\w+)*       # an identifier
    )(?![\w/])""",
    re.VERBOSE,
)


def codes(source: Tela) -> list[Span]:
    spans = (source.covering(*match.span()) for match in CODE.finditer(source.text))
    return [span for span in spans if span and span[1] - span[0] > 1]


def names(source: Tela) -> Iterator[Span]:
    """Runs of capitalised words. In a title, where most words have a capital, they mean nothing."""
    tokens = source.tokens
    named = [t.text[0].isupper() and (i > 0 or t.pos == "PROPN") for i, t in enumerate(tokens)]
    if not any(token.text.islower() and len(token.text) > 3 for token in tokens):
        return
    for is_name, run in groupby(range(len(tokens)), named.__getitem__):
        if is_name and len(places := list(run)) > 1:
            yield places[0], places[-1] + 1


def with_units(source: Tela, options: Sequence[TranslationOption]) -> list[TranslationOption]:
    """No option may cut a code, and one that cuts a name pays for it. Each may also be copied as it is."""
    whole, named = codes(source), list(names(source))
    inside_code, inside_name = ({i for a, b in spans for i in range(a + 1, b)} for spans in (whole, named))
    found = [option for option in options if inside_code.isdisjoint(option.span)]
    for option in found:
        option.features[Feature.CUTS_NAME] = len(inside_name.intersection(option.span))
    offered = {(option.span, option.piece.text) for option in found}
    for span in whole + [span for span in named if inside_code.isdisjoint(span)]:
        if (span, source.phrase(*span)) not in offered:
            found.append(_copy(source, span, Feature.VALUE if span in whole else Feature.COPIED_NAME))
    return found


def _copy(source: Tela, span: Span, kind: Feature) -> TranslationOption:
    words, text = words_of(source, *span), source.phrase(*span)
    word = Word(text, words[0].space, Reading(text, "PROPN"), words[-1].tight)
    return TranslationOption(span, Piece((word,), "copied", span), features({kind: 1}), ((span[1] - 1, 0),))
