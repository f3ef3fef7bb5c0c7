"""Grows XGBoost's tree for `bench/run served`: one for each line "grow", and any other line asks for its accuracy."""

from __future__ import annotations

import sys

import pandas
import xgboost


def main(file: str, threads: str) -> None:
    frame = pandas.read_csv(file)
    labels = (frame.pop("class") == "A").to_numpy()
    features = frame.to_numpy("float32")
    binned = xgboost.QuantileDMatrix(features, labels, nthread=int(threads))
    settings = {"tree_method": "hist", "max_depth": 10, "eta": 1, "reg_lambda": 0, "min_child_weight": 0}
    booster = xgboost.Booster()
    for line in sys.stdin:
        if line.strip() == "grow":
            booster = xgboost.train({**settings, "nthread": int(threads)}, binned, 1)
            print("grown", flush=True)
        else:
            print(((booster.inplace_predict(features) > 0.5) == labels).mean(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
