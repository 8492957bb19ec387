"""Makes the words around a noun agree with it, wherever a draft has a seam among them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mmtm.analysis.agreement.nouns import Nouns
from mmtm.analysis.agreement.paradigms import PLAIN, Agreement, Cell
from mmtm.analysis.agreement.phrases import Modifier, Phrase, cells_of, phrase_at, plain
from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import Tela, Token
from mmtm.analysis.words import Word
from mmtm.compose.options import TranslationOption
from mmtm.compose.repair.changes import Path
from mmtm.compose.repair.plans import RepairPlan
from mmtm.retrieval.examples import Zone

NAMES = {
    "Masc": "masculine",
    "Fem": "feminine",
    "Neut": "neuter",
    "Plur": "plural",
    "Nom": "nominative",
    "Acc": "accusative",
    "Dat": "dative",
    "Gen": "genitive",
}
LONGEST_COMPLEMENT = 5  # words between a subject and its copula
NOUNS = ("NOUN", "PROPN")


class Origin(NamedTuple):
    """Where a word of a draft comes from."""

    option: int
    run: int  # words of one run stood side by side in the memory
    position: int | None  # in the example's translation
    tokens: Sequence[Token]  # of the source
    token: int | None  # the word there that it translates
    old_number: str | None  # of the noun in that word's place in the example's source

    @property
    def source(self) -> Token | None:
        return None if self.token is None else self.tokens[self.token]

    @property
    def renumbered(self) -> bool:
        return {_number(self.source), self.old_number} == {"Sing", "Plur"}


class Sentence(NamedTuple):
    """A draft, word by word."""

    words: list[Word]
    origins: list[Origin]
    adjectives: set[int]  # the words that translate one, or a participle


def agreeing(path: Path, plan: RepairPlan, source: Tela, morphology: Morphology) -> Path:
    """The path with its noun phrases in agreement. One whose form is uncertain is only marked."""
    if not (nouns := morphology.nouns):
        return path
    path = _without_doubled_articles(path, nouns.grammar)
    sentence = _sentence(path, source, plan.zones)
    written: dict[int, tuple[str, str]] = {}
    doubtful = set()
    for noun in _heads(sentence, nouns.grammar):
        phrase = phrase_at(sentence.words, noun, nouns.grammar, sentence.adjectives)
        after = list(_followers(phrase, sentence, nouns.grammar))
        here = sentence.origins[noun]
        apart = [each.at for each in (*phrase.modifiers, *after) if sentence.origins[each.at].run != here.run]
        placed = sentence.origins[max(phrase.start - (not phrase.preposition), 0)].run != here.run
        if not (apart or here.renumbered or (placed and len(nouns.grammar.cases) > 1)):
            continue
        if path[here.option].piece.foreign or not _is_whole(phrase, sentence, nouns.grammar):
            continue
        word = sentence.words[noun]
        lemma = nouns.lemma(word.text, word.reading.lemma)
        sentence.words[noun] = word._replace(reading=word.reading._replace(lemma=lemma))
        old = _replaced(phrase, sentence, plan, nouns) if len(plan.zones) == 1 else set()
        cells = _cells(phrase, sentence, old, nouns)
        versions = [_spelt(phrase, after, cell, sentence, nouns) for cell in cells]
        genders = {cell.gender for cell in cells}
        if versions and versions[0] and all(version == versions[0] for version in versions):
            reason = _reason(cells, versions[0].get(noun, sentence.words[noun].text))
            written |= {i: (text, reason) for i, text in versions[0].items()}
        elif {} not in versions or (apart and any(versions) and len(genders) > 1):
            doubtful |= {sentence.origins[i].option for i in (noun, *apart)}
    return _rewritten(path, sentence, written, doubtful) if written or doubtful else path


def _without_doubled_articles(path: Path, grammar: Agreement) -> Path:
    """A phrase that brings its own article to a place that has one loses it: del + la imagen."""
    options, before = list[TranslationOption](), list[str]()
    for option in path:
        piece = option.piece
        seam = before and piece.words and not piece.follows(options[-1].piece)
        if seam and (own := grammar.determiners.get(plain(piece.words[0]))):
            article = grammar.expanded.get(before[-1], before)[-1]
            if grammar.determiners.get(article) is own and not grammar.doubtful_determiner.search(
                " ".join(before)
            ):
                words = (*(word._replace(space=" ") for word in piece.words[1:2]), *piece.words[2:])
                option = option._replace(
                    piece=replace(piece, words=words, stored_as=piece.stored_as or piece.text),
                    heads=tuple((token, word - (word > 0)) for token, word in option.heads),
                )
        options.append(option)
        before += map(plain, option.piece.words)
    return options


def _sentence(path: Path, source: Tela, zones: Sequence[Zone]) -> Sentence:
    was = {
        step.input: zone.example.source.tokens[step.candidate]
        for zone in zones
        for step in zone.steps
        if step.input is not None and step.candidate is not None
    }
    words, origins, run, last = list[Word](), [], 0, None
    for n, option in enumerate(path):
        if not (piece := option.piece).words:
            continue
        run, last = run + (not (last and piece.follows(last))), piece
        heads = {word % len(piece.words): token for token, word in option.heads}
        if option.span[1] - option.span[0] == 1 and not heads:
            heads = {len(piece.words) - 1: option.span[0]}
        for k in range(len(piece.words)):
            old = was.get(heads.get(k, -1))
            origins.append(Origin(n, run, piece.position, source.tokens, heads.get(k), _number(old)))
        words += piece.words
    return Sentence(words, origins, {i for i, each in enumerate(origins) if _describes(each.source)})


def _number(token: Token | None) -> str | None:
    return token.readings[0].feature("Number") if token and token.pos == "NOUN" else None


def _describes(token: Token | None) -> bool:
    if not token:
        return False
    reading = token.readings[0]
    return reading.pos == "ADJ" or (reading.feature("VerbForm"), reading.feature("Tense")) == ("Part", "Past")


def _heads(sentence: Sentence, grammar: Agreement) -> Iterator[int]:
    """The nouns. Where there is no tagger, those are the words that translate one or follow a determiner."""
    words, opened = sentence.words, False
    for i, word in enumerate(words):
        text, tag, source = plain(word), word.reading.pos, sentence.origins[i].source
        if grammar.expanded.get(text, (text,))[-1] in grammar.determiners:
            opened = True
        elif text not in grammar.before_noun:
            guessed = source.pos in NOUNS if source else opened
            is_noun = tag == "NOUN" or (tag == "X" and grammar.adjectives_follow and guessed)
            if is_noun and text[-1].isalpha() and not word.text.isupper():
                yield i
            opened = False


def _is_whole(phrase: Phrase, sentence: Sentence, grammar: Agreement) -> bool:
    """Whether the words before the noun are surely its own, and all of them."""
    words, origin = sentence.words, sentence.origins[phrase.noun]
    if (following := phrase.noun + 1) < len(words) and words[following].text in ("-", "/"):
        return False
    if origin.token is not None and not grammar.adjectives_follow:
        modifies = any(token.pos in NOUNS for token in origin.tokens[origin.token + 1 :][:1])
        if modifies and any(word.reading.pos in NOUNS for word in words[following:][:1]):
            return False
    capitals = [each.at for each in phrase.modifiers] + [phrase.noun] * grammar.adjectives_follow
    if any(i > phrase.start and words[i].text[0].isupper() for i in capitals):  # a name or a label
        return False
    if phrase.determiner:
        texts = [plain(word) for word in words[: phrase.determiner.at + 1]]
        if len(texts) > 2 and texts[-2] in grammar.conjunctions and texts[-3] in grammar.determiners:
            return False  # le ou les champs
        before = " ".join(texts)
        doubtful = (
            grammar.doubtful_determiner.search(before) or words[phrase.determiner.at].reading.pos == "PRON"
        )
        return not doubtful or any(token.pos == "DET" for token in _source_phrase(origin)[1])
    if grammar.adjectives_follow or not phrase.start:
        return True
    if phrase.preposition:  # but not that of "die zu druckende Seite"
        return words[phrase.start - 1].reading.pos != "DET"
    return (
        words[phrase.start - 1].reading.pos in ("VERB", "AUX", "PRON") and words[phrase.start].text.islower()
    )


def _source_phrase(origin: Origin) -> tuple[Sequence[Token], Sequence[Token]]:
    """The source up to the noun's phrase, and that phrase up to the noun."""
    if (start := origin.token) is None:
        return (), ()
    tokens = origin.tokens
    while start and (tokens[start - 1].pos in NOUNS or _describes(tokens[start - 1])):
        start -= 1
    start -= bool(start and tokens[start - 1].pos == "DET")
    return tokens[:start], tokens[start : (origin.token or 0) + 1]


