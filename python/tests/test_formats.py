"""Adit's readers and writers of Arrow and Parquet, against those of pyarrow and polars."""

import datetime
import decimal
import io
import random
import uuid

import pyarrow
import pyarrow.parquet
import pytest
from conftest import EXAMPLES

import adit

MOMENT = datetime.datetime(1969, 12, 31, 23, 59, 58, 250000)
LONG_TEXT = "a text of more than twelve bytes, é"

# Each is what is written, and what must come back.
COLUMNS = {
    "int8": (pyarrow.array([-128, None, 5], pyarrow.int8()), [-128, None, 5]),
    "uint16": (pyarrow.array([65535, 0, None], pyarrow.uint16()), [65535, 0, None]),
    "uint32": (pyarrow.array([2**32 - 1, 0, 1], pyarrow.uint32()), [2**32 - 1, 0, 1]),
    "int64": (pyarrow.array([2**62 + 1, None, -1]), [2**62 + 1, None, -1]),
    "uint64": (pyarrow.array([2**64 - 1, 1, None], pyarrow.uint64()), [str(2**64 - 1), "1", None]),
    "float32": (pyarrow.array([0.1, None, 2], pyarrow.float32()), [0.1, None, 2.0]),
    "float64": (pyarrow.array([float("nan"), float("-inf"), 1.5]), [None, float("-inf"), 1.5]),
    "decimal": (
        pyarrow.array([decimal.Decimal("-1.25"), None, decimal.Decimal(3)], pyarrow.decimal128(9, 2)),
        [-1.25, None, 3.0],
    ),
    "bool": (pyarrow.array([True, None, False]), [True, None, False]),
    "code": (pyarrow.array(["1.10", "1.1", None]), ["1.10", "1.1", None]),
    "words": (pyarrow.array(["true", "false", "NA"], pyarrow.large_string()), ["true", "false", "NA"]),
    "truths": (pyarrow.array(["true", "false", None]), [True, False, None]),
    "view": (pyarrow.array([LONG_TEXT, None, "short"], pyarrow.string_view()), [LONG_TEXT, None, "short"]),
    "category": (pyarrow.array(["b", None, "a"]).dictionary_encode(), ["b", None, "a"]),
    "ranks": (pyarrow.array([7, 7, 9]).dictionary_encode(), [7, 7, 9]),
    "date32": (pyarrow.array([MOMENT.date(), None, None]), [MOMENT.date(), None, None]),
    "date64": (pyarrow.array([MOMENT.date()] * 3, pyarrow.date64()), [MOMENT.date()] * 3),
    "nanos": (pyarrow.array([MOMENT, None, MOMENT], pyarrow.timestamp("ns")), [MOMENT, None, MOMENT]),
    "millis": (pyarrow.array([MOMENT] * 3, pyarrow.timestamp("ms", "UTC")), [MOMENT] * 3),
    "time": (pyarrow.array([MOMENT.time(), None, datetime.time(9)]), [MOMENT.time(), None, datetime.time(9)]),
    "list": (pyarrow.array([["a", 'b"'], None, []]), ['["a","b\\""]', None, "[]"]),
    "id": (pyarrow.array([uuid.UUID(int=5).bytes] * 3, pyarrow.uuid()), [str(uuid.UUID(int=5))] * 3),
}


def write(table, path):
    if path.suffix == ".arrows":
        with pyarrow.ipc.new_stream(path, table.schema) as stream:
            stream.write_table(table, max_chunksize=2)
    else:
        options = pyarrow.ipc.IpcWriteOptions(compression=None if path.stem == "plain" else path.stem)
        with pyarrow.ipc.new_file(path, table.schema, options=options) as file:
            file.write_table(table)
    return path


@pytest.mark.filterwarnings("ignore:.*uint64:adit.AditWarning")
@pytest.mark.parametrize("name", ["plain.arrow", "lz4.feather", "zstd.feather", "stream.arrows"])
def test_every_type_is_read(name, tmp_path):
    table = pyarrow.table({column: given for column, (given, _) in COLUMNS.items()})

    back = adit.export(write(table, tmp_path / name)).arrow

    assert back.to_pydict() == {column: expected for column, (_, expected) in COLUMNS.items()}


