"""Names for the arrays that the science takes and returns."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Times = NDArray[np.datetime64]

_MOST_CODES = 2**62


def distinct_rows(*columns: np.ndarray) -> tuple[Ints, Ints]:
    """One row of each kind, and each row's kind. NaN is a value like any other."""
    kind, count = np.zeros(len(columns[0]), dtype=np.int64), 1
    for values in map(np.asarray, columns):
        if (values == values[:1]).all():
            continue
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        if count * len(distinct) > _MOST_CODES:
            kind, count = pd.factorize(kind)[0], len(kind)
        kind, count = kind * len(distinct) + codes, count * len(distinct)
    kind = pd.factorize(kind)[0]
    example = np.zeros(kind.max(initial=-1) + 1, dtype=np.int64)
    example[kind] = np.arange(len(kind))
    return example, kind
