"""The rules at the end of a spaCy pipeline, run only on sentences that have a token which is new to them.

They set parts of speech and lemmas, and take as long as the tagger. Nearly all read one token alone.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, Token

T = TypeVar("T")

FACTORIES = ("attribute_ruler", "lemmatizer")
READ = ["ORTH", "NORM", "TAG", "POS", "MORPH", "LEMMA", "SENT_START", "SPACY"]
REMEMBERED = 100_000


class ClosingRules(Generic[T]):
    """Finishes a tagged document, and gives what is `read` off each token."""

    def __init__(self, nlp: "Language", read: Callable[["Token"], T]) -> None:
        from spacy.matcher import Matcher

        self.names: list[str] = []
        for name in reversed(nlp.pipe_names):
            if nlp.get_pipe_meta(name).factory not in FACTORIES:
                break
            self.names.insert(0, name)
        self._pipes, self._read = [nlp.get_pipe(name) for name in self.names], read
        self._known: dict[bytes, T] = {}
        self._in_context = Matcher(nlp.vocab, validate=False)
        rules = (rule for pipe in self._pipes for rule in getattr(pipe, "patterns", ()))
        if longer := [each for rule in rules for each in rule["patterns"] if len(each) > 1]:
            self._in_context.add("longer", longer)

    def __call__(self, doc: "Doc") -> list[T]:
        keys = [row.tobytes() for row in doc.to_array(READ)]  # type: ignore[arg-type]
        alone = not (len(self._in_context) and self._in_context(doc, allow_missing=True))
        if alone and all(key in self._known for key in keys):
            return [self._known[key] for key in keys]
        for pipe in self._pipes:
            doc = pipe(doc)
        found = [self._read(token) for token in doc]
        if len(self._known) > REMEMBERED:
            self._known.clear()
        self._known.update(zip(keys, found, strict=True) if alone else ())
        return found
