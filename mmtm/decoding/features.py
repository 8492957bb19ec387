"""What a translation is ranked by. Its score is the weighted sum of these."""

import tomllib
from enum import IntEnum, auto
from pathlib import Path

import numpy as np


class Feature(IntEnum):
    """The position of each feature in a vector of features or weights."""

    # Of the order of the pieces, summed during the search.
    WORD_MODEL = 0  # log probability under the n-gram model of the memory's translations
    CLASS_MODEL = auto()  # the same over parts of speech and cases
    LOCAL_MODEL = auto()  # the same over the translations of the most similar units
    JUMP = auto()  # source words between one piece and the next
    ORDER_BEFORE = auto()  # log probability of a piece's place relative to the last
    ORDER_AFTER = auto()  # and of the last relative to it
    ORDER_MISSED = auto()  # odds against putting its words before those still to come
    ORDER_MISSED_IN_EXAMPLE = auto()
    MARKS_CROSSED = auto()
    DISPLACED = auto()  # example words between a piece and the words that it replaces
    MISPLACED = auto()  # the same between an inserted piece and its neighbours' translations
    # Of each piece.
    FORWARD = auto()  # log p(target | source), with one more sighting that disagrees
    BACKWARD = auto()  # log p(source | target), likewise
    RARITY = auto()  # 1 / count
    LEXICAL = auto()  # log probability of its words' translations, taken one by one
    SIMILARITY = auto()  # of the nearest unit that has it, for each source word
    WEAK_LINKS = auto()
    SOURCE_CONTENT_UNLINKED = auto()
    SOURCE_FUNCTION_UNLINKED = auto()
    TARGET_CONTENT_UNLINKED = auto()
    TARGET_FUNCTION_UNLINKED = auto()
    OTHER_FORM = auto()  # found by lemma
    OTHER_SHAPE = auto()  # found with other capitals, or other spaces around a mark
    PIECES = auto()
    WORDS = auto()
    LETTERS = auto()  # in tens
    LEXICON = auto()  # from the lexicon alone
    CONFIRMED = auto()  # the lexicon has it
    COPIED = auto()
    UNTRANSLATED = auto()
    DROPPED = auto()  # a function word with no translation of its own
    DROPS_REPLACED = auto()  # likewise, though the word that it replaces had one
    INFLECTED = auto()
    COMPOUND = auto()
    IN_COMPOUND = auto()  # the example's compound, with another modifier
    IN_NAME = auto()  # the example's dotted name, with other parts
    COPIED_NAME = auto()  # a name of several words, as it is
    CUTS_NAME = auto()  # it begins or ends inside one
    VALUE = auto()  # a number, date or code, converted by rule
    FORM_BY_CLASS = auto()  # log probability of its words' forms, given the classes around their sources
    FORM_BY_WORD = auto()  # and given the words there
    FORM_AGREES = auto()  # in case and possessor, with what it replaces
    FORM_DIFFERS = auto()
    COPY_AGREES = auto()  # it is copied, as what it replaces was
    # Of each word that is kept from the example.
    KEPT = auto()
    KEPT_SIMILARITY = auto()
    KEPT_STRENGTH = auto()  # of its strongest link
    KEPT_OTHER_FORM = auto()  # its source word has another ending now
    KEPT_PARTLY = auto()  # a function word that it also stands for is gone
    KEPT_FUNCTION = auto()  # it has no link
    KEPT_CONTENT = auto()  # likewise
    KEPT_DOUBTFUL = auto()  # it has no link, and stands by a word that is gone
    KEPT_UNLINKED_SIMILARITY = auto()
    STALE = auto()  # its source is gone. The search keeps no such word, but a partial repair may
    # Of the example.
    EXAMPLE = auto()
    EXAMPLE_SIMILARITY = auto()
    EXAMPLE_RANK = auto()  # how much less similar it is than the best
    EXAMPLE_LOSS = auto()  # its words that cannot be kept
    FREE_WORDS = auto()  # words of the new sentence that the example did not translate by any word
    # Of the finished sentence.
    DEPARTURE = auto()  # its distance from the best match, the more so the better that is
    LEAST_REPAIR = auto()  # it keeps all that can be kept of its example, likewise
    LENGTH_GAP = auto()  # from the length that the source leads one to expect
    REPEATS = auto()  # content words that stand twice with no cause in the source
    OTHER_END = auto()  # it ends with another mark than the source
    UNPAIRED = auto()  # brackets and quotes


FEATURES = len(Feature)
SEARCHED = int(Feature.FORWARD)  # how many are summed during the search

FITTED = Path(__file__).with_name("weights.toml")
WEIGHTS = np.zeros(FEATURES)
SMALL = np.zeros(FEATURES)  # what is added to them for a memory too small for its statistics to be relied on
FAR = np.zeros(FEATURES)  # and for a sentence with no near example, whose word order is all to be found


def use(path: Path) -> None:
    """Reads the weights. A benchmark may put others in the place of the fitted ones."""
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    WEIGHTS[:] = [tables["features"][feature.name.lower()] for feature in Feature]
    SMALL[:] = [tables["small"].get(feature.name.lower(), 0) for feature in Feature]
    FAR[:] = [tables["far"].get(feature.name.lower(), 0) for feature in Feature]


use(FITTED)


def smallness(pairs: int) -> float:
    """From 1, at up to a hundred pairs, to 0 at twenty thousand."""
    return float(np.clip(np.log(20_000 / max(pairs, 1)) / np.log(200), 0, 1))
