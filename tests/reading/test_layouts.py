"""Any instance, written in any layout, reads back the same."""

import csv
import io

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import exactfair
from exactfair.strategies import feasible_allocations, instances

INSTANCES = instances(min_items=1, max_agents=5, max_categories=0, values=st.integers(-9, 99))
BESIDE = {
    "Timestamp": lambda i: f"2026/03/02 9:{i:02}:01",
    "Student ID": lambda i: str(20_231_001 + 7 * i),
    "E-mail": lambda i: f"s{i}@example.org",
    "Comments": lambda i: "thank you" * (i % 2),
}


def written(folder, data, rows):
    text = io.StringIO()
    csv.writer(text, delimiter=data.draw(st.sampled_from(",;\t"))).writerows(rows)
    path = folder.getbasetemp() / "t.csv"
    path.write_text(text.getvalue(), encoding=data.draw(st.sampled_from(["utf-8-sig", "utf-16"])))
    return path


def shuffled_columns(data, rows):
    order = data.draw(st.permutations(range(len(rows[0]))))
    return [[row[p] for p in order] for row in rows]


def same(one, two):
    def form(instance):
        conflicts = {agent: set(own) for agent, own in instance.agent_conflicts.items()}
        return instance.to_dict()["valuations"], conflicts

    return form(one) == form(two)


@given(INSTANCES, st.sets(st.sampled_from(sorted(BESIDE))), st.booleans(), st.data())
def test_wide_tables_with_other_columns(tmp_path_factory, instance, beside, has_totals, data):
    beside = sorted(beside)
    rows = [["Name", *instance.items, *beside, *["Sum"] * has_totals]] + [
        [agent, *row, *(BESIDE[label](i) for label in beside), *[sum(row)] * has_totals]
        for i, (agent, row) in enumerate(zip(instance.agents, instance.values))
    ]
    rows = shuffled_columns(data, rows)
    assert same(exactfair.read_instance(written(tmp_path_factory, data, rows)), instance)
    assert same(exactfair.read_instance(pd.DataFrame(rows[1:], columns=rows[0])), instance)


@given(INSTANCES, st.data())
def test_long_tables_with_words_and_conflicts(tmp_path_factory, instance, data):
    header = [
        data.draw(st.sampled_from(labels))
        for labels in (["agent", "Reviewer", "user_id"], ["item", "Paper ID"], ["value", "BID"])
    ]
    valuations = instance.to_dict()["valuations"]
    for row in valuations.values():
        row.update(dict.fromkeys(data.draw(st.sets(st.sampled_from(instance.items))), "conflict"))
    body = [
        [agent, item, "Very keen" if value == 99 else value, f"On {item}"]
        for agent, row in valuations.items()
        for item, value in row.items()
    ]
    rows = shuffled_columns(data, [[*header, "title"], *data.draw(st.permutations(body))])
    found = exactfair.read_instance(written(tmp_path_factory, data, rows), scores="very keen=99")
    assert same(found, exactfair.read_instance({"valuations": valuations}))


@given(st.lists(st.permutations("uvwxy"), min_size=1, max_size=4), st.integers(1, 5), st.data())
def test_ranked_choices(tmp_path_factory, rankings, depth, data):
    labels = data.draw(
        st.sampled_from(
            [
                ["First choice", "2nd Choice", "Your third choice?", "4. Wahl", "Rank 5"],
                [f"choice_{r}" for r in range(1, 6)],
            ]
        )
    )
    rows = [
        ["Student", *labels[:depth]],
        *([f"s{i}", *own[:depth]] for i, own in enumerate(rankings)),
    ]
    path = written(tmp_path_factory, data, shuffled_columns(data, rows))
    found = exactfair.read_instance(path, scores=[9, 7, 5, 3, 2], missing=0)
    for row, own in zip(found.values, rankings):
        assert {j: v for j, v in zip(found.items, row) if v} == dict(
            zip(own[:depth], [9, 7, 5, 3, 2])
        )


@given(INSTANCES, st.sampled_from(["pairs", "flags", "matrix", "turned"]), st.data())
def test_allocations(tmp_path_factory, instance, layout, data):
    allocation = data.draw(feasible_allocations(instance))
    marks = {a: [int(item in own) for item in instance.items] for a, own in allocation.items()}
    rows = [["", *instance.items], *([agent, *row] for agent, row in marks.items())]
    if layout == "turned":
        rows = list(zip(*rows))
    elif layout != "matrix":
        pairs = [[a, j, mark] for a, row in marks.items() for j, mark in zip(instance.items, row)]
        rows = [["reviewer", "paper", "assigned"], *(p for p in pairs if p[2] or layout == "flags")]
        rows = shuffled_columns(data, rows)
    assert exactfair.audit(instance, written(tmp_path_factory, data, rows)).allocation == allocation
