"""Times the Python package beside pysubgroup on one DataFrame. docs/benchmarks.md has the method."""

from __future__ import annotations

import argparse
import http.client
import json
import statistics
import sys
import time
import urllib.parse
import warnings
from collections.abc import Callable
from typing import Any

import numpy
import pandas

WIDTH, DEPTH = 20, 3
QUESTIONS = [("income", ">50K"), ("sex", "Female")]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def wracc(frame: pandas.DataFrame, question: tuple[str, str], mask: Any) -> float:
    hits = (frame[question[0]] == question[1]).to_numpy()
    return float(numpy.mean(mask) * (hits[numpy.asarray(mask)].mean() - hits.mean()))


def on_adit(frame: pandas.DataFrame, question: tuple[str, str]) -> tuple[float, float]:
    """The seconds, and the quality of the best rule as pandas counts it. The first call's time has the import."""

    def search() -> Any:
        import adit

        found = adit.rules(
            frame, target="=".join(question), raw=True, quality="wracc", width=WIDTH, depth=DEPTH, top=WIDTH
        )
        return found, found.rows

    seconds, (found, _) = timed(search)
    return seconds, wracc(frame, question, found.mask(0, frame))


def on_pysubgroup(frame: pandas.DataFrame, question: tuple[str, str]) -> tuple[float, float]:
    """The same for its beam search. Its import is not timed."""
    import pysubgroup

    def search() -> Any:
        selectors = pysubgroup.create_selectors(frame, ignore=[question[0]])
        task = pysubgroup.SubgroupDiscoveryTask(
            frame,
            pysubgroup.BinaryTarget(*question),
            selectors,
            result_set_size=WIDTH,
            depth=DEPTH,
            qf=pysubgroup.WRAccQF(),
        )
        return pysubgroup.BeamSearch(beam_width=WIDTH).execute(task)

    seconds, found = timed(search)
    return seconds, wracc(frame, question, found.results[0][1].covers(frame))


def as_categories(frame: pandas.DataFrame) -> pandas.DataFrame:
    return frame.astype(dict.fromkeys(frame.select_dtypes(exclude="number"), "category"))


def compare(label: str, frame: pandas.DataFrame, question: tuple[str, str], forms: list[pandas.DataFrame]) -> None:
    """pysubgroup gets the fastest of these forms of the frame."""
    if not (frame[question[0]] == question[1]).any():
        sys.exit(f"no row has {question[0]} = {question[1]}")
    seconds, quality = on_adit(frame, question)
    peer_seconds, peer_quality = min(on_pysubgroup(form, question) for form in forms)
    print(
        f"{label}: adit {seconds:.3f} s, pysubgroup {peer_seconds:.3f} s, ratio {peer_seconds / seconds:.1f};", end=" "
    )
    print(f"best wracc {quality:.5f} against {peer_quality:.5f}", flush=True)
    if quality < peer_quality - 1e-9:
        sys.exit("adit's best rule is worse than pysubgroup's")


def overhead(label: str, frame: pandas.DataFrame) -> None:
    """A small question through the package, against the same as a bare request to the engine."""
    import adit

    address = urllib.parse.urlsplit(adit.open(frame, browser=False).url)
    place = dict(urllib.parse.parse_qsl(address.fragment))
    connection = http.client.HTTPConnection(address.netloc)
    body = json.dumps({"source": place["table"], "target": "income=>50K", "columns": "sex,race"})

    def directly() -> Any:
        connection.request("POST", "/api/rules", body, {"Authorization": f"Bearer {place['token']}"})
        return json.load(connection.getresponse())["rows"]

    def through_package() -> Any:
        return adit.rules(frame, target="income=>50K", columns="sex,race").rows

    if [row["rule"] for row in directly()] != list(through_package()["rule"]):
        sys.exit("the package and the engine disagree")
    turns = [(timed(through_package)[0], timed(directly)[0]) for _ in range(31)]
    package, bare = (1000 * statistics.median(times) for times in zip(*turns, strict=True))
    print(f"{label}: package {package:.1f} ms, bare request {bare:.1f} ms, {package - bare:.1f} ms more")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("census", help="the UCI Adult table as CSV")
    adult = pandas.read_csv(parser.parse_args().census, skipinitialspace=True)
    warnings.simplefilter("ignore")
    million = adult.sample(1_000_000, replace=True, random_state=1, ignore_index=True)
    compare("adult, the first call", adult, QUESTIONS[0], [adult, as_categories(adult)])
    compare("adult, a second question", adult, QUESTIONS[1], [adult, as_categories(adult)])
    # A million rows take pysubgroup minutes in each form, so it gets only one.
    compare("a million rows, a new frame", million, QUESTIONS[0], [as_categories(million)])
    overhead("a small question on adult", adult)
    overhead("a small question on a million rows", million)


if __name__ == "__main__":
    main()
