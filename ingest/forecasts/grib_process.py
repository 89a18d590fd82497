"""A script that reads GRIB with ecCodes: `python grib_process.py MEMORY_BYTES SECONDS`.

It has a process to itself because damage can crash the library, or keep it busy for ever. It imports nothing of
Hindsea's, so that it starts quickly. Each line of its input is a request in JSON, and is answered by one line.
"""

import base64
import contextlib
import faulthandler
import json
import os
import sys
from pathlib import Path
from typing import Any

_WHOLE_NUMBERS = (
    *("edition", "centre", "discipline", "parameterCategory", "parameterNumber", "productDefinitionTemplateNumber"),
    *("typeOfFirstFixedSurface", "level", "perturbationNumber", "offset", "totalLength", "numberOfDataPoints"),
    *("dataDate", "dataTime", "validityDate", "validityTime", "Ni", "Nj", "scanningMode"),
)
_CORNERS = [f"{axis}Of{end}GridPointInDegrees" for axis in ("latitude", "longitude") for end in ("First", "Last")]
_KEYS = dict.fromkeys(_WHOLE_NUMBERS, int) | dict.fromkeys(_CORNERS, float) | {"gridType": str}


def _headers(eccodes: Any, path: str, seconds: float) -> list[dict[str, Any]]:
    found = []
    with Path(path).open("rb") as stream:
        while (message := eccodes.codes_grib_new_from_file(stream)) is not None:
            faulthandler.dump_traceback_later(seconds, exit=True)
            defined = [key for key in _KEYS if eccodes.codes_is_defined(message, key)]
            found.append({key: eccodes.codes_get(message, key, _KEYS[key]) for key in defined})
            eccodes.codes_release(message)
    return found


def _values(eccodes: Any, path: str, offset: int, length: int, box: list[int]) -> str:
    """Those from one row and column up to another, as doubles in base 64. What the bitmap leaves out is NaN."""
    with Path(path).open("rb") as stream:
        stream.seek(offset)
        message = eccodes.codes_new_from_message(stream.read(length))
    try:
        eccodes.codes_set(message, "missingValue", 1e30)
        rows, columns, by_column = (eccodes.codes_get(message, key) for key in ("Nj", "Ni", "jPointsAreConsecutive"))
        values = eccodes.codes_get_values(message).reshape((rows, columns), order="F" if by_column else "C")
    finally:
        eccodes.codes_release(message)
    values = values[box[0] : box[1], box[2] : box[3]]
    values[values >= 1e30] = float("nan")
    return base64.b64encode(values.astype(float).tobytes()).decode()


def _main(memory_bytes: str, seconds: str) -> None:
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # the library's own messages
    try:
        import eccodes
    except Exception as error:
        print(json.dumps({"error": str(error)}), file=answers, flush=True)
        return
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (int(memory_bytes), int(memory_bytes)))
    print(json.dumps({"result": "ready"}), file=answers, flush=True)
    for line in sys.stdin:
        faulthandler.dump_traceback_later(float(seconds), exit=True)
        path, *message = json.loads(line)
        try:
            answer = {
                "result": _values(eccodes, path, *message) if message else _headers(eccodes, path, float(seconds))
            }
        except Exception as error:
            answer = {"error": str(error) or type(error).__name__}
        faulthandler.cancel_dump_traceback_later()
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    _main(*sys.argv[1:])