def _followers(phrase: Phrase, sentence: Sentence, grammar: Agreement) -> Iterator[Modifier]:
    """The adjectives after the noun and, if it is a subject, its copula and predicate."""
    words = sentence.words
    texts = [*map(plain, words), ""]

    def adjectives(i: int) -> Iterator[Modifier]:
        while grammar.adjectives_follow and i < len(words):
            reading, text = words[i].reading, texts[i]
            if text not in grammar.adverbs:
                tagged = reading.pos == "ADJ" or (
                    reading.feature("Tense") == "Past" and reading.feature("VerbForm") == "Part"
                )
                guessed = reading.pos == "X" and (
                    i in sentence.adjectives or grammar.adjective_like.fullmatch(text)
                )
                if not ((tagged or guessed) and words[i].text.islower()):
                    return
                if paradigm := grammar.adjective(text, reading.lemma.lower(), PLAIN):
                    yield Modifier(i, text, paradigm)
                i += texts[i + 1] in grammar.conjunctions
            i += 1

    attributes = list(adjectives(phrase.noun + 1))
    previous = words[phrase.start - 1] if phrase.start else None
    # After "the list of files" or "text and images", an adjective may belong to the first noun or to both.
    shared = previous and (
        plain(previous) in grammar.conjunctions
        or (phrase.preposition in grammar.complements and previous.reading.pos in (*NOUNS, "ADJ", "X"))
        or (not phrase.modifiers and not phrase.preposition and previous.reading.pos in NOUNS)
    )
    origin = sentence.origins[phrase.noun]
    own = _source_phrase(origin)[1]
    modifies = origin.token is not None and any(t.pos in NOUNS for t in origin.tokens[origin.token + 1 :][:1])
    for each in attributes:
        source = sentence.origins[each.at].source
        if source and source.pos in NOUNS and not grammar.adjective_like.fullmatch(each.text):
            continue  # it may be a noun itself: réponse courriel
        if not shared or (source and not modifies and source.text in (token.text for token in own)):
            yield each

    if phrase.preposition or not phrase.determiner:
        return
    if previous and previous.reading.pos != "SCONJ" and previous.text not in ".:;(":
        return
    i = end = attributes[-1].at + 1 if attributes else phrase.noun + 1
    if grammar.expanded.get(texts[i], (texts[i],))[0] in grammar.complements:
        while i < min(end + LONGEST_COMPLEMENT, len(words)) and texts[i] not in grammar.copulas:
            if words[i].reading.pos not in (*NOUNS, "ADP", "DET", "ADJ", "X"):
                break
            i += 1
    adjacent = i == end
    while texts[i] in grammar.adverbs:
        i += 1
    if copula := grammar.copulas.get(texts[i]):
        if adjacent:
            yield Modifier(i, texts[i], copula)
        if adjacent or {cell.number for cell in copula.cells(texts[i])} == {"Sing"}:  # not "most of them are"
            yield from adjectives(i + 1)


