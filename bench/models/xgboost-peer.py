"""Trains XGBoost on the matrix that bench/models.ts wrote, on one core, and prints its time and precision."""
import json
import sys
import time
from pathlib import Path

import numpy as np
import xgboost
from sklearn.metrics import average_precision_score

folder = Path(sys.argv[1])
setup = json.loads(sys.argv[2])


def load(name):
    fraud = np.fromfile(folder / f"{name}.labels", dtype=np.uint8)
    return np.fromfile(folder / f"{name}.values", dtype=np.float32).reshape(len(fraud), -1), fraud


values, fraud = load("train")
parameters = {
    "objective": "binary:logistic",
    "tree_method": "hist",
    "nthread": 1,
    "max_bin": setup["bins"],
    "max_depth": setup["maxDepth"],
    "eta": setup["rate"],
    "lambda": setup["ridge"],
    "min_child_weight": setup["minCurvature"],
    "colsample_bytree": setup["featureShare"],
    "monotone_constraints": tuple(setup["rising"]),
}
started = time.perf_counter()
matrix = xgboost.QuantileDMatrix(values, fraud, max_bin=setup["bins"], nthread=1)
model = xgboost.train(parameters, matrix, setup["rounds"])
ms = 1000 * (time.perf_counter() - started)

values, fraud = load("test")
precision = average_precision_score(fraud, model.inplace_predict(values))
print(json.dumps({"version": xgboost.__version__, "ms": ms, "averagePrecision": precision}))
