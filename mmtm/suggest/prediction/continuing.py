"""Turns the guesses at one word after another into a prediction."""

from collections.abc import Iterator

from mmtm.analysis.tokenizer import tokenize
from mmtm.suggest.prediction.pool import Pool
from mmtm.suggest.prediction.predictor import Guess, Predictor
from mmtm.suggest.prediction.tags import Tags
from mmtm.text.casing import casing_for
from mmtm.text.markup import escape
from mmtm.text.segment import Segment
from mmtm.text.words import UNSPACED_CHARACTER

LONGEST = 8  # words and marks
# The least chance that all of it is right: of a first word that is shown, of more, and of a completion.
SHOWN, SHOWN_MORE, WORTH_GOING_ON = 0.3, 0.5, 0.3
COPIED = 0.25  # what is left of that chance by a source word that is proposed only for want of a translation
ALTERNATIVES = 5


def continued(
    predictor: Predictor, source: Segment, typed: Segment, markup: str | None
) -> tuple[str, str, tuple[str, ...]]:
    """The completion, its likely part and the alternatives. `markup` is the typed text, if it has tags."""
    search = predictor.search
    tagged = any(tag.position == len(typed.text) for tag in typed.tags)
    texts, letters, spaced = _read(typed.text, search.pool, tagged)
    guesses = predictor.guesses(texts, letters, spaced)
    if len(letters) == 1 and letters.isalpha() and not UNSPACED_CHARACTER.match(letters):
        guesses = sorted(guesses, key=lambda guess: len(guess.text) == 1)  # its space is as quickly typed
    if not guesses:
        return "", "", ()
    tags = (
        Tags(source, search.source, search.order.content, typed.tags, markup or "") if source.tags else None
    )
    opened = bool(typed.tags) and tagged and typed.tags[-1].kind == "open"
    pieces = list(_pieces(predictor, texts, letters, spaced or opened, guesses[0], tags, markup is not None))
    pieces = [(text, chance) for text, chance in pieces if text]
    likely = [text for n, (text, chance) in enumerate(pieces) if chance >= (SHOWN_MORE if n else SHOWN)]
    others = [_rest(guess, letters, spaced or opened, search.pool.language) for guess in guesses[1:]]
    alternatives = [
        escape(text) if markup is not None else text for text in dict.fromkeys(others) if text.strip()
    ]
    return "".join(text for text, _ in pieces), "".join(likely), tuple(alternatives[:ALTERNATIVES])


def _read(typed: str, pool: Pool, finished: bool) -> tuple[tuple[str, ...], str, bool]:
    """The whole words, the letters of one that is begun, and whether a space stands before that."""
    tokens = tokenize(typed, pool.language)
    whole = len(tokens) - (bool(tokens) and typed[-1].isalnum() and not finished)
    for n in reversed(range(len(tokens) * (not finished))):
        if (rest := typed[tokens[n][1] :].lower()).split() != [rest]:
            break
        # Half of a code or of a hyphenated word falls into several tokens.
        if any(
            key.startswith(rest) and (key != rest or n < len(tokens) - 1) for key in pool.keys[: pool.size]
        ):
            whole = n
    start = tokens[whole][1] if whole < len(tokens) else len(typed)
    return tuple(text for text, _ in tokens[:whole]), typed[start:], typed[:start][-1:].isspace()


def _rest(guess: Guess, letters: str, spaced: bool, language: str) -> str:
    if not letters:
        return guess.space * (not spaced) + guess.text
    rest = guess.text[len(letters) :]
    return (
        casing_for(language).upper(rest)
        if len(letters) > 1 and letters.isupper() and not guess.text.startswith(letters)
        else rest
    )


def _pieces(
    predictor: Predictor,
    texts: tuple[str, ...],
    letters: str,
    spaced: bool,
    guess: Guess,
    tags: Tags | None,
    markup: bool,
) -> Iterator[tuple[str, float]]:
    """Words and tags, each with the chance that all up to it is right."""
    chance, language, begun = 1.0, predictor.search.pool.language, False
    for _ in range(LONGEST):
        if tags and not letters:
            yield tags.closing(predictor.prefix(texts).coverage.done), chance
        chance *= guess.chance
        if not letters and guess.text.lower() in predictor.search.unknown:
            chance *= COPIED
        if not guess.text:
            yield tags.before("", None) if tags else "", chance
        if not guess.text or (begun and chance < WORTH_GOING_ON):
            return
        gap, texts = guess.space * (not spaced and not letters), (*texts, guess.text)
        if tags and not letters:
            before, after = (predictor.prefix(each).coverage.done for each in (texts[:-1], texts))
            gap = tags.before(gap, after - before)
        rest = _rest(guess._replace(space=""), letters, spaced, language)
        yield gap + (escape(rest) if markup else rest), chance
        begun, letters, spaced = begun or bool(rest), "", False
        if (begun and chance < WORTH_GOING_ON) or not (guesses := predictor.guesses(texts, "", False)):
            return
        guess = guesses[0]
