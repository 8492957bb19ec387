"""The words that are weighed as the next one, given the letters of it that have been typed."""

from collections.abc import Iterator, Mapping

import numpy as np

from mmtm.analysis.morphology import NOMINAL, Morphology, form_of, number_of
from mmtm.analysis.orthography import spellings
from mmtm.analysis.tela import Reading
from mmtm.corpus.bitext import Bitext
from mmtm.decoding.ngrams import Array
from mmtm.lexicon.grammar import NAMES
from mmtm.suggest.prediction.clues import Votes, shortlist
from mmtm.suggest.prediction.neighbours import best
from mmtm.suggest.prediction.pool import LEMMA, STORED, Pool
from mmtm.suggest.prediction.prefix import Prefix
from mmtm.suggest.prediction.search import BY_LEMMA, Search

FOLLOWERS, COMMONEST, SIGHTINGS = 4, 6, 300  # from the whole memory
INFLECTED, USUAL = 2, 6  # the likeliest lemmas, and the memory's commonest forms in which they are offered
CASES = [value for feature, value in NAMES if feature == "Case"]


def choices(
    search: Search,
    prefix: Prefix,
    voted: Votes,
    letters: str,
    bitext: Bitext,
    morphology: Morphology,
    preferred: Mapping[int, str] = {},
) -> Array:
    """The sentence's own words first; then other forms of them, and words from the rest of the memory.

    A word also stands for what is `preferred` in its place.
    """
    pool, letters = search.pool, letters.lower()
    among = np.arange(pool.size)
    if letters:
        keys = [*enumerate(pool.keys[: pool.size]), *((n, text.lower()) for n, text in preferred.items())]
        among = np.array([n for n, key in keys if key.startswith(letters)], np.int64)
    own = shortlist(voted, among).tolist()
    others = [*_followers(pool, prefix, letters, bitext)]
    if letters:
        own += [pool.find(each) for each in spellings(pool.language) if each.startswith(letters)]
        others += _inflected(search, prefix, letters, morphology)
        for places in bitext.target.beginning_with(letters, COMMONEST):
            others += map(pool.add_stored, bitext.newest(bitext.target, places, 1).tolist())
    words = np.array(list(dict.fromkeys(n for n in own + others if n >= 0)), np.int64)
    return np.asarray(words[[not _stale(search, voted, n) for n in words.tolist()]])


def _stale(search: Search, voted: Votes, n: int) -> bool:
    """Whether it is a number or a code from another sentence."""
    drafted = n < search.pool.size and (search.ties[1:BY_LEMMA, n].any() or voted.voices[0, n] > 0)
    return not drafted and any(map(str.isdigit, search.pool.keys[n]))


def _followers(pool: Pool, prefix: Prefix, letters: str, bitext: Bitext) -> Iterator[int]:
    """The commonest words after the last one."""
    side = bitext.target
    places = side.word.positions(pool.traits.item(prefix.words[-1], STORED) if prefix.words else -1)
    places = bitext.newest(side, places, SIGHTINGS)
    places = places[places + 1 < side.starts.values[side.row.values[places] + 1]] + 1
    _, firsts, counts = np.unique(side.form.values[places], return_index=True, return_counts=True)
    found = 0
    for at in places[firsts[np.argsort(-counts, kind="stable")]].tolist():
        if side.token(side.form.values.item(at))[1].text.lower().startswith(letters):
            yield pool.add_stored(at)
            if (found := found + 1) == FOLLOWERS:
                return


def _inflected(search: Search, prefix: Prefix, letters: str, morphology: Morphology) -> Iterator[int]:
    """Forms that the memory may never have had. Once an ending is begun, any case may be meant."""
    pool, due = search.pool, search.ties[BY_LEMMA] @ (prefix.views[0] + 0.1)
    readings = (Reading("", "", features) for features in search.models.noun_forms[:USUAL])
    usual = [{**dict(form_of(each)), "Number": number_of(each)} for each in readings]
    lemmas: set[int] = set()
    for n in best(due, int((due > 0.05).sum())).tolist():
        word, stem = pool.words[n], pool.words[n].reading.lemma.lower()[:-1]
        begun = len(letters) > len(stem) > 1 and letters.startswith(stem)
        if (
            word.reading.pos in NOMINAL
            and (begun or stem.startswith(letters))
            and pool.traits[n, LEMMA] not in lemmas
        ):
            lemmas.add(pool.traits[n, LEMMA])
            rare = [{"Case": case, "Number": number} for number in ("Sing", "Plur") for case in CASES] * begun
            made = (morphology.inflected(word, form) for forms in (usual, rare) for form in forms)
            yield from (pool.add(each) for each in made if each and each.text.lower().startswith(letters))
            if len(lemmas) == INFLECTED:
                return
