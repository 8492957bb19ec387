"""An evaluation as one HTML page that loads nothing and runs nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from html import escape

from rapidfuzz.distance import Levenshtein

from mmtm.jobs.evaluating.figures import SYSTEMS, Case, Results
from mmtm.text.display import printable

COLOURS = dict(zip(SYSTEMS, ("#0072b2", "#009e73", "#8a8a8a", "#e69f00"), strict=True))
STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: .2rem .7rem; border-bottom: 1px solid #ddd; text-align: right; vertical-align: top }
th:first-child, td:first-child, .case td { text-align: left }
.case { width: 100%; table-layout: fixed; overflow-wrap: anywhere }
.case th { width: 11rem; font-weight: normal; color: #666 }
mark { background: #ffdcc8 }
svg { max-width: 100%; height: auto; font-size: 12px }
p { color: #555 }
"""
HEIGHT, LEFT, TOP = 200, 40, 36  # of a chart's plot


def page(report: Results) -> str:
    title = _text(f"{report.file}, {' to '.join(report.languages)}")
    columns = "Band|System|Segments|Coverage %|chrF|TER|Edit rate|Fuzzy there|Perfect %|Worse %|Harmed %"
    worth = "Score|Suggestions|Edit rate|Harmed %|Plain matches|Their edit rate"
    bins = ((b.kind, f"{b.low}-{b.high}", b.suggestions, b.stated, b.actual) for b in report.calibration)
    signatures = "<br>".join(_text(f"{name}: {text}") for name, text in report.signatures.items())
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title><style>{STYLE}</style></head><body>
<h1>{title}</h1>
<p>{report.segments} segments{", replayed in order," * report.replay}
against {report.stored} stored pairs.</p>
<h2>Edits left to the translator</h2>
<p>Character edits per 100 characters of the reference, by the score of the best match. Lower is better.
<i>First</i> is the suggestion that comes first. The others count where they answer; the black line is the
fuzzy match on those segments. <i>Shared</i> holds the segments below 100 that all answer.
<i>Harmed</i> is worse than the fuzzy match by at least 5 characters and a tenth of the reference.</p>
{_bars(report)}
{_table(columns.split("|"), map(astuple, report.figures))}
{_gains(report)}
<h2>What a score is worth</h2>
<p>First suggestions by their own score, beside plain matches by theirs, for the segments below 100.
A score keeps its promise where the first edit rate is no higher than the second.</p>
{_table(worth.split("|"), map(astuple, report.scores))}
{_keystrokes(report)}
<h2>Confidence</h2>
<p>The share of a suggestion that was expected to be kept, and the share that was.</p>
{_table(("Kind", "Confidence", "Suggestions", "Stated %", "Actual %"), bins)}
<h2>Reuse of stored units</h2>
{_table(("System", "Units drawn on", "% of stored"), map(astuple, report.reuse))}
<h2>Most edits saved over the fuzzy match</h2>
{_cases(report.best)}
<h2>Most edits added</h2>
{_cases(report.worst)}
<p>{signatures}</p>
</body></html>
"""


def _text(value: object) -> str:
    return "-" if value is None else escape(printable(str(value)))


def _table(header: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    head = "".join(f"<th>{name}</th>" for name in header)
    body = "".join(f"<tr>{''.join(f'<td>{_text(cell)}</td>' for cell in row)}</tr>\n" for row in rows)
    return f"<table><tr>{head}</tr>\n{body}</table>"


def _gains(report: Results) -> str:
    if not report.gains:
        return ""
    columns = "Band|Segments|Without|With|Came first %|Answered %|Alone|Without there"
    return f"""<h2>What the engine {_text(report.engine)} adds</h2>