def test_columns_after_nested_ones_keep_their_values(tmp_path):
    table = pyarrow.table(
        {
            "map": pyarrow.array([[("k", 1)], []], pyarrow.map_(pyarrow.string(), pyarrow.int8())),
            "home": pyarrow.array([{"town": "x", "geo": {"lat": 1.5}}, None]),
            "vectors": pyarrow.array([[[0.5]], None]),
            "runs": pyarrow.RunEndEncodedArray.from_arrays([2], ["r"]),
            "either": pyarrow.UnionArray.from_sparse(pyarrow.array([0, 0], pyarrow.int8()), [pyarrow.array([1, 2])]),
            "nothing": pyarrow.nulls(2),
            "last": [8, 9],
        }
    )

    with pytest.warns(adit.AditWarning, match="left out map, vectors, runs, either"):
        back = adit.export(write(table, tmp_path / "plain.arrow")).arrow

    assert back.to_pydict() == {
        "home.town": ["x", None],
        "home.geo.lat": [1.5, None],
        "nothing": [None, None],
        "last": [8, 9],
    }


@pytest.mark.parametrize("deltas", [True, False])
def test_a_dictionary_may_grow_or_be_replaced(deltas, tmp_path):
    words = [["a", "b"], ["a", "b", "c"], ["z", "a"]]
    batches = [pyarrow.record_batch([pyarrow.array(part).dictionary_encode()], names=["w"]) for part in words]
    options = pyarrow.ipc.IpcWriteOptions(emit_dictionary_deltas=deltas)
    with pyarrow.ipc.new_stream(tmp_path / "words", batches[0].schema, options=options) as stream:
        for batch in batches:
            stream.write_batch(batch)

    assert list(adit.export(tmp_path / "words").rows["w"]) == [word for part in words for word in part]


@pytest.mark.filterwarnings("ignore::adit.AditWarning")
def test_damage_is_bad_input_and_a_cut_file_is_never_read(tmp_path):
    table = pyarrow.table({column: given for column, (given, _) in COLUMNS.items()})
    whole, chance = write(table, tmp_path / "plain.arrow").read_bytes(), random.Random(1)
    for _ in range(200):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] = chance.choice([0, 1, 127, 255])
        (tmp_path / "damaged.arrow").write_bytes(damaged)
        try:
            adit.describe(tmp_path / "damaged.arrow")
        except adit.AditError as error:
            assert error.code in ("BAD_INPUT", "LIMIT"), error
    for length in range(9, len(whole), 997):
        (tmp_path / "cut.arrow").write_bytes(whole[:length])
        with pytest.raises(adit.AditError, match="cut short"):
            adit.describe(tmp_path / "cut.arrow")


@pytest.mark.parametrize("ending", ["arrow", "parquet"])
def test_written_rows_come_back_here_and_elsewhere(ending, cli, tmp_path):
    polars = pytest.importorskip("polars")
    rows = 200_000
    # The only fraction comes after the first batch.
    table = pyarrow.table(
        {
            "late": [float(row) for row in range(rows - 1)] + [0.5],
            "whole": [None if row % 7 == 0 else 2**60 + row for row in range(rows)],
            "flag": [None if row % 5 == 0 else row % 3 == 0 for row in range(rows)],
            "text": [None if row % 11 == 0 else f"0{row % 100}é" for row in range(rows)],
            "day": [MOMENT.date() + datetime.timedelta(row % 900) for row in range(rows)],
            "at": [MOMENT + datetime.timedelta(seconds=row) for row in range(rows)],
            "clock": [datetime.time(row % 24, 5) for row in range(rows)],
        }
    )
    written = tmp_path / f"back.{ending}"

    cli("export", write(table, tmp_path / "lz4.feather"), "--output", written)

    read = pyarrow.parquet.read_table(written) if ending == "parquet" else pyarrow.ipc.open_file(written).read_all()
    assert read.equals(table)
    assert (polars.read_parquet if ending == "parquet" else polars.read_ipc)(written).equals(polars.from_arrow(table))
    assert adit.export(written).arrow.equals(table)


@pytest.mark.parametrize("verb", ["itemsets", "sequences"])
def test_items_are_lists_in_parquet(verb, cli):
    content = cli(verb, EXAMPLES / "purchases.csv", "--top", 300, "--format", "parquet")

    table = pyarrow.parquet.read_table(io.BytesIO(content))

    assert table.to_pylist() == getattr(adit, verb)(EXAMPLES / "purchases.csv", top=300).arrow.to_pylist()
    assert max(map(len, table.column(0).to_pylist())) > 1
