"""Makes the words around a noun agree with it, wherever a draft has a seam among them."""

from mmtm.analysis.agreement.phrases import phrase_at
from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import Tela
from mmtm.compose.agreement.cells import replaced_cells, wanted_cells
from mmtm.compose.agreement.members import followers, is_whole, nouns_in
from mmtm.compose.agreement.sentence import sentence_of
from mmtm.compose.agreement.spelling import reason_for, rewritten, spelt, without_doubled_articles
from mmtm.compose.repair.changes import Path
from mmtm.compose.repair.plans import RepairPlan


def agreeing(path: Path, plan: RepairPlan, source: Tela, morphology: Morphology) -> Path:
    """The path with its noun phrases in agreement. One whose form is uncertain is only marked."""
    if not (nouns := morphology.nouns):
        return path
    path = without_doubled_articles(path, nouns.grammar)
    sentence = sentence_of(path, source, plan.zones)
    written: dict[int, tuple[str, str]] = {}
    doubtful = set()
    for noun in nouns_in(sentence, nouns.grammar):
        phrase = phrase_at(sentence.words, noun, nouns.grammar, sentence.adjectives)
        after = list(followers(phrase, sentence, nouns.grammar))
        here = sentence.origins[noun]
        apart = [each.at for each in (*phrase.modifiers, *after) if sentence.origins[each.at].run != here.run]
        placed = sentence.origins[max(phrase.start - (not phrase.preposition), 0)].run != here.run
        if not (apart or here.renumbered or (placed and len(nouns.grammar.cases) > 1)):
            continue
        if path[here.option].piece.foreign or not is_whole(phrase, sentence, nouns.grammar):
            continue
        word = sentence.words[noun]
        lemma = nouns.lemma(word.text, word.reading.lemma)
        sentence.words[noun] = word._replace(reading=word.reading._replace(lemma=lemma))
        old = replaced_cells(phrase, sentence, plan, nouns) if len(plan.zones) == 1 else set()
        cells = wanted_cells(phrase, sentence, old, nouns)
        versions = [spelt(phrase, after, cell, sentence, nouns) for cell in cells]
        genders = {cell.gender for cell in cells}
        if versions and versions[0] and all(version == versions[0] for version in versions):
            reason = reason_for(cells, versions[0].get(noun, sentence.words[noun].text))
            written |= {i: (text, reason) for i, text in versions[0].items()}
        elif {} not in versions or (apart and any(versions) and len(genders) > 1):
            doubtful |= {sentence.origins[i].option for i in (noun, *apart)}
    return rewritten(path, sentence, written, doubtful) if written or doubtful else path
