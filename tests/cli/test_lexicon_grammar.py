PAIR = ("--source", "en", "--target", "hu")


def test_grammar_is_given_shown_kept_and_cleared(cli):
    def lexicon(*arguments):
        return cli("lexicon", *arguments, *PAIR, "--json")

    given = ("--form", "accusative: kis fotelet", "--form", "Mood=Imp: x", "--term-gender", "f")
    (added,) = lexicon("add", "armchair", "kis fotel", *given).records
    assert (added["forms"][0], added["source_gender"]) == (["Case=Acc", "kis fotelet"], "Fem")
    forms = {each["name"]: (each["text"], each["listed"]) for each in lexicon("forms", 1).records}
    assert (forms["accusative"], forms["imperative"]) == (("kis fotelet", True), ("x", True))
    assert forms["inessive"] == ("kis fotelben", False)
    assert lexicon("edit", 1, "--note", "soft").records == [added | {"note": "soft"}]
    assert lexicon("edit", 1, "--form", "").records[0]["forms"] == []
    refused = lexicon("edit", 1, "--governs", "plural")
    assert refused.status and "'plural' is not a case" in refused.err