<p>The edit rate of the first suggestion <i>without</i> the engine and <i>with</i> it. <i>Alone</i> is that
of the engine's answers that were not withheld, and <i>without there</i> is mmtm's own on those segments.</p>
{_table(columns.split("|"), map(astuple, report.gains))}"""


def _keystrokes(report: Results) -> str:
    if not report.keystrokes:
        return ""
    typed = report.keystrokes[-1].segments
    sample = f"{typed} of {report.segments} segments" + ", evenly spread" * (typed < report.segments)
    columns = "Band|Segments|Characters|Typed|Accepting|Saved %|Shown|Right %"
    return f"""<h2>Keystrokes saved by prediction</h2>
<p>A simulated translator typed {sample}.
One key takes all that is shown, or its next word, where that is right. <i>Saved</i> is the share of the
characters that is left once typed and accepting keys are taken off. <i>Right</i> is the share of the
predictions shown that were right to their end.</p>
{_table(columns.split("|"), map(astuple, report.keystrokes))}"""


def _bars(report: Results) -> str:
    bands = list(dict.fromkeys(row.band for row in report.figures))
    highest = max(max(row.edit_rate, row.fuzzy_edit_rate) for row in report.figures)
    step = 20 * (int(highest // 120) + 1)
    top, width = step * (int(highest // step) + 1), LEFT + 130 * max(len(bands), 4)

    def y(rate: float) -> float:
        return round(TOP + HEIGHT * (1 - rate / top), 1)

    shapes = [
        f'<path d="M{LEFT} {y(rate)}H{width}" stroke="#ddd"/>'
        f'<text x="{LEFT - 6}" y="{y(rate) + 4}" text-anchor="end">{rate}</text>'
        for rate in range(0, top + 1, step)
    ]
    shapes += [
        f'<rect x="{LEFT + 100 * i}" y="4" width="12" height="12" fill="{COLOURS[system]}"/>'
        f'<text x="{LEFT + 100 * i + 17}" y="15">{system}</text>'
        for i, system in enumerate(SYSTEMS)
    ]
    shapes += [
        f'<text x="{LEFT + 130 * i + 64}" y="{y(0) + 18}" text-anchor="middle">{band}</text>'
        for i, band in enumerate(bands)
    ]
    for row in report.figures:
        x = LEFT + 130 * bands.index(row.band) + 13 + 26 * SYSTEMS.index(row.system)
        shapes.append(
            f'<rect x="{x}" y="{y(row.edit_rate)}" width="24" height="{y(0) - y(row.edit_rate):.1f}" '
            f'fill="{COLOURS[row.system]}"><title>{row.system}: {row.edit_rate}</title></rect>'
            f'<path d="M{x} {y(row.fuzzy_edit_rate)}h24" stroke="#000" stroke-width="2"/>'
        )
    size = f'width="{width}" viewBox="0 0 {width} {TOP + HEIGHT + 26}"'
    return f'<svg {size} role="img" aria-label="Edit rate by match band">{"".join(shapes)}</svg>'


def _cases(cases: Sequence[Case]) -> str:
    tables = []
    for case in cases:
        rows = {
            "source": _text(case.source),
            "reference": _text(case.reference),
            f"first ({case.kind}), {case.edits} edits": _marked(case.first, case.reference),
            f"fuzzy, {case.fuzzy_edits} edits": _marked(case.fuzzy, case.reference),
        }
        cells = "".join(f'<tr><th>{name}</th><td dir="auto">{html}</td></tr>' for name, html in rows.items())
        tables.append(f'<table class="case">{cells}</table>')
    return "\n".join(tables) or "<p>None.</p>"


def _marked(text: str, reference: str) -> str:
    """The text, with the words marked that the reference lacks at that place."""
    own, wanted = (re.findall(r"\w+|\W", each) for each in (text, reference))
    stretches = ((op.tag, "".join(own[op.src_start : op.src_end])) for op in Levenshtein.opcodes(own, wanted))
    return "".join(
        _text(words) if tag == "equal" else f"<mark>{_text(words)}</mark>"
        for tag, words in stretches
        if words
    )
