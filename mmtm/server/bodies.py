"""What our own API takes and gives, besides the records of `--json`."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from mmtm.server import limits

# These are only described here. `within_limits` and the memory enforce them, in plainer words.
Text = Annotated[str, Field(json_schema_extra={"maxLength": limits.TEXT, "pattern": r"^[^\x00]*$"})]
Filled = Annotated[Text, Field(json_schema_extra={"not": {"pattern": r"^[\s\x1c-\x1f\x85]*$"}})]
Language = Annotated[str, Field(min_length=1, max_length=64)]
MOST = 1000  # suggestions or examples


class Body(BaseModel):
    """The languages may be left out where the memory has one pair."""

    model_config = ConfigDict(strict=True, extra="forbid")

    source: Language | None = Field(None, description="The source language.", examples=["en"])
    target: Language | None = Field(None, description="The target language.", examples=["hu"])

    @field_validator("*")
    @classmethod
    def _within_limits(cls, value: object) -> object:
        try:
            if isinstance(value, str | list):
                limits.within_limits([value] if isinstance(value, str) else value)
        except limits.Refusal as refusal:
            raise ValueError(refusal.message) from None
        return value

    @field_validator("*", mode="before")
    @classmethod
    def _whole(cls, value: object) -> object:
        """To JSON, 70.0 is an integer."""
        return int(value) if isinstance(value, float) and value.is_integer() else value


class Marked(Body):
    """A body whose texts may have tags."""

    markup: bool = Field(False, description="Texts hold XLIFF <g> and <x/> tags.")


class Options(Marked):
    """Those of `mmtm suggest`."""

    all_stages: bool = False
    only: Literal["exact", "composed", "fuzzy", "machine"] | None = None
    threshold: int | None = Field(None, ge=0, le=100, description="By default, the server's.")
    limit: int = Field(5, ge=1, le=MOST)
    context: Text | None = Field(None, description="The msgctxt of a software string.")
    plural_form: Literal["zero", "one", "two", "few", "many", "other"] | None = None


class Suggest(Options):
    """A sentence, and its neighbours for a match in context."""

    text: Text
    before: Text | None = None
    after: Text | None = None


class SuggestMany(Options):
    """Sentences that are looked up one by one."""

    texts: list[Text] = Field(json_schema_extra={"maxItems": limits.BATCH})


class Predict(Marked):
    """A sentence, and the beginning of its translation."""

    text: Text
    typed: Text = ""


class Search(Body):
    """A phrase, with the options of `mmtm search`."""

    text: Text
    examples: int = Field(3, ge=0, le=MOST, description="For each translation; 0 gives all.")
    by_lemma: bool = False
    grouped: bool = False
    in_target: bool = False


class Check(Marked):
    """A sentence and its translation."""

    text: Text
    translation: Text


class Terms(Body):
    """A text in which terms are sought."""

    text: Text


class Store(Marked):
    """A confirmed translation."""

    text: Filled
    translation: Filled
    document: Text | None = None


@dataclass(frozen=True)
class LanguagePair:
    """A pair that has translations."""

    source: str
    target: str


@dataclass(frozen=True)
class Stored:
    """The id of the unit that holds the pair."""

    unit: int


@dataclass(frozen=True)
class Health:
    """The models are loaded, and the database answers."""

    status: Literal["ok"]


@dataclass(frozen=True)
class Failure:
    """One line that names the cause."""

    error: str
