from pathlib import Path

import pytest

from exactfair import InputError, read_instance

from ..support import DATA, needs_data


def preflib(kind, *lines, voters=3):
    levels = "# NUMBER CATEGORIES: 2\n# CATEGORY NAME 1: Yes\n# CATEGORY NAME 2: No\n"
    names = "".join(f"# ALTERNATIVE NAME {j}: {name}\n" for j, name in enumerate("wxyz", 1))
    head = f"# DATA TYPE: {kind}\n# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: {voters}\n"
    return head + names + levels * (kind == "cat") + "\n".join(lines) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(kind, *lines, **options):
        (tmp_path / f"p.{kind}").write_text(preflib(kind, *lines))
        return read_instance(tmp_path / f"p.{kind}", **options)

    return read


@pytest.mark.parametrize(
    ("kind", "line", "options", "row"),
    [
        ("soc", "3: 2,4,1,3", {}, (1, 3, 0, 2)),
        ("soi", "3: 2, 4", {}, (0, 3, 0, 2)),
        ("soi", "3: 2, 4", {"scores": "9,5,1", "missing": -1}, (-1, 9, -1, 5)),
        ("toc", "3: 1, {4, 3}, 2", {}, (3, 0, 1, 1)),
        ("toi", "3: {4,3},2", {"missing": -2}, (-2, 1, 2, 2)),
        ("cat", "3: {},{1,2,3,4}", {"scores": [2, 0]}, (0, 0, 0, 0)),
        ("cat", "3: 3,{1,2}", {"scores": "2,1", "missing": -1}, (1, 1, 2, -1)),
    ],
)
def test_scores(read, kind, line, options, row):
    instance = read(kind, line, **options)
    assert (instance.items, instance.values) == (tuple("wxyz"), (row,) * 3)


@pytest.mark.parametrize(
    ("kind", "line", "options", "message"),
    [
        ("soc", "3: 1,2,3", {}, "line 8: it leaves an alternative out"),
        ("soi", "3: {1,2}", {}, "has a tie"),
        ("soi", "3: 1,1", {}, "twice"),
        ("soi", "3: 0", {}, "outside 1 to 4"),
        ("soi", "3: 1 2", {}, "expected a number"),
        ("soi", "3: 1,", {}, "expected a number"),
        ("toi", "3: {1,2", {}, "expected a number"),
        ("toi", "3: {1,,2}", {}, "expected a number"),
        ("toi", "3: {},1", {}, "empty rank"),
        ("soi", "1,2", {}, "count: preference"),
        ("soi", "2: 1", {}, "NUMBER VOTERS is 3"),
        ("soi", "9999999999: 1", {}, "NUMBER VOTERS is 3"),
        ("soi", "3: 1,2", {"scores": "1", "missing": 0}, "2 ranks, but --scores gives 1"),
        ("soi", "3: 1", {"scores": "1"}, "leaves out 'x'.*--missing"),
        ("cat", "3: 1,{2,3,4}", {}, "2 levels with --scores, best first: 'Yes', 'No'"),
        ("cat", "3: 1", {"scores": "1,0"}, "1 levels, not 2"),
    ],
)
def test_malformed_lines_are_refused(read, kind, line, options, message):
    with pytest.raises(InputError, match=message):
        read(kind, line, **options)


def test_the_output_says_which_scores_were_used(cli):
    Path("p.soi").write_text(preflib("soi", "3: 2,4"))
    assert "Scores: Borda" in cli("solve", "p.soi").out
    run = cli("solve", "p.soi", "--scores", "-1,-2", "--missing=-3", "--capacity", "2", "--json")
    assert "Scores: -1, -2, best first; an item left out is worth -3" in run.err
    assert run.json["bound"] == 4


@needs_data
@pytest.mark.parametrize(
    ("source", "scores", "missing", "name"),
    [
        ("00039-00000001.cat", "2,1,0", -1, "csconf-31x54"),
        ("00037-00000002.cat", "2,1,0,-1", -2, "aamas-161x442"),
        ("00038-00000008.soi", "6,5,4,3,2,1", 0, "projects-51x147"),
    ],
)
def test_real_files_agree_with_their_json(source, scores, missing, name):
    instance = read_instance(DATA / "preflib" / source, scores=scores, missing=missing)
    assert instance.values == read_instance(DATA / "instances" / f"{name}.json").values


@needs_data
@pytest.mark.parametrize(
    ("source", "scores", "shape"),
    [
        ("00039-00000002.cat", "2,1,0", (24, 52)),
        ("00039-00000003.cat", "2,1,0", (146, 176)),
        ("00035-00000002.soc", None, (42, 15)),
    ],
)
def test_the_other_real_files(source, scores, shape):
    instance = read_instance(DATA / "preflib" / source, scores=scores, missing=-1)
    assert (len(instance.agents), len(instance.items)) == shape


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2: x", "2: w", "line 5: 'w' is repeated from line 4"),
        ("NAME 2", "NAME 5", "'ALTERNATIVE NAME 2' is absent"),
        ("TYPE: soi", "TYPE: soc", "DATA TYPE is 'soc'"),
        ("# NUMBER VOTERS", "# VOTERS", "lacks the line '# NUMBER VOTERS"),
    ],
)
def test_malformed_headers_are_refused(tmp_path, old, new, message):
    (tmp_path / "p.soi").write_text(preflib("soi", "3: 1").replace(old, new))
    with pytest.raises(InputError, match=message):
        read_instance(tmp_path / "p.soi")
