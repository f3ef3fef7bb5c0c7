"""Questions about frames, checked against pandas and the command line."""

import inspect
import json
import pickle
import warnings

import numpy
import pandas
import pyarrow
import pytest
from conftest import EXAMPLES

import adit


def test_the_answer_is_that_of_the_command_line(insurance, cli):
    printed = cli("rules", EXAMPLES / "insurance.csv", "--target", "accident=yes", "--format", "json")

    found = adit.rules(insurance, target="accident=yes")

    assert found.rows.to_dict("records") == json.loads(printed)["rows"]
    assert repr(found) + "\n" == cli("rules", EXAMPLES / "insurance.csv", "--target", "accident=yes").decode()


def test_a_mask_follows_the_index_and_the_question(insurance):
    frame = insurance.sample(frac=1, random_state=1)
    frame.index = frame.index % 100

    found = adit.rules(
        frame, target="accident=yes", derive={"years": "age * 1"}, ignore=["age"], where="gender = 'm' or age > 30"
    )

    assert found.rows["rule"][0] == "carprice >= 50000 and years >= 58"
    assert found.mask(0, frame).equals((frame.age >= 58) & (frame.carprice >= 50000))
    assert [found.mask(at, frame).sum() for at in range(len(found))] == list(found.rows["cover"])
    assert not found.mask(0, frame[frame.age < 30]).any()


def test_a_mask_has_the_rows_that_were_counted(insurance):
    frame = insurance.assign(accident=insurance.accident.where(insurance.index % 3 > 0))
    with pytest.warns(adit.AditWarning, match="no value for accident"):
        found = adit.rules(
            frame, target="accident=yes", derive="years = age", ignore="age", where="gender = 'm'", as_="men"
        )
    applied = adit.apply("men", insurance)

    assert [found.mask(at, frame).sum() for at in range(len(found))] == list(found.rows["cover"])
    assert [applied.mask(at, insurance).sum() for at in range(len(applied))] == list(applied.rows["cover"])
    assert found.mask(0, frame.drop(columns="accident")).equals(applied.mask(0, insurance))
    assert pickle.loads(pickle.dumps(found)).rows.equals(found.rows)


def test_baskets_may_be_any_collections():
    lines = pandas.DataFrame({"receipt": [1, 1, 2, 2], "item": ["milk", "egg", "milk", "tea"]}).groupby("receipt").item
    for baskets in (lines.unique(), lines.agg(frozenset), lines.agg(list)):
        assert adit.itemsets(baskets.to_frame(), min_count=2).rows["items"].tolist() == [["milk"]]


def test_no_index_is_lost_or_invented():
    counts = pandas.DataFrame({"k": [5, 5, 7]}).groupby("k").agg({"k": "count"})
    with pytest.warns(adit.AditWarning, match="the index is k_index"):
        assert adit.export(counts).arrow.to_pydict() == {"k_index": [5, 7], "k": [2, 1]}
    table = pyarrow.Table.from_pandas(pandas.DataFrame({"v": [10, 20, 30]}).rename_axis("id"))
    assert adit.export(table).arrow.to_pydict() == {"v": [10, 20, 30], "id": [0, 1, 2]}
    assert adit.export(table.slice(1)).arrow.to_pydict() == {"v": [20, 30]}


def test_polars_and_arrow_tables_get_masks_of_their_kind(insurance):
    polars = pytest.importorskip("polars")
    expected = adit.rules(insurance, target="accident=yes").rows
    for table in (
        polars.from_pandas(insurance).with_columns(polars.col("town").cast(polars.Categorical)),
        pyarrow.Table.from_pandas(insurance),
    ):
        found = adit.rules(table, target="accident=yes")

        assert found.rows.equals(expected)
        assert len(table.filter(found.mask(1, table))) == expected["cover"][1]


def test_types_come_back():
    frame = pandas.DataFrame(
        {
            "part": ["1.10", "1.1", None],
            "n": pandas.array([2**62 + 1, None, 3], dtype="Int64"),
            "day": ["2024-03-05", None, "2024-03-06"],
            "word": ["true", "false", None],
            "price": [1.0, numpy.nan, 3.0],
            "flag": [True, False, True],
            "maybe": pandas.array([True, None, False]),
            "at": pandas.to_datetime(["2024-03-05 10:20", None, "1969-01-01 00:00"])
            .as_unit("us")
            .tz_localize("Asia/Tokyo"),
        }
    )

    pandas.testing.assert_frame_equal(adit.export(frame).rows, frame)
    assert [kind.kind for kind in adit.export(frame, where="n < 0").rows.dtypes] == [kind.kind for kind in frame.dtypes]


