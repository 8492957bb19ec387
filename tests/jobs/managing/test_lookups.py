import pytest

import mmtm
from mmtm import DocumentAttributes, Filters
from mmtm.alignment.words.links import Link
from mmtm.store.borrowed import bridged

TMX = """<tmx version="1.4"><header srclang="en"/><body>{}</body></tmx>"""


def best(memory, text, **options):
    return [(s.target, s.score) for s in memory.suggest(text, **options).suggestions]


def tu(original, texts):
    sides = "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in texts.items())
    return f'<tu srclang="{original}">{sides}</tu>'


def opened(database, **choices):
    return mmtm.open(database, source="xx", target="yy", **choices)


@pytest.fixture
def three(database):
    for name in ("anna", "bela", "law"):
        with opened(database, memory=name) as memory:
            memory.add("one two three four", name)
    return database


def test_memories_are_merged_with_their_penalties(three):
    with opened(three, memory={"law": 5, "anna": 0}) as memory:
        assert best(memory, "one two three four") == [("anna", 100), ("law", 95)]
        (_, first), (last, second) = best(memory, "one two three five", only="fuzzy", threshold=50)
        assert (last, first - second) == ("law", 5)
        assert (
            memory.units.get(memory.add("new", "uj")) and memory.units.browse("new").rows[0].memory == "law"
        )


def test_a_group_follows_its_members(three):
    with opened(three) as manager:
        manager.team.set_group("unit", ["anna"])
        with opened(three, memory={"unit": 3, "bela": 10}) as memory:
            assert best(memory, "one two three four") == [("anna", 97), ("bela", 90)]
            assert len(best(memory, "one two three five", only="fuzzy", threshold=50)) == 2
            manager.team.set_group("unit", ["law", "bela"])
            assert best(memory, "one two three four") == [("law", 97), ("bela", 90)]
            assert best(memory, "one two three five", only="fuzzy", threshold=50)[0][0] == "law"


def test_a_profile_keeps_the_choices_and_its_exclusions(three):
    with opened(three, memory={"law": 7}, filters=Filters(exclude_client="A"), direction="any") as memory:
        memory.team.save_profile("legal")
    with opened(three, profile="legal", filters=Filters(exclude_client="B")) as memory:
        assert memory.team.choices == mmtm.Choices((("law", 7),), Filters(exclude_client=["B", "A"]), "any")
        assert best(memory, "one two three four") == [("law", 93)]
        with pytest.raises(mmtm.MmtmError, match="this database has: legal"):
            memory.team.choose(profile="lega")


def test_filters(database):
    with opened(database) as memory:
        for target, client, year, document in [
            ("a", "A", 2001, "p"),
            ("b", "B", 2002, "q"),
            ("b", "B", 2002, "r"),
        ]:
            given = {"domain": client, "document_type": client, "translator": client, "document": document}
            memory.add("text", target, attributes=DocumentAttributes(client=client, year=year, **given))
        memory.add("text", "c")
        cases = [({name: "A"}, "a") for name in ("client", "domain", "document_type", "translator")]
        cases += [({f"exclude_{name}": "A"}, "bc") for (name,), _ in cases]
        cases += [({"document": "r"}, "b"), ({"exclude_document": "r"}, "ac"), ({"client": ["A", "B"]}, "ab")]
        cases += [({"year": 2002}, "b"), ({"year_from": 2002}, "b"), ({"year_until": 2002}, "ab")]
        cases += [({"client": "A", "year": 2002}, "")]
        for filters, expected in cases:
            memory.team.choose(filters=Filters(**filters))
            assert "".join(sorted(dict(best(memory, "text", only="exact")))) == expected, filters
            assert len(memory.documents.inventory()) == len(expected) + (
                "b" in expected and "document" not in filters
            )


