"""Gender, forms and governed case as people write them, and as Universal Dependencies does."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from mmtm.analysis.morphology import Listed
from mmtm.errors import MmtmError

Forms = tuple[tuple[str, str], ...]
GivenForms = str | Mapping[str, str] | Iterable[tuple[str, str]]

# Each feature's values, with the name that grammars give them. Features stand in the order of speech.
FEATURES = {
    "VerbForm": "Inf infinitive, Part participle, Ger gerund, Conv converb, Fin finite, Vnoun verbal-noun, "
    "PartPres present-participle, PartPast past-participle, PartFut future-participle",
    "Mood": "Ind indicative, Imp imperative, Cnd conditional, Sub subjunctive, Pot potential",
    "Tense": "Pres present, Past past, Fut future, Imp imperfect",
    "Aspect": "Perf perfective, Imp imperfective",
    "Voice": "Act active, Pass passive",
    "Definite": "Def definite, Ind indefinite",
    "Degree": "Pos positive, Cmp comparative, Sup superlative",
    "Animacy": "Anim animate, Inan inanimate, Hum human",
    "Gender": "Masc masculine, Fem feminine, Neut neuter, Com common",
    "Case": "Nom nominative, Acc accusative, Dat dative, Gen genitive, Ins instrumental, Loc locative, "
    "Voc vocative, Par partitive, Ine inessive, Ill illative, Ela elative, Sup superessive, Sbl sublative, "
    "Del delative, Ade adessive, All allative, Abl ablative, Ter terminative, Cau causal, Tra translative, "
    "Ess essive, Abs formal, Tem temporal, Dis distributive, Com comitative, Abe abessive, Erg ergative",
    "Person": "1 first, 2 second, 3 third",
    "Number": "Sing singular, Plur plural, Dual dual",
    "Person[psor]": "1 possessor-first, 2 possessor-second, 3 possessor-third",
    "Number[psor]": "Sing possessor-singular, Plur possessor-plural",
}
NAMES = {
    (feature, value): name
    for feature, values in FEATURES.items()
    for value, name in map(str.split, values.split(", "))
}
SHORT = {
    "Gender": {"m": "Masc", "f": "Fem", "n": "Neut", "c": "Com", "neutral": "Neut", "neutr": "Neut"},
    "Case": {"prepositional": "Loc", "instr": "Ins", "akk": "Acc"},
    "Number": {"sg": "Sing", "pl": "Plur"},
    "Person": {"1st": "1", "2nd": "2", "3rd": "3"},
}
POSSESSIVE = {"Person[psor]": "3", "Number[psor]": "Sing"}  # the possessor that is meant where none is named


def value_of(feature: str, spelling: str) -> str | None:
    """f, f., Fem and feminine all give Fem."""
    word = spelling.strip().lower().rstrip(".")
    values = (v for (f, v), name in NAMES.items() if f == feature and word in (v.lower(), name))
    return next(values, None) or SHORT.get(feature, {}).get(word)


def read_gender(text: str) -> str:
    if (gender := value_of("Gender", text) if text.strip() else "") is None:
        raise MmtmError(f"{text!r} is not a gender; use masculine, feminine, neuter or common")
    return gender


def read_case(text: str) -> str:
    if (case := value_of("Case", text) if text.strip() else "") is None:
        raise MmtmError(f"{text!r} is not a case; use one such as accusative, dative or Ins")
    return case


def _feature(word: str) -> tuple[str, str]:
    name, named, spelling = word.rpartition("=")
    features = [f for f in FEATURES if (f.lower() == name.lower() if named else "[" not in f or "-" in word)]
    found = [(feature, value) for feature in features if (value := value_of(feature, spelling))]
    if not found:
        raise MmtmError(f"{word!r} names no form; use words such as accusative plural, or Case=Acc")
    if len(found) > 1:
        raise MmtmError(f"{word!r} may mean {' or '.join(NAMES[each] for each in found)}; write it out")
    return found[0]


def read_features(text: str) -> str:
    """Both "accusative plural" and "Number=Plur|Case=Acc" give Case=Acc|Number=Plur."""
    text = re.sub(r"(?i)\bverbal noun\b", "verbal-noun", text)
    words = [word for word in re.findall(r"[^\s|,]+", text) if word.lower() not in ("person", "case")]
    found: dict[str, str] = {}
    for feature, value in (_feature(word) for word in words if word.lower() != "possessive"):
        if found.setdefault(feature, value) != value:
            raise MmtmError(f"no form is both {NAMES[feature, found[feature]]} and {NAMES[feature, value]}")
    if "possessive" in map(str.lower, words) or found.keys() & POSSESSIVE.keys():
        found = POSSESSIVE | found
    if found.get("VerbForm") == "Part" and found.get("Tense") in ("Pres", "Past", "Fut"):
        found["VerbForm"] += found.pop("Tense")  # as the grammars name participles
    if not found:
        raise MmtmError("a form needs a name before it, as in 'plural: mice'")
    return "|".join(f"{feature}={found[feature]}" for feature in sorted(found))


def name_of(features: str) -> str:
    """The words that `read_features` reads as these features."""
    own = {(name, value) for name, _, value in (each.partition("=") for each in features.split("|"))}
    possessive = own >= POSSESSIVE.items()
    names = [name for each, name in NAMES.items() if each in own and not (possessive and "[" in each[0])]
    return " ".join(names + ["possessive"] * possessive)


def _named(text: str) -> tuple[str, str]:
    if ":" not in text and (text.count("=") != 1 or text.partition("=")[0].strip() in FEATURES):
        raise MmtmError(f"{text.strip()!r} is not a form; write its name and the word, as in 'plural: mice'")
    name, _, word = text.partition(":" if ":" in text else "=")
    return name, word


def read_forms(given: GivenForms) -> Forms:
    """From pairs, or from a text such as "plural: lovak; accusative: lovat"."""
    if isinstance(given, str):
        given = [_named(part) for part in re.split(r"[;\n]", given) if part.strip()]
    forms: dict[str, str] = {}
    for name, spelt in given.items() if isinstance(given, Mapping) else given:
        features, word = read_features(name), " ".join(unicodedata.normalize("NFC", spelt).split())
        if not word or re.search(r"[;=]|: |[\x00-\x1f\ud800-\udfff]", word):
            raise MmtmError(f"{word!r} cannot be the {name_of(features)}; write 'plural: mice; genitive: …'")
        if (other := Listed(forms=tuple(forms.items())).form(features)) not in (None, word):
            raise MmtmError(f"the {name_of(features)} is given twice, as {other!r} and {word!r}")
        forms[features] = word
    return tuple(forms.items())


def write_forms(forms: Forms) -> str:
    return "; ".join(f"{name_of(features)}: {word}" for features, word in forms)


def read_grammar(gender: str, forms: GivenForms, governs: str) -> Listed:
    return Listed(read_gender(gender), read_forms(forms), read_case(governs))


def write_grammar(listed: Listed) -> tuple[str, str, str]:
    """Gender, forms and governed case in words."""
    gender, governs = NAMES.get(("Gender", listed.gender), ""), NAMES.get(("Case", listed.governs), "")
    return gender, write_forms(listed.forms), governs