def _replaced(phrase: Phrase, sentence: Sentence, plan: RepairPlan, nouns: Nouns) -> set[Cell]:
    """The cells of the example's phrase that stood in this one's place."""
    kept = [
        (position, i)
        for i in range(max(phrase.start - 1, 0), phrase.noun + 1)
        if (position := sentence.origins[i].position) is not None
    ]
    if not kept or len(nouns.grammar.cases) == 1:
        return set()
    (position, at), stored = kept[-1], [option.piece.words[0] for option in plan.stored]
    first = position + (at != phrase.noun)
    noun = next((i for i in range(first, len(stored)) if stored[i].reading.pos == "NOUN"), None)
    if noun is None:
        return set()
    old, word = phrase_at(stored, noun, nouns.grammar), stored[noun]
    if old.start > position + (at < phrase.start) or old.preposition != phrase.preposition:
        return set()
    cells = cells_of(old, stored, nouns.grammar)
    genders = nouns.genders(word.text, word.reading)
    return {
        c
        for c in cells
        if c.gender in genders and c.number in nouns.numbers(word.text, word.reading, c.gender)
    } or cells


def _cells(phrase: Phrase, sentence: Sentence, old: set[Cell], nouns: Nouns) -> list[Cell]:
    """The cells that the phrase may have to stand in."""
    grammar, word, origin = nouns.grammar, sentence.words[phrase.noun], sentence.origins[phrase.noun]
    genders = nouns.genders(word.text, word.reading)
    intact = [each for each in phrase.modifiers if sentence.origins[each.at].run == origin.run]
    if intact and (
        shown := cells_of(phrase._replace(modifiers=intact, preposition=""), sentence.words, grammar)
    ):
        genders = (
            _narrowed(genders, (cell.gender for cell in shown))
            if genders & {c.gender for c in shown}
            else frozenset(c.gender for c in shown)
        )
    frame = cells_of(phrase._replace(modifiers=phrase.modifiers[:1]), sentence.words, grammar)
    wanted, framed = _number(origin.source), {cell.number for cell in frame}
    if origin.old_number and not origin.renumbered and len(framed) == 1:
        inherited = (
            framed != {wanted}
            and phrase.determiner
            and sentence.origins[phrase.determiner.at].position is not None
        )
        wanted = None if inherited else wanted  # the example's translator chose another number

    cells = []
    for gender in sorted(genders):
        numbers = nouns.numbers(word.text, word.reading, gender)
        if phrase.determiner and wanted and (origin.renumbered or not intact) and wanted not in numbers:
            possible = any(cell.number == wanted for cell in phrase.determiner.paradigm.forms)
            if possible and not nouns.stands_for(word.text, wanted):
                numbers = frozenset([wanted])
        for hint in (
            {c.number for c in shown} if intact and not origin.renumbered else (),
            [wanted or ""],
            {c.number for c in old or frame},
        ):
            numbers = _narrowed(numbers, hint)
        own = (
            {cell for cell in frame if cell.gender == gender and cell.number in numbers} if intact else frame
        )
        cases = _cases(phrase, sentence, old, own or frame, grammar)
        cells += [Cell(gender, number, case) for number in sorted(numbers) for case in sorted(cases)]
    return cells


