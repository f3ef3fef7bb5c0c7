"""What a verb returns."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from adit._errors import AditError, in_python
from adit._frames import is_frame, is_pandas

if TYPE_CHECKING:
    import pandas
    import pyarrow


class Result:
    """An answer. It draws itself in a notebook, and prints as the command line's table.

    Attributes
    ----------
    summary
        Facts about the whole answer.
    warnings
        What was also given as Python warnings.
    headline, footnotes
        The sentences above and below the rows.
    documents
        Whole texts that were asked for, such as a tree's PMML.
    arrow
        The rows as an Arrow table.
    """

    def __init__(
        self,
        layout: dict[str, Any],
        content: bytes,
        warnings: list[str],
        source_schema: pyarrow.Schema | None,
        find_rows: Callable[[Result, int, Any], Any],
    ) -> None:
        import pyarrow

        self.summary: dict[str, Any] = layout["summary"]
        self.warnings = warnings
        self.headline: list[str] = [in_python(sentence) for sentence in layout["headline"]]
        self.footnotes: list[str] = [in_python(sentence) for sentence in layout["footnotes"]]
        self.documents: dict[str, str] = layout["documents"]
        self.arrow: pyarrow.Table = pyarrow.ipc.open_file(pyarrow.py_buffer(content)).read_all()
        self._styles: dict[str, str] = {name: style for name, _, style in layout["fields"]}
        self._preview: dict[str, Any] = layout["preview"]
        self._source_types = {field.name.strip(): _plain(field.type) for field in source_schema or []}
        self._find_rows: Callable[[Result, int, Any], Any] | None = find_rows

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_find_rows": None}

    @cached_property
    def rows(self) -> pandas.DataFrame:
        """All rows and fields, unrounded."""
        import pandas

        names = self.arrow.column_names
        frame = pandas.DataFrame({at: self._series(name, self.arrow.column(at)) for at, name in enumerate(names)})
        return frame.set_axis(names, axis="columns")

    def _series(self, name: str, column: pyarrow.ChunkedArray) -> Any:
        import pandas
        import pyarrow

        style = self._styles.get(name)
        source = self._source_types.get(name) if style == "CELL" else None
        if style == "NESTED" or (source and hasattr(source, "value_field") and pyarrow.types.is_string(column.type)):
            cells = [None if text is None else json.loads(text, object_hook=self._typed) for text in column.to_pylist()]
            return pandas.Series(cells, dtype=object)
        if pyarrow.types.is_list(column.type):
            return pandas.Series(column.to_pylist(), dtype=object)
        if source:
            column = _as_in_source(column, source)
        elif style == "HIDDEN" and column.null_count == len(column):
            return pandas.Series([None] * len(column), dtype=object)
        # NumPy would turn whole numbers into floats, and booleans into objects, to hold a missing value.
        nullable = {
            pyarrow.int64(): pandas.Int64Dtype(),
            pyarrow.uint64(): pandas.UInt64Dtype(),
            pyarrow.bool_(): pandas.BooleanDtype(),
        }
        return column.to_pandas(types_mapper=nullable.get if column.null_count else None)

    def _typed(self, detail: dict[str, Any]) -> dict[str, Any]:
        """A condition spells a boolean as text."""
        if "op" in detail and str(self._source_types.get(detail["column"])) == "bool" and "value" in detail:
            value = detail["value"]
            detail["value"] = [text == "true" for text in value] if isinstance(value, list) else value == "true"
        return detail

    def mask(self, number: int, frame: Any) -> Any:
        """Which rows of a frame are in the finding at this position of `rows`.

        The frame may be the one that was searched, or another with its columns. The mask is a Series with the index of
        a pandas frame, a Series for a polars frame, and an array for an Arrow table.
        """
        import numpy
        import pandas
        import pyarrow

        if "rule" not in self.arrow.column_names:
            raise AditError("BAD_ARGUMENT", "this answer has no rules; masks are for those of rules, compare and apply")
        if self._find_rows is None:
            raise AditError("BAD_ARGUMENT", "a pickled answer has no engine; ask the question again for a mask")
        if not is_frame(frame):
            raise TypeError(f"a mask needs a pandas, polars or Arrow table, not a {type(frame).__name__}")
        if not -len(self) <= number < len(self):
            raise IndexError(f"there is no finding {number}; the answer has {len(self)}")
        chosen = numpy.zeros(len(frame), dtype=bool)
        if len(frame):
            chosen[self._find_rows(self, number % len(self), frame)] = True
        if is_pandas(frame):
            return pandas.Series(chosen, index=frame.index)
        is_polars = type(frame).__module__.startswith("polars")
        return sys.modules["polars"].Series(chosen) if is_polars else pyarrow.array(chosen)

    def __len__(self) -> int:
        return int(self.arrow.num_rows)

    def _more(self) -> list[str]:
        hidden = len(self) - self._preview["rows"] if self._styles else 0
        return [f"{hidden:,} more in .rows"] if hidden else []

    def __repr__(self) -> str:
        paragraphs = [
            "\n".join(self.headline),
            self._preview["text"].rstrip(),
            "\n".join(self._more() + self.footnotes),
        ]
        return "\n\n".join(filter(None, paragraphs))

    def _repr_html_(self) -> str:
        above = "".join(
            f'<p style="white-space: pre-wrap; margin: 0.3em 0">{escape(line)}</p>' for line in self.headline
        )
        below = "<br>".join(map(escape, self._more() + self.footnotes))
        tables = "".join(_html_table(**table) for table in self._preview["tables"])
        # The classes keep a notebook from taking the text between two dollar signs for mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{above}{tables}<p><small>{below}</small></p></div>'


def _html_table(title: str, columns: list[dict[str, Any]]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        styles = [
            f"text-align: {'left' if column['is_text'] else 'right'}; white-space: pre-wrap" for column in columns
        ]
        pairs = zip(styles, cells, strict=True)
        return "<tr>" + "".join(f'<{tag} style="{style}">{escape(cell)}</{tag}>' for style, cell in pairs) + "</tr>"

    head = line("th", [column["heading"] for column in columns])
    body = "".join(line("td", list(cells)) for cells in zip(*(column["cells"] for column in columns), strict=True))
    return f"<table><caption>{escape(title)}</caption><thead>{head}</thead><tbody>{body}</tbody></table>"


def _plain(kind: pyarrow.DataType) -> pyarrow.DataType:
    import pyarrow

    return kind.value_type if pyarrow.types.is_dictionary(kind) else kind


def _as_in_source(column: pyarrow.ChunkedArray, source: pyarrow.DataType) -> pyarrow.ChunkedArray:
    """The engine has one type for all numbers, keeps times in UTC, and takes text such as 2024-03-05 for a date."""
    import pyarrow
    from pyarrow import types

    if types.is_floating(source) and types.is_integer(column.type):
        return column.cast(pyarrow.float64(), safe=False)
    if types.is_uint64(source) and types.is_string(column.type):
        return column.cast(source)
    if types.is_timestamp(source) and types.is_timestamp(column.type):
        return column.cast(pyarrow.timestamp("us", source.tz))
    if str(source).endswith(("string", "string_view")) and (
        types.is_boolean(column.type) or types.is_date(column.type)
    ):
        return column.cast(pyarrow.string())
    if column.null_count == len(column) and (types.is_integer(source) or types.is_boolean(source)):
        return pyarrow.chunked_array(
            [pyarrow.nulls(len(column), source if types.is_boolean(source) else pyarrow.int64())]
        )
    return column
