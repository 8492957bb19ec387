"""The readings of a word on its own: from the word list, else from Hunspell, else guessed from its ending."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from mmtm.analysis.hunspell.dictionary import LONGEST_WORD, Analysis, Dictionary
from mmtm.analysis.tela import Reading

SHORTEST_MEMBER = 4  # of a compound that Hunspell does not know; shorter ones turn up by chance
SHORTEST_LAST_MEMBER = 3  # after a first member that is a word: munka, lap
IMPLAUSIBLE = 4.0  # readings that cost this much more than the best are dropped


class Costed(NamedTuple):
    """A reading with its cost, which is lower for a likelier one."""

    cost: float
    reading: Reading


class Affix(NamedTuple):
    """What one of Hunspell's tags means. grammars/hu/hunspell.toml explains the fields."""

    features: str = ""
    pos: str = ""
    ends: str = ""
    add: str = ""
    cost: float = 0.0


def merge(*features: str) -> str:
    """Features in CoNLL-U order; a later value replaces an earlier one, and an empty one removes it."""
    values = {pair.partition("=")[0]: pair for group in features for pair in group.split("|") if pair}
    return "|".join(values[name] for name in sorted(values, key=str.lower) if not values[name].endswith("="))


class WordReader:
    """Finds the readings of a word without regard to its sentence."""

    def __init__(
        self, dictionary: Dictionary, grammar: Mapping[str, Any], listed: Mapping[str, Sequence[Reading]]
    ) -> None:
        self.dictionary, self._grammar, self._listed = dictionary, grammar, listed
        self._affixes = [(re.compile(tag), Affix(**meaning)) for tag, meaning in grammar["tags"].items()]
        self._shapes = [(re.compile(shape["pattern"]), shape) for shape in grammar["shapes"]]
        self._classes = [(re.compile("|".join(c["lemmas"].split())), c) for c in grammar["classes"]]
        self._endings = [
            (re.compile(f"(?:{inner})(?:{case})"), merge(inner_features, case_features))
            for inner, inner_features in grammar["guess"]["inner"].items()
            for case, case_features in grammar["guess"]["case"].items()
        ]
        self._glued = re.compile(f"(?:{grammar['guess']['glued']})$")
        self._adjective = re.compile(grammar["guess"]["adjective"])
        self._affix = cache(self._meaning)
        self._members = lru_cache(maxsize=50_000)(self._split)

    def read(self, word: str) -> tuple[Costed, ...]:
        """At least one reading, the cheapest first."""
        if listed := self._listed.get(word.lower()):
            return tuple(Costed(rank, reading) for rank, reading in enumerate(listed))
        found = sorted(
            self._shaped(word) or self.known(word) or self._hyphenated(word) or self._unknown(word),
            key=lambda c: c.cost,
        )
        unique: dict[tuple[str, ...], Costed] = {}
        for cost, reading in found:
            if cost >= found[0].cost + IMPLAUSIBLE:
                break
            first = unique.setdefault(reading[:3], Costed(cost, reading))
            if reading.parts and not first.reading.parts:  # a listed word that can also be derived
                unique[reading[:3]] = Costed(first.cost, reading)
        return tuple(
            Costed(cost, r if r.parts or r.pos != "NOUN" else r._replace(parts=self._members(r.lemma)))
            for cost, r in unique.values()
        )

    def _split(self, lemma: str) -> tuple[str, ...]:
        """The members of a compound that the dictionary lists whole: merev, lemez."""
        for cut in range(min(len(lemma), LONGEST_WORD) - SHORTEST_LAST_MEMBER, SHORTEST_MEMBER - 1, -1):
            members = lemma[:cut], lemma[cut:]
            if all(map(self._is_stem, members)):
                return members
        return ()

    def _is_stem(self, word: str) -> bool:
        kinds = self._grammar["member_pos"]
        return any(a.stem == word and a.pos in kinds for a in self.dictionary.analyses(word))

    def known(self, word: str) -> list[Costed]:
        """All readings that the dictionary itself gives, with no guesses."""
        # Hunspell reads a long number as a compound of its digits, and loses some of them.
        analyses = () if word[:1].isdigit() else self.dictionary.analyses(word)
        return [costed for analysis in analyses for costed in self._interpret(word, analysis)]

    def _reading(self, lemma: str, pos: str, *features: str, parts: tuple[str, ...] = ()) -> Reading:
        return Reading(lemma, pos, merge(self._grammar["defaults"].get(pos, ""), *features), parts)

    def _shaped(self, word: str) -> list[Costed]:
        return [
            Costed(
                0,
                self._reading(
                    match.expand(shape.get("lemma", r"\g<0>")), shape["pos"], shape.get("features", "")
                ),
            )
            for pattern, shape in self._shapes
            if (match := pattern.fullmatch(word))
        ][:1]

    def _meaning(self, tag: str) -> Affix:
        """The sum of all entries whose pattern is found in the tag."""
        found = [affix for pattern, affix in self._affixes if pattern.search(tag)]
        first = next((affix for affix in found if affix.pos), Affix())
        features = "|".join(affix.features for affix in found if affix.features)
        return first._replace(features=features, cost=sum(affix.cost for affix in found))

    def _interpret(self, word: str, analysis: Analysis) -> Iterator[Costed]:
        kind = self._grammar["pos"].get(analysis.pos, {"pos": "X", "cost": 2})
        pos, features, cost = kind["pos"], [kind.get("features", "")], kind.get("cost", 0.0)
        derivation = None
        prefixes = self._grammar["inflectional_prefixes"]
        # An inflectional prefix applies to the whole derived word, so it comes last.
        for affix in map(self._affix, sorted(analysis.tags, key=prefixes.__contains__)):
            cost += affix.cost
            if affix.pos:
                pos, derivation, features = affix.pos, affix, []
            features += affix.features.split("|")
        features += [both for *pair, both in self._grammar["combined"] if all(f in features for f in pair)]
        for tag in prefixes.keys() & analysis.tags:
            word = re.sub(prefixes[tag], "", word, flags=re.I)
        front = "".join(analysis.members)
        root = analysis.prefix + analysis.stem
        lemma = (derivation and self._derived(word, analysis, derivation)) or _whole(
            word, front + root, analysis
        )
        if analysis.stem.islower():
            lemma = lemma.lower()
        parts = list(analysis.members)
        if analysis.members and lemma.lower().startswith(front.lower()):
            parts.append(lemma[len(front) :])
        if derivation:
            if root[0].lower() in lemma.lower():  # not a suppletive root: lehetőség from van
                parts.append(root)
        elif analysis.prefix:
            parts += [analysis.prefix, analysis.stem]
        stems = tuple(dict.fromkeys(part for part in parts if part != lemma))
        cost += self._grammar["member_cost"] * len(analysis.members)
        classes = (c["pos"] for lemmas, c in self._classes if pos in c["from"] and lemmas.fullmatch(lemma))
        for new, extra in next(classes, {pos: 0}).items():
            kept = [f for f in features if new != "NOUN" or not f.startswith(("VerbForm", "Degree"))]
            yield Costed(cost + extra, self._reading(lemma, new, *kept, parts=stems))

    def _derived(self, word: str, analysis: Analysis, derivation: Affix) -> str | None:
        """Hunspell names only the root, so cut the word after its last derivational suffix."""
        if not derivation.ends:
            return word
        ends = re.compile(f"(?:{derivation.ends})$", re.I)
        cuts = [word[:end] for end in range(len(word), 0, -1)]
        cuts += map(self._shortened, cuts[1:])
        lemmas = [cut + derivation.add for cut in dict.fromkeys(cuts) if ends.search(cut)]
        if len(lemmas) > 1:
            for lemma in lemmas:
                for other in self.dictionary.analyses(lemma):
                    last = [a for a in map(self._affix, other.tags) if a.pos or a.features][-1:]
                    if other.stem == analysis.stem and last == [derivation]:
                        return lemma
        return lemmas[0] if lemmas else None

    def _shortened(self, stem: str) -> str:
        return stem[:-1] + str(self._grammar["lengthened"].get(stem[-1], stem[-1]))

    def _hyphenated(self, word: str) -> list[Costed]:
        """An ending after a hyphen (PDF-et), or a compound (adatbázis-kezelőben)."""
        front, _, last = word.rpartition("-")
        if not front or not last or len(word) > LONGEST_WORD:
            return []
        if self._adjective.fullmatch(last):
            return [Costed(0, self._reading(word, "ADJ", parts=(front,)))]
        if features := self._ending(last):
            pos = self.read(front)[0].reading.pos
            return [Costed(0, self._reading(front, pos if pos in ("NUM", "NOUN") else "PROPN", features))]
        return [
            Costed(cost, r._replace(lemma=f"{front}-{r.lemma}", parts=(*front.split("-"), r.lemma, *r.parts)))
            for cost, r in self.read(last)
        ]

    def _unknown(self, word: str) -> list[Costed]:
        if word.islower() and word.isalpha() and len(word) <= LONGEST_WORD:
            for start in range(2, len(word) - SHORTEST_MEMBER):
                found = [
                    Costed(cost, r._replace(lemma=word[:start] + r.lemma, parts=(word[:start], r.lemma)))
                    for cost, r in self.known(word[start:])
                    if len(r.lemma) >= SHORTEST_MEMBER and r.pos in ("NOUN", "ADJ", "VERB")
                ]
                if found:
                    return found
        pos = "NOUN" if word.islower() else "PROPN"
        found = [Costed(1, self._reading(word, pos))]
        if ending := self._glued.search(word, SHORTEST_MEMBER - 1):
            lemma = self._shortened(word[: ending.start()])
            found.append(Costed(0, self._reading(lemma, pos, self._ending(ending[0]))))
        return found

    def _ending(self, ending: str) -> str:
        return next((features for pattern, features in self._endings if pattern.fullmatch(ending)), "")


def _whole(word: str, lemma: str, analysis: Analysis) -> str:
    """Restore a first member that Hunspell leaves out, as it does with numerals: ötnapot, st:nap."""
    if not analysis.members and not analysis.prefix:
        start = word.lower().find(lemma.lower()[:-1] if len(lemma) > 3 else lemma.lower())
        if start > 0:
            return word[:start] + lemma
    return lemma