def _cases(
    phrase: Phrase, sentence: Sentence, old: set[Cell], own: set[Cell], grammar: Agreement
) -> frozenset[str]:
    """By its preposition, the phrase that it replaces, its own words, and its part in the sentence."""
    cases = grammar.prepositions.get(phrase.preposition) or frozenset(grammar.cases)
    cases = _narrowed(cases, (cell.case for cell in old))
    if not phrase.modifiers:
        return cases
    before, source = _source_phrase(sentence.origins[phrase.noun])
    previous = sentence.words[phrase.start - 1] if phrase.start else None
    role = ""
    if phrase.preposition:
        pass
    elif not previous or (source and (not before or before[-1].pos in ("SCONJ", "AUX"))):
        role = "subject"
    elif previous.reading.pos in NOUNS and (not before or before[-1].pos == "ADP"):
        role = "attribute"
    elif before and before[-1].pos == "VERB" and phrase.determiner:
        role = "object"
    shown = {cell.case for cell in own}
    if role == "object" and shown == {grammar.roles.get("subject")}:  # it was stored as a subject
        shown = set()
    return _narrowed(_narrowed(cases, shown), [grammar.roles.get(role, "")])


def _narrowed(values: frozenset[str], hint: Iterable[str]) -> frozenset[str]:
    return values.intersection(hint) or values


