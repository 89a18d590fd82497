"""Names for the arrays that the science takes and returns."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Times = NDArray[np.datetime64]


def distinct_rows(*columns: np.ndarray) -> tuple[Ints, Ints]:
    """One row of each kind, and each row's kind. NaN is a value like any other."""
    kind = np.zeros(len(columns[0]), dtype=np.int64)
    for values in columns:
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        kind = pd.factorize(kind * len(distinct) + codes)[0]
    example = np.zeros(kind.max(initial=-1) + 1, dtype=np.int64)
    example[kind] = np.arange(len(kind))
    return example, kind
