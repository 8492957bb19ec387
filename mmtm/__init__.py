"""A translation memory that assembles new translations from earlier work.

The names in `__all__` are the public interface; the modules below are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mmtm.checks.caution import Caution
    from mmtm.corpus.annotation import AnnotationReport
    from mmtm.engines.command import CommandEngine
    from mmtm.engines.engine import Engine
    from mmtm.engines.services import engine, save_engine_key
    from mmtm.errors import DatabaseError, MmtmError
    from mmtm.jobs.aligning.editor import AlignmentSet, DocumentAlignment
    from mmtm.jobs.aligning.rows import AlignedRow
    from mmtm.jobs.attributes import DocumentAttributes
    from mmtm.jobs.checking.finding import Finding
    from mmtm.jobs.choices import Choices
    from mmtm.jobs.evaluating.report import Evaluation
    from mmtm.jobs.linking.pairs import Linkage, analyser_of, to_conllu
    from mmtm.jobs.linking.settings import AlignerChoice, AlignerFit
    from mmtm.jobs.managing.team import HarvestReport
    from mmtm.jobs.managing.units import Layers, UnitPage, UnitRow
    from mmtm.jobs.searching import Concordance
    from mmtm.jobs.storing import ImportReport
    from mmtm.jobs.terms.mining import TermCandidate
    from mmtm.jobs.terms.paradigm import WordForm
    from mmtm.jobs.translating import DocumentReport
    from mmtm.jobs.workbench.exchange import ReviewChange, ReviewReport
    from mmtm.jobs.workbench.job import Job
    from mmtm.jobs.workbench.origin import Origin
    from mmtm.jobs.workbench.replacing import Replacement, Replacements
    from mmtm.jobs.workbench.segments import JobSegment
    from mmtm.lexicon.entry import Entry
    from mmtm.memory import Memory, open
    from mmtm.rules import RuleReport, check_rules
    from mmtm.store.browsing import Statistics
    from mmtm.store.filters import Filters
    from mmtm.store.history import Revision
    from mmtm.store.inventory import AttributeValue, DocumentInfo
    from mmtm.store.memories import MemoryInfo
    from mmtm.suggest.outside.trial import EngineTrial
    from mmtm.suggest.prediction.prediction import Prediction
    from mmtm.suggest.suggestion import Lookup, Suggestion, Trace
    from mmtm.text.display import printable
    from mmtm.text.unit import Unit

# Each name loads at its first use, so that the command line can print its help at once.
_MODULES = {
    "checks.caution": "Caution",
    "corpus.annotation": "AnnotationReport",
    "engines.command": "CommandEngine",
    "engines.engine": "Engine",
    "engines.services": "engine save_engine_key",
    "errors": "DatabaseError MmtmError",
    "jobs.linking.settings": "AlignerChoice AlignerFit",
    "jobs.aligning.editor": "AlignmentSet DocumentAlignment",
    "jobs.aligning.rows": "AlignedRow",
    "jobs.attributes": "DocumentAttributes",
    "jobs.evaluating.report": "Evaluation",
    "jobs.checking.finding": "Finding",
    "jobs.choices": "Choices",
    "jobs.linking.pairs": "Linkage analyser_of to_conllu",
    "jobs.terms.mining": "TermCandidate",
    "jobs.terms.paradigm": "WordForm",
    "jobs.searching": "Concordance",
    "jobs.translating": "DocumentReport",
    "jobs.storing": "ImportReport",
    "jobs.managing.team": "HarvestReport",
    "jobs.managing.units": "Layers UnitPage UnitRow",
    "jobs.workbench.exchange": "ReviewChange ReviewReport",
    "jobs.workbench.job": "Job",
    "jobs.workbench.origin": "Origin",
    "jobs.workbench.replacing": "Replacement Replacements",
    "jobs.workbench.segments": "JobSegment",
    "lexicon.entry": "Entry",
    "memory": "Memory open",
    "store.browsing": "Statistics",
    "store.filters": "Filters",
    "store.history": "Revision",
    "rules": "RuleReport check_rules",
    "store.inventory": "AttributeValue DocumentInfo",
    "store.memories": "MemoryInfo",
    "suggest.outside.trial": "EngineTrial",
    "suggest.prediction.prediction": "Prediction",
    "suggest.suggestion": "Lookup Suggestion Trace",
    "text.display": "printable",
    "text.unit": "Unit",
}

__all__ = [
    "AlignedRow",
    "AlignerChoice",
    "AlignerFit",
    "AlignmentSet",
    "AnnotationReport",
    "AttributeValue",
    "Caution",
    "Choices",
    "CommandEngine",
    "Concordance",
    "DatabaseError",
    "DocumentAlignment",
    "DocumentAttributes",
    "DocumentInfo",
    "DocumentReport",
    "Engine",
    "EngineTrial",
    "Entry",
    "Evaluation",
    "Filters",
    "Finding",
    "HarvestReport",
    "ImportReport",
    "Job",
    "JobSegment",
    "Layers",
    "Linkage",
    "Lookup",
    "Memory",
    "MemoryInfo",
    "MmtmError",
    "Origin",
    "Prediction",
    "Replacement",
    "Replacements",
    "ReviewChange",
    "ReviewReport",
    "Revision",
    "RuleReport",
    "Statistics",
    "Suggestion",
    "TermCandidate",
    "Trace",
    "Unit",
    "UnitPage",
    "UnitRow",
    "WordForm",
    "analyser_of",
    "check_rules",
    "engine",
    "open",
    "printable",
    "save_engine_key",
    "to_conllu",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"mmtm.{module}"), name)
        raise AttributeError(f"module 'mmtm' has no attribute {name!r}")
