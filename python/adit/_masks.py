"""Has the engine find the rows of a finding, since only it knows what a rule means for every type of value."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from adit._errors import AditError, AditWarning
from adit._request import Parameter, Verb

if TYPE_CHECKING:
    from adit._result import Result

# The options that say which columns a rule refers to.
_OF_COLUMNS = {"derive", "join", "on"}


class RowFinder:
    def __init__(self, call: Callable[[Verb, list[Parameter]], Result], verb: Verb, given: list[Parameter]) -> None:
        self._call = call
        self._stored_rules = [p for p in given if p.role == "argument" and verb.name == "apply"]
        self._where = [str(p.value) for p in given if p.name == "where"]
        self._others = [p for p in given if p.name in _OF_COLUMNS or p.role == "file option"]

    def __call__(self, found: Result, number: int, frame: Any) -> Any:
        """The positions of the rows."""
        with warnings.catch_warnings():
            for known in found.warnings:
                warnings.filterwarnings("ignore", re.escape(known), AditWarning)
            if self._stored_rules:
                # Those have a condition and columns of their own.
                mark = Parameter("mark", "option", False, True)
                marked = self._rows(Verb("apply", reads_files=True), [*self._stored_rules, mark], frame, self._where)
                return marked["row"].to_numpy()[marked[f"rule_{number + 1}"].to_numpy() == 1]
            export, conditions = Verb("export", reads_files=False), [found.arrow["rule"][number].as_py(), *self._where]
            if "population" in found.summary:
                try:
                    return self._rows(export, [], frame, [*conditions, found.summary["population"]])["row"].to_numpy()
                except AditError as error:
                    # New rows need not have the target.
                    if error.code != "UNKNOWN_COLUMN":
                        raise
            return self._rows(export, [], frame, conditions)["row"].to_numpy()

    def _rows(self, verb: Verb, first: list[Parameter], frame: Any, conditions: list[str]) -> Any:
        where = " and ".join(f"({condition})" for condition in conditions)
        parameters = [
            Parameter("SOURCE", "source", True, frame),
            Parameter("where", "option", False, where or None),
            Parameter("row-numbers", "option", False, True),
        ]
        return self._call(verb, first + parameters + self._others).arrow
