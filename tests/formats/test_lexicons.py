import gzip
from dataclasses import replace

import pytest

from mmtm.errors import FileError
from mmtm.formats import Skipped, read_entries, write_entries
from mmtm.formats.dictd import DIGITS
from mmtm.lexicon.entry import DICTIONARY, Entry

DISK = Entry("hard disk", "merevlemez", "NOUN")


def informing(*fields):
    return replace(Entry(*fields), domain=DICTIONARY)


def read(path, *languages, **options):
    pair, entries = read_entries(path, *languages, **options)
    return pair, list(entries)


@pytest.mark.parametrize(
    "content",
    [
        "# one\n" * 20 + "# a\tb\nen\thu\tpos\nhard disk\tmerevlemez\tNOUN",
        "Part of speech\tHungarian\tEnglish\nn.\tmerevlemez\thard disk",
        "# no header\nhard disk\tmerevlemez\tnoun",
    ],
)
def test_layouts(save, content):
    assert read(save("l.tsv", content), "en", "hu") == (("en", "hu"), [DISK])


def test_direction(save):
    path = save("l.tsv", "hu\ten\nfa\ttree\nfű\t")
    assert read(path, fallback=("en", "hu")) == (
        ("hu", "en"),
        [Entry("fa", "tree"), Skipped(3, "has no en term")],
    )
    assert read(path, None, "hu")[1][0] == Entry("tree", "fa")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("en\thu\tpos\na\tb\tthing", "line 2: 'thing' is not a part of speech"),
        ("en\thu\tstatus\na\tb\tApproved\nc\td\tmaybe", "line 3: 'maybe' is not a status"),
        ("en\thu\tde\na\tb\tc", "choose two"),
        ("a\tb", "`source=` and `target=`"),
    ],
)
def test_faults(save, content, cause):
    with pytest.raises(FileError, match=cause):
        read(save("l.tsv", content))


def test_round_trip(tmp_path):
    entries = [Entry("#1", "-ban", "ADP", "law", 'say "no"\ntwice', "forbidden"), DISK]
    assert write_entries(path := tmp_path / "l.tsv", iter(entries), ("en", "hu")) == 2
    assert read(path) == (("en", "hu"), entries)


@pytest.fixture
def dictionary(save):
    def dictionary(*articles, name="freedict-eng-hun", extension=".dict.dz"):
        def number(n):
            return list(DIGITS)[n // 64] + list(DIGITS)[n % 64]

        data, index = b"", ""
        for n, article in enumerate(["About\nthis dictionary\n", *articles]):
            index += (
                f"{'word' if n else '00databaseinfo'}\t{number(len(data))}\t{number(len(article.encode()))}\n"
            )
            data += article.encode()
        save(name + extension, gzip.compress(data) if extension.endswith("z") else data)
        return save(f"{name}.index", index)

    return dictionary


@pytest.mark.parametrize(
    ("article", "entries"),
    [
        (
            "willow /wˈɪləʊ/\n1. fûz\n2. ütô (krikett)\n",
            [("willow", "fűz"), ("willow", "ütő", "", "", "krikett")],
        ),
        ("to open /tʊ ˈəʊpən/\nmegnyit\n", [("open", "megnyit", "VERB")]),
        ("to go, went, gone /tə ɡəʊ/\nmegy\n", [("go", "megy", "VERB")]),
        ("mouse, mice /maʊs maɪs/\negér\n", [("mouse", "egér")]),
        ("to greet sy /tə ɡɹiːt/\nüdvözöl vkit\n", [("greet", "üdvözöl", "VERB")]),
        ("to a degree /tʊ ɐ dɪɡɹˈiː/\nnémileg\n", [("to a degree", "némileg")]),
        ("and/or /and ɔː/\nés/vagy\n", [("and/or", "és/vagy")]),
        ("so that /səʊ ðat/\núgy, hogy\n", [("so that", "úgy, hogy")]),
    ],
)
def test_freedict_is_mended(dictionary, article, entries):
    assert read(dictionary(article)) == (("en", "hu"), [informing(*entry) for entry in entries])


def test_repairs_belong_to_a_language(dictionary):
    path = dictionary(
        'slope /sləʊp/ <n>\ncôte <fem>, pente\n  "a slope" - une côte\n see: {hill}\n', name="eng-fra"
    )
    assert read(path) == (
        ("en", "fr"),
        [informing("slope", "côte", "NOUN"), informing("slope", "pente", "NOUN")],
    )


@pytest.mark.parametrize("extension", [".dict", ".dict.dz"])
def test_either_file_in_either_direction(dictionary, extension):
    path = dictionary("tree\nfa\n", "bare\n", extension=extension).with_suffix(extension)
    assert read(path, "hu", "en") == (
        ("hu", "en"),
        [informing("fa", "tree"), Skipped(3, "has no translation")],
    )


def test_dictd_faults(dictionary, save):
    path = dictionary("tree\nfa\n")
    with pytest.raises(FileError, match="has no de; it has en, hu"):
        read(path, "de", "hu")
    with pytest.raises(FileError, match="line 1: points past the end"):
        read(save(path.name, "tree\tZZ\tB\n"))
    with pytest.raises(FileError, match="line 1: not a dictd index line"):
        read(save(path.name, "tree\n"))
    with pytest.raises(FileError, match=r"needs alone\.index"):
        read(save("alone.dict", ""))
    with pytest.raises(FileError, match="`source=` and `target=`"):
        read(dictionary("tree\nfa\n", name="words"))