def _spelt(
    phrase: Phrase, after: Sequence[Modifier], cell: Cell, sentence: Sentence, nouns: Nouns
) -> dict[int, str] | None:
    """The words that change in this cell, with their new spelling; None if one has no such form."""
    grammar, words, word = nouns.grammar, sentence.words, sentence.words[phrase.noun]
    noun = nouns.form(word.reading.lemma, cell)
    if cell.number in nouns.numbers(word.text, word.reading, cell.gender):
        cases = (nouns.form(word.reading.lemma, cell._replace(case=case)) or "" for case in grammar.cases)
        regular = word.text.lower() in map(str.lower, cases)
        if not regular or (not phrase.modifiers and cell.number == "Sing"):
            noun = nouns.declined(word.text, cell) if cell.number == "Plur" else word.text
    if not noun:
        return None
    texts = {phrase.noun: noun}
    for each in (*after, *reversed(phrase.modifiers)):
        following = texts.get(each.at + 1, words[each.at + 1].text) if each.at < phrase.noun else ""
        if (form := each.paradigm.form(cell, following)) is None:
            return None
        if form == each.text:
            continue
        texts[each.at] = form
        if each is phrase.determiner and phrase.preposition and each is phrase.modifiers[0]:
            joined = grammar.contracted.get((phrase.preposition, form))
            if phrase.start == each.at:
                texts[each.at] = joined or f"{phrase.preposition} {form}"
            elif joined:
                texts |= {phrase.start: joined, each.at: ""}
    return {i: text for i, text in texts.items() if text.lower() != plain(words[i])}


def _reason(cells: Sequence[Cell], noun: str) -> str:
    shared = [values[0] for values in zip(*cells, strict=True) if len(set(values)) == 1]
    names = [NAMES.get(value, value) for value in shared if value not in ("", "Sing")]
    return f"{' '.join(names) or 'singular'}, as {noun} is"


def _rewritten(
    path: Path, sentence: Sentence, written: dict[int, tuple[str, str]], doubtful: set[int]
) -> Path:
    curly = any("’" in word.text for word in sentence.words)
    pieces: dict[int, list[Word]] = {}
    reasons, space = {}, None
    for i, (word, origin) in enumerate(zip(sentence.words, sentence.origins, strict=True)):
        words = pieces.setdefault(origin.option, [])
        if space is not None:  # after a word that gained or lost its apostrophe
            word, space = word._replace(space=space), None
        if i not in written:
            words.append(word)
            continue
        text, reasons[origin.option] = written[i]
        text = text.replace("'", "’") if curly else text
        text = text[:1].upper() + text[1:] if word.text[0].isupper() else text
        elided = text.endswith(("'", "’"))
        if elided or plain(word).endswith("'"):
            space = "" if elided else " "
            word = word._replace(tight=elided)
        words += [
            word._replace(text=part, space=" " if n else word.space) for n, part in enumerate(text.split())
        ]
    options = list(path)
    for n, words in pieces.items():
        piece = path[n].piece
        if n in reasons:
            piece = replace(piece, stored_as=piece.stored_as or piece.text, reason=reasons[n])
        if n in doubtful or tuple(words) != piece.words:
            unconfirmed = piece.unconfirmed or n in doubtful
            options[n] = path[n]._replace(piece=replace(piece, words=tuple(words), unconfirmed=unconfirmed))
    return options