def test_what_pandas_makes_is_read():
    frame = pandas.DataFrame(
        {
            0: pandas.cut([1, 5, 99], [0, 2, 10]),
            "month": pandas.period_range("2024-01", periods=3, freq="M"),
            "mixed": ["a", 1, None],
        },
        index=pandas.Index(["x", "y", "z"], name="shop"),
    )

    with pytest.warns(adit.AditWarning, match="mixed holds values of no one type"):
        back = adit.export(frame).arrow.to_pydict()

    assert (back["shop"], back["0"], back["mixed"]) == (["x", "y", "z"], ["(0, 2]", "(2, 10]", None], ["a", "1", None])
    assert [moment.month for moment in back["month"]] == [1, 2, 3]


def test_a_boolean_condition_has_a_boolean_value(insurance):
    frame = pandas.DataFrame({"is_old": insurance.age > 40, "y": insurance.age + insurance.carprice / 1000})

    assert adit.rules(frame, target="y").rows["conditions"][0] == [{"column": "is_old", "op": "=", "value": True}]


def test_a_frame_is_sent_again_only_when_it_has_changed(insurance, requests):
    frame = insurance.head(20_001).copy()
    frame["kind"] = frame.category.astype("category")

    def count(condition):
        return adit.export(frame, where=condition, top=1).summary["rows"]

    assert (count("age = 99"), count("town = 'x'")) == (0, 0)
    assert sum(path.startswith("uploads?") for path in requests) == 1
    frame.loc[20_000, "age"] = 99
    assert count("age = 99") == 1
    frame.loc[7, "town"] = "x"
    assert count("town = 'x'") == 1
    frame["kind"] = frame.kind.cat.rename_categories(["p", "q"])
    assert count("kind = 'p'") == 1
    numbers = numpy.zeros(5)
    table = pyarrow.table({"x": numbers})
    assert adit.export(table).rows["x"].sum() == 0
    numbers[2] = 4
    assert adit.export(table).rows["x"].sum() == 4


def test_frames_can_be_joined_and_models_are_stored_for_the_command_line(insurance, cli, tmp_path):
    towns = pandas.DataFrame({"town": sorted(set(insurance.town)), "size": range(6)})
    assert "size" in adit.describe(insurance, join=towns, on="town").rows["column"].tolist()

    adit.tree(insurance, target="accident", max_depth=3, as_="risk", sql=tmp_path / "risk.sql")

    scored = adit.predict("risk", insurance, class_="yes").rows
    assert scored["probability"].mean() == pytest.approx((insurance.accident == "yes").mean())
    assert "CASE" in (tmp_path / "risk.sql").read_text()
    cli("load", EXAMPLES / "traffic.csv", "--as", "traffic")
    assert {"risk", "traffic"} <= set(adit.tables().rows["table"])
    assert b"frame" not in cli("tables")


def test_a_path_is_read_from_the_present_folder(tmp_path, monkeypatch):
    adit.tables()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "süd.csv").write_text("zip,n\n1,2\n", encoding="utf-8")

    assert adit.export("süd.csv", type={"zip": "text"}).rows.to_dict("records") == [{"zip": "1", "n": 2}]
    assert len(adit.export("süd.csv", header=False)) == 2
    with pytest.raises(adit.AditError, match="no file"):
        adit.export("pyproject.toml")


def test_failures_and_warnings_speak_python(insurance):
    with pytest.raises(adit.AditError, match=r"^the frame has no column acident; did you mean accident") as failure:
        adit.rules(insurance, target="acident=yes")
    assert failure.value.code == "UNKNOWN_COLUMN"
    with pytest.raises(TypeError, match="Series is no table"):
        adit.describe(insurance.age)
    with pytest.raises(adit.AditError, match="is not stored"):
        adit.itemsets(insurance, min_count=5000, as_="sets")

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = adit.rules(insurance.assign(copy=insurance.accident), target="accident=yes")

    assert [str(warning.message) for warning in caught] == found.warnings
    assert "`ignore`" in found.warnings[0]
    assert caught[0].filename == __file__


def test_text_stays_text_in_a_notebook():
    html = adit.export(pandas.DataFrame({"<b>": ["<script>"] * 50}))._repr_html_()

    assert "<script>" not in html and "<b>" not in html
    assert html.count("&lt;script&gt;") == 40 and "10 more" in html


def test_signatures_and_help_come_from_the_verbs():
    assert {"source", "target", "min_cover", "as_"} <= set(inspect.signature(adit.rules).parameters)
    assert "with_" in inspect.signature(adit.dependencies).parameters
    assert "on either side" in adit.associations.__doc__


def test_an_option_also_takes_the_name_that_other_verbs_use(insurance):
    shared = adit.tree(insurance, target="accident", depth=2, min_count=3000).rows

    assert shared.equals(adit.tree(insurance, target="accident", max_depth=2, min_leaf=3000).rows)
    assert not shared.equals(adit.tree(insurance, target="accident", max_depth=2).rows)
    assert len(adit.dependencies(insurance, about="age").rows) == 5
    with pytest.raises(adit.AditError, match="`max_depth` is given under both"):
        adit.tree(insurance, target="accident", depth=2, max_depth=3)
