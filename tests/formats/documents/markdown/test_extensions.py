"""The syntax that documentation sites add to Markdown."""

import random
import re

import pytest
from made_documents import saved, shouted, sources, translated

from mmtm.formats.documents import read_document

# Words that begin with Q are the text. Everything else must come back as it was.
SAMPLES = [
    ":::note\nQa.\n:::",
    "Qa\n:::tip[Qb **Qc**]{#id}\nQd\n::: warning Qe\nQf\n:::\nQg\n:::\nQh",
    ":::note\n```\n:::\ncode\n```\nQa\n:::",
    "- Qa\n  :::note\n  Qb\n  :::\n\n> ::: {.callout-note}\n> Qc\n> :::",
    ":::{figure} img/a.png\n:width: 50%\n\nQa\n:::\n\n:::{admonition} Qb\nQc\n:::",
    "```{note} Qa\n:class: tip\nQb\n```\nQc\n\n```{code-block} python\nno\n```",
    ':::{math}\na + b\n:::\n\n::: zone pivot="a"\nQa\n::: zone-end',
    '!!! note\n    Qa\n\n    Qb\n\nQc\n\n???+ tip "Qd"\n\n    !!! info inline end\n        Qe',
    '!!! note ""\n    Qa\n\n!!! tip Qb\n    Qc',
    '=== "Qa"\n\n    Qb\n\n        code\n\n=== "Qc"\n    Qd\n\nQe',
    "/// note | Qa\nQb\n///\n\n::alert{type=info}\nQc\n::",
    "> [!NOTE]\n> Qa\n\n> [!tip]- Qb\n> Qc\n\n[!INCLUDE [a](b.md)]",
    "$$\n\\sum_{i} x_i\n$$",
    "Qa\n$$\na\n- b\n\n= c\n$$ {#eq}\nQb\n\n$$ x * y $$ (1)\n\n> $$\n> z\n> $$",
    "\\[\na_b\n\\]\n\n\\begin{align}\na &= b\n\\end{align}\n\n\\[ x = y \\]",
    "Qa $a_1 * b_2$ Qb $$c$$ Qc $`d`$ Qd \\(e^2\\) Qe \\(x\\)",
    "Qa $5 Qb $10, $5-$10 Qc 5$ Qd 10$ Qe",
    "Qa $5 Qb `$x` Qc",
    "---\n\ntitle: a\n---\nQa",
    "\n---\n# note\nog.title: a\nlist:\n  - b\n...\nQa",
    '---\n"a b": c\n\ntext: |\n  d\n---\n\nQa\n\n---\n\nQb',
    "---\nmy key: c\n---\nQa",
    "---\n---\nQa\n\n---",
    "---\n\n# Qa\n\nQb\n\n---",
    '+++\n\nog.title = "a"\n[b]\n+++\nQa',
    '{\n  "title": "a"\n}\nQa',
    "Qa[^a_b] Qb^[Qc] Qd\n\n[^a_b]: Qe\n\n    Qf\n[^c]: Qg",
    "- [ ] Qa\n- [X] Qb",
    "# Qa {#a_b}\n## Qb { #c .d }\n## Qc {/* #e */}\n\nQd\n{: .note }\n\n[TOC]",
    "Qa [Qb](u){target=_blank} Qc ![Qd](v){ width=50% } Qe [Qf]{.smallcaps}",
    "Qa\n: Qb\n: Qc\n\nQd\n\n:   Qe\n\n    Qf\n\n*[HTML]: Qg",
    '{{< note a="b" >}}\nQa\n{{< /note >}}\n{% if a_b %}\nQb {{ c | d: "*e*" }} Qc\n{% endif %}',
    'Qa [Qb]({{< ref "a b" >}}) Qc [Qd]({{ site.url }}/e)',
    "{{< highlight go >}}\na\n\nb\n{{< /highlight >}}\nQa\n{% highlight c %}\nd\n{% endhighlight %}",
    "{{< code a >}}\nQa\n{{< code >}}\nb\n{{< /code >}}",
    "import Tabs from '@theme/Tabs';\n\nQa :smile: Qb {ref}`a` Qc [[a page]] Qd [@key] Qe :kbd[f] Qf",
]


@pytest.fixture
def page(tmp_path):
    return lambda text: saved(tmp_path / "a.md", text)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_only_text_is_translated(page, tmp_path, sample, ending):
    text = sample.replace("\n", ending)
    document = read_document(page(text), "en")
    words = [word for passage in document.passages for word in re.findall("[A-Za-z]+", passage.source.text)]
    assert sorted(words) == sorted(re.findall("Q[a-z]", text))
    document.write(tmp_path / "out.md", shouted(document))
    assert (tmp_path / "out.md").read_bytes().decode() == re.sub("Q[a-z]", lambda m: m[0].upper(), text)


@pytest.mark.parametrize(
    ("markdown", "translation", "expected"),
    [
        ("It is $5 or $10", "$5 vagy $10", "$5 vagy $10"),
        ("Set it", "$a$ b", "\\$a\\$ b"),
        ("Pay \\$5 for $x$", '$5 (<x id="1"/>)', "\\$5 ($x$)"),
        ("Stop", "!!! állj", "\\!!! állj"),
        ("Stop", "::: állj", "\\::: állj"),
        ("See [it](u){.a} now", '<g id="1">Ezt</g> nézd', "[Ezt](u){.a} nézd"),
        ("# Big title {#id}", "Cím", "# Cím {#id}"),
    ],
)
def test_writing(page, markdown, translation, expected):
    assert translated(page(markdown), [translation]).read_text() == expected


def test_escaped_brackets_are_text(page):
    assert sources(page("See \\(the rest\\) and \\[1\\] at 10:30:45")) == [
        "See (the rest) and [1] at 10:30:45"
    ]


def test_any_mixture_is_read_and_keeps_its_letters(page, tmp_path):
    bits = [bit for sample in SAMPLES for bit in re.split(r"(?<=[\n ])", sample)] + ["\n", "> ", "\t"] * 20
    rng = random.Random(0)
    for _ in range(60):
        text = "".join(rng.choices(bits, k=20))
        document = read_document(page(text), "en")
        document.write(tmp_path / "out.md", shouted(document))
        output = (tmp_path / "out.md").read_text()
        assert re.findall("q[a-z]", output.lower()) == re.findall("q[a-z]", text.lower()), text
