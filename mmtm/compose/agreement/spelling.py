"""Writes a noun phrase in a gender, number and case."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.analysis.agreement.nouns import Nouns
from mmtm.analysis.agreement.paradigms import Agreement, Cell
from mmtm.analysis.agreement.phrases import Modifier, Phrase, plain
from mmtm.analysis.words import Word
from mmtm.compose.agreement.sentence import Sentence
from mmtm.compose.options import TranslationOption
from mmtm.compose.repair.changes import Path
from mmtm.lexicon.grammar import NAMES as FEATURE_NAMES

NAMES = {
    value: name for (feature, value), name in FEATURE_NAMES.items() if feature in ("Gender", "Number", "Case")
}


def without_doubled_articles(path: Path, grammar: Agreement) -> Path:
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


def spelt(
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


def reason_for(cells: Sequence[Cell], noun: str) -> str:
    shared = [values[0] for values in zip(*cells, strict=True) if len(set(values)) == 1]
    names = [NAMES.get(value, value) for value in shared if value not in ("", "Sing")]
    return f"{' '.join(names) or 'singular'}, as {noun} is"


def rewritten(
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