def test_an_excluded_clients_phrase_never_appears(memory):
    def offered():
        found = memory.suggest("Open the gizmo.", all_stages=True, threshold=0).suggestions
        return repr(found) + repr(memory.search("gizmo").translations), {s.kind for s in found}

    memory.add("Open the file.", "Nyissa meg a fájlt.")
    memory.add("Close the window.", "Zárja be az ablakot.")
    unit = memory.add("Close the gizmo.", "Zárja be a bigyót.", attributes=DocumentAttributes(client="Acme"))
    memory.annotate()
    assert "Nyissa meg a bigyót." in offered()[0]
    memory.team.choose(filters=Filters(exclude_client="Acme"))
    text, kinds = offered()
    assert "bigyó" not in text and "machine" in kinds
    memory.units.edit(unit, attributes=DocumentAttributes(client="Other"))
    assert "bigyó" in offered()[0]
    memory.documents.change(Filters(client="Other"), DocumentAttributes(client="Acme"))
    assert "bigyó" not in offered()[0]


def test_directions(database, file, caplog):
    units = "".join(
        tu(code, {"xx": f"same {code}", "yy": f"from {code}", "zz": "third"}) for code in ("xx", "yy", "zz")
    )
    with mmtm.open(database) as memory:
        memory.import_file(file("a.tmx", TMX.format(units)), annotate=False)
    with opened(database) as memory:

        def ways():
            found = [memory.suggest(f"same {code}", only="exact").suggestions for code in ("xx", "yy", "zz")]
            return [suggestion.direction for each in found for suggestion in each]

        assert ways() == ["direct"]
        assert '`direction="either"`' in caplog.text and '`direction="any"`' in caplog.text
        memory.team.choose(direction="either")
        assert ways() == ["direct", "reverse"]
        memory.team.choose(direction="any")
        assert ways() == ["direct", "reverse", "indirect"]
        memory.team.choose()
        memory.team.change(memory.team.memories()[0].name, directional=False)
        assert ways() == ["direct"] * 3


def test_reverse_pairs_compose_with_nothing_stored_for_them(database, file):
    rows = "hu\ten\nNyissa meg a fájlt.\tOpen the file.\nZárja be a bigyót.\tClose the gizmo.\n"
    rows += "Zárja be az ablakot.\tClose the window.\n"
    with mmtm.open(database) as memory:
        memory.import_file(file("a.tsv", rows))
    with mmtm.open(database, source="en", target="hu") as memory:
        assert memory.search("gizmo").occurrences == 1
        memory.team.choose(direction="either")
        assert memory.search("gizmo").occurrences == 1
        for stage in ("composed", "machine"):
            first = memory.suggest("Open the gizmo.", only=stage).suggestions[0]
            assert (first.target, first.direction) == ("Nyissa meg a bigyót.", "reverse")


def test_indirect_pairs_serve_the_machine_stage(database, file):
    units = "".join(
        tu("zz", {code: f"{code[0]}{a} {code[0]}{b}" for code in ("zz", "xx", "yy")})
        for a in "abc"
        for b in "def"
    )
    with mmtm.open(database) as memory:
        memory.import_file(file("a.tmx", TMX.format(units)))
    with opened(database, direction="any") as memory:
        first = memory.suggest("xa xd xb xe", only="machine").suggestions[0]
        assert (first.target, first.direction) == ("ya yd yb ye", "indirect")


def test_links_meet_in_the_original():
    left, right = (Link(0, 1, 0.9), Link(1, 0, 0.5), Link(2, 2, 1)), (Link(0, 0, 0.4), Link(1, 3, 0.8))
    assert bridged(left, right) == (Link(0, 3, 0.5), Link(1, 0, 0.4))


@pytest.mark.parametrize("choices", [{"direction": "up"}, {"memory": {"a": 101}}, {"memory": "a\0"}])
def test_bad_choices(tmp_path, choices):
    with pytest.raises(mmtm.MmtmError):
        mmtm.open(tmp_path / "a.db", **choices)


def test_an_exclusion_that_no_unit_meets_gets_a_notice(database, caplog):
    with opened(database) as memory:
        memory.add("one", "egy", attributes=DocumentAttributes(client="Rival", translator="anna"))
    caplog.clear()
    filters = Filters(exclude_client=["Rival", "rival"], exclude_translator="anna", exclude_document="a.txt")
    opened(database, filters=filters).close()
    assert caplog.messages == [
        "no unit has the client 'rival'; excluding it has no effect",
        "no unit has the document 'a.txt'; excluding it has no effect",
    ]
