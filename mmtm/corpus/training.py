"""Trains the word model of a language pair: afresh on a small memory, and round by round on a large one.

A model that is trained afresh outdates every link. One that goes on from the last round leaves them be, so
the work on a large memory grows in step with it.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from hashlib import blake2b

from mmtm.alignment.words.corpus import Packed, pack
from mmtm.alignment.words.model import VERSION, WordModel
from mmtm.analysis.builder import builder_for
from mmtm.corpus import batches
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.models import trained
from mmtm.corpus.progress import Progress
from mmtm.store import alignments, analyses, memories, models
from mmtm.store.claims import claim
from mmtm.store.codec import batched
from mmtm.store.pairs import Key

WORTH_TRAINING = 0.1  # the share of new pairs from which an import trains the word model afresh
WORTH_GOING_ON = 2000  # new pairs; until then each process counts them for itself


def train(
    corpus: Corpus, everything: Sequence[Key], keys: Sequence[Key], progress: Progress, thorough: bool
) -> None:
    """On one round's `keys`. With `thorough`, one pair that the model has not learned is reason enough."""
    languages, in_rounds = (corpus.scope.source, corpus.scope.target), len(keys) < len(everything)
    made_from = VERSION, [builder_for(language).name for language in languages], None if in_rounds else keys
    fingerprint = blake2b(ascii(list(made_from)).encode(), digest_size=8).hexdigest()
    with claim(corpus.database, "Training {} {}".format(*languages), 0, wait=True):
        with corpus.database.read() as connection:
            shared, own = trained(connection, *languages)
            for_everyone, earlier = memories.administers(connection), None
            if (last := own or shared) and last.fingerprint == fingerprint:
                keys = [key for key in keys if max(key) > last.last_variant]
                if len(keys) < (1 if thorough and for_everyone else WORTH_GOING_ON):
                    return
                earlier = models.data(connection, *languages, bool(own))
            elif last and not (thorough and for_everyone):
                new = sum(max(key) > last.last_variant for key in everything)
                if new < WORTH_TRAINING * len(everything):
                    return
        model = WordModel.learn(list(_prepared(corpus, keys, progress)), earlier)
        training = models.Training(VERSION, fingerprint, max(map(max, keys)))
        with corpus.database.write(progress) as connection:
            models.save(connection, *languages, training, model.to_bytes())
            if for_everyone:  # the new model has counted these pairs itself
                alignments.mark_learned(connection, keys)


def _prepared(corpus: Corpus, keys: Sequence[Key], progress: Progress) -> Iterator[Packed]:
    progress("Learning word links", 0, len(keys))
    parts: Iterator[Packed] = batches.mapper(len(keys))(
        partial(_pack, corpus), list(batched(keys, batches.BATCH))
    )
    for number, part in enumerate(parts, 1):
        progress("Learning word links", min(number * batches.BATCH, len(keys)), len(keys))
        yield part


def _pack(corpus: Corpus, keys: Sequence[Key]) -> Packed:
    with corpus.database.read() as connection:
        telas = analyses.load(connection, [variant for key in keys for variant in key])
    return pack(((telas[s], telas[t]) for s, t in keys if s in telas and t in telas), corpus.lexicons.whole)
