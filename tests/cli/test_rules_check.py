import json

RULE = '[[values]]\nname = "ticket"\nkind = "ticket"\npattern = \'T#\\d+\'\nexamples = ["{}"]\n'


def test_a_bad_rule_fails_with_its_file_and_line(cli, tmp_path):
    path = tmp_path / "en" / "rules.toml"
    path.parent.mkdir()
    path.write_text(RULE.format("T#12"))
    assert cli("rules", "check", path)[:2] == (0, "1 rules, 1 examples, 0 failures\n")
    path.write_text("\n\n" + RULE.format("X#12"))
    result = cli("rules", "check", path)
    assert result.status == 1
    assert result.err.startswith(f"{path}, line 3: rule 'ticket'")
    (failure,) = json.loads(cli("rules", "check", path, "--json").out)["failures"]
    assert (failure["file"], failure["line"]) == (str(path), 3)


def test_a_missing_file_fails(cli, tmp_path):
    assert cli("rules", "check", tmp_path / "none.toml").status == 1
