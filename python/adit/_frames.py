"""Turns pandas, polars and Arrow tables into Arrow, and tells whether one has changed."""

from __future__ import annotations

import datetime
import hashlib
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from adit._errors import AditError

if TYPE_CHECKING:
    import pandas
    import pyarrow

_ROWS_PER_BATCH = 1 << 16


def is_pandas(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def is_frame(value: object) -> bool:
    return is_pandas(value) or hasattr(value, "to_arrow") or hasattr(value, "__arrow_c_stream__")


class Frame:
    """A table as Arrow. `warnings` say what had to be changed on the way."""

    def __init__(self, source: Any) -> None:
        import pyarrow

        self.warnings: list[str] = []
        if not hasattr(source, "columns") and not hasattr(source, "schema"):
            raise TypeError(f"a {type(source).__name__} is no table; make a DataFrame of it")
        self.is_from_pandas = is_pandas(source)
        if type(source).__module__.startswith("polars") and any(str(kind) == "Object" for kind in source.dtypes):
            raise AditError("BAD_INPUT", "the frame has a column of Python objects; convert it to text, or drop it")
        try:
            if self.is_from_pandas:
                self.table = self._from_pandas(source)
            else:
                self.table = pyarrow.table(source.to_arrow() if hasattr(source, "to_arrow") else source)
        except (pyarrow.ArrowException, UnicodeError) as error:
            raise AditError(
                "BAD_INPUT", f"the frame cannot be written as Arrow ({error}); convert that column"
            ) from None
        if not self.table.num_rows or not self.table.num_columns:
            raise AditError("BAD_INPUT", "the frame is empty; check the step that made it")

    def _from_pandas(self, frame: pandas.DataFrame) -> pyarrow.Table:
        """A level of the index is a column if it has a name, unless a column has that name and its values already."""
        import pyarrow

        columns: list[tuple[Any, Any]] = []
        for level, name in enumerate(frame.index.names):
            if name is None:
                continue
            values = frame.index.get_level_values(level).to_series(index=frame.index)
            if name not in list(frame.columns):
                columns.append((name, values))
            elif not values.equals(frame[name]):
                self.warnings.append(f"the index and a column are both called {name}; the index is {name}_index")
                columns.append((f"{name}_index", values))
        columns += frame.items()
        names = [
            ".".join(str(part) for part in name if part != "") if isinstance(name, tuple) else str(name)
            for name, _ in columns
        ]
        arrays = [self._from_series(name, series) for name, (_, series) in zip(names, columns, strict=True)]
        return pyarrow.Table.from_arrays(arrays, names)

    def _from_series(self, name: str, series: Any) -> pyarrow.Array:
        import pandas
        import pyarrow

        kind = series.dtype
        if isinstance(kind, pandas.SparseDtype):
            series = series.sparse.to_dense()
        elif isinstance(kind, pandas.PeriodDtype):
            series = series.dt.start_time
        elif isinstance(getattr(kind, "categories", series).dtype, pandas.IntervalDtype | pandas.PeriodDtype):
            series = series.astype(object).map(str, na_action="ignore")
        elif isinstance(kind, pandas.CategoricalDtype) and kind.categories.dtype.kind == "M":
            # Arrow would lose the zone of the categories.
            series = series.astype(kind.categories.dtype)
        try:
            if pandas.api.types.is_object_dtype(series) and pandas.api.types.infer_dtype(series) != "string":
                series = _of_one_type(series)
            return pyarrow.array(series, from_pandas=True)
        except (pyarrow.ArrowException, TypeError, OverflowError):
            self.warnings.append(f"{name} holds values of no one type, so they are read as text")
            return pyarrow.array(series.astype(object).map(str, na_action="ignore"), pyarrow.string(), from_pandas=True)

    def stream(self) -> Iterator[bytes]:
        """The table as an Arrow stream, a batch at a time, so that no second copy of it is held."""
        import io

        import pyarrow

        sink = io.BytesIO()
        with pyarrow.ipc.new_stream(sink, self.table.schema) as writer:
            for batch in self.table.to_batches(_ROWS_PER_BATCH):
                writer.write_batch(batch)
                yield sink.getvalue()
                sink.seek(0)
                sink.truncate()
        yield sink.getvalue()


def _of_one_type(objects: Any) -> Any:
    """Objects as Arrow can take them without losing anything. It would convert all to the type of the first."""
    import pandas

    cells = objects.dropna()
    if all(pandas.api.types.is_list_like(cell) and not isinstance(cell, dict) for cell in cells):
        return objects.map(list, na_action="ignore")
    kinds = {(pandas.api.types.is_bool(cell), getattr(cell, "tzinfo", None) is None) for cell in cells}
    if len(kinds) > 1:
        raise TypeError("booleans beside other values, or times with and without a zone")
    if {datetime.date} < set(map(type, cells)) and all(isinstance(cell, datetime.date) for cell in cells):
        return objects.map(pandas.Timestamp, na_action="ignore")
    return objects


class Fingerprints:
    """Digests of all the bytes of frames.

    A number can be changed in place, so numbers are read on every call. The text of pandas cannot, so the digests of
    the last frame's text are remembered by address. Holding that text keeps the addresses from being used again.
    """

    def __init__(self) -> None:
        self._known: dict[tuple[Any, ...], tuple[bytes, pyarrow.Array]] = {}

    def of(self, frame: Frame) -> bytes:
        earlier, self._known = self._known if frame.is_from_pandas else {}, {}
        digest = hashlib.sha256(frame.table.schema.serialize())
        for column in frame.table.columns:
            digest.update(b"column")
            for chunk in column.chunks:
                digest.update(self._of_array(chunk, earlier))
        return digest.digest()

    def _of_array(self, array: pyarrow.Array, earlier: dict[tuple[Any, ...], tuple[bytes, pyarrow.Array]]) -> bytes:
        import pyarrow

        if pyarrow.types.is_dictionary(array.type):
            return self._of_array(array.indices, earlier) + self._of_array(array.dictionary, earlier)
        if array.type.num_fields or isinstance(array.type, pyarrow.BaseExtensionType):
            # Its buffers leave out its parts' offsets and dictionaries, which a stream has.
            whole = hashlib.sha256()
            for part in Frame(pyarrow.table([array], names=["nested"])).stream():
                whole.update(part)
            return whole.digest()
        buffers = array.buffers()
        place = (str(array.type), array.offset, len(array), *((b.address, b.size) if b else None for b in buffers))
        if place in earlier:
            self._known[place] = earlier[place]
            return earlier[place][0]
        digest = hashlib.sha256(repr((array.offset, len(array), [b.size if b else 0 for b in buffers])).encode())
        for buffer in filter(None, buffers):
            digest.update(buffer)
        if str(array.type) in ("string", "large_string", "string_view"):
            self._known[place] = (digest.digest(), array)
        return digest.digest()
