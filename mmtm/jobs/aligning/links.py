"""Runs the sentence aligner, with what the lexicon and the memory know."""

from collections import Counter
from collections.abc import Sequence

from mmtm.alignment.sentences import Sentence, SentenceLink
from mmtm.jobs.aligning.rows import AlignedRow, Piece
from mmtm.jobs.workspace import Workspace
from mmtm.store import memories, pairs
from mmtm.store.pairs import Key, Scope

Languages = tuple[str | None, str | None]
TextPairs = list[tuple[str, str]]

EXAMPLES_A_WORD = 4


def link(
    workspace: Workspace, languages: Languages, source: Sequence[Piece], target: Sequence[Piece]
) -> list[SentenceLink]:
    from mmtm.alignment.sentences.aligner import align  # it loads numpy

    left, right = (
        [Sentence(p.segment.text, p.paragraph, p.style) for p in side] for side in (source, target)
    )
    if not (languages[0] and languages[1]):
        return align(left, right)
    scope = workspace.scope_of(languages[0], languages[1])
    with workspace.corpus(scope) as corpus:
        terms = [(e.source, e.target) for e in corpus.lexicons.whole.entries if e.status == "approved"]
    return align(left, right, terms, _examples(workspace, scope, {sentence.text for sentence in left}))


def rows_of(
    links: Sequence[SentenceLink], source: Sequence[Piece], target: Sequence[Piece]
) -> list[AlignedRow]:
    return [
        AlignedRow((tuple(source[s.start : s.stop]), tuple(target[t.start : t.stop])), confidence)
        for s, t, confidence in links
    ]


def _examples(workspace: Workspace, scope: Scope, sentences: set[str]) -> TextPairs:
    """The stored pairs that have one of the sentences, and a few for each of their words.

    Unreviewed alignments are left out, or a wrong link that was stored once would be found ever after.
    """
    wanted = Counter(dict.fromkeys((word for text in sentences for word in text.split()), EXAMPLES_A_WORD))
    keys: list[Key] = []
    with workspace.database.read() as connection:
        if not all(memories.known(connection, name) for name, _ in scope.memories):
            return []  # storing the alignment will create it
        for _, key, text in pairs.source_texts(connection, scope):
            words = wanted.keys() & text.split()
            if words or text in sentences:
                keys.append(key)
            for word in words:
                wanted[word] -= 1
                if not wanted[word]:
                    del wanted[word]
        found = pairs.by_key(connection, scope, keys)
    return [(pair.source.text, pair.target.text) for pair in found if pair.origin != "aligned"]
