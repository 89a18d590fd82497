#!/usr/bin/env bash
# Install Hindsea's wheel into Windows Python, and run tests with that under Wine. `make test-windows` calls this.
# Usage: test_under_wine.sh FOLDER PYTEST_ARGUMENTS...   It needs micromamba, and Debian's packages for what is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(realpath --canonicalize-missing "$1")
shift
python=$folder/python
packages=$python/Lib/site-packages

if ! command -v wine >/dev/null || ! command -v ld >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends wine wine64 binutils >/dev/null
fi

rm -rf "$python" "$folder/dist"
micromamba create --quiet --yes --prefix "$python" -c conda-forge --platform win-64 python=3.11 ucrt vc14_runtime
rm -rf "$python/lib"  # a Linux layout, which Wine would confuse with Lib
"$UV" build --quiet --out-dir "$folder/dist"
"$UV" pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version 3.11 --target "$packages" \
  --constraint constraints.txt --requirements pyproject.toml pip psutil pypdf pytest

# Libraries written in Rust get random numbers from a DLL that Windows 10 has and Wine 8 lacks.
printf 'LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$folder/random.def"
ld -m i386pep --shared --entry 0 -o "$python/bcryptprimitives.dll" "$folder/random.def"

cat >"$packages/sitecustomize.py" <<'PYTHON'
"""Windows lets no ordinary user make a symbolic link. Wine pretends to make one."""
import os

def refuse(*arguments, **options):
    raise OSError(22, "A required privilege is not held by the client", None, 1314)

os.symlink = refuse
PYTHON

export WINEPREFIX=$folder/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=;ucrtbase=n,b"
export LC_ALL=C.UTF-8 OPENBLAS_NUM_THREADS=1

# Under Wine, Python starts only if its input and output are pipes.
windows_python() { true | wine "$python/python.exe" "$@" 2>&1 | cat; }

windows_python -m pip install --quiet --no-index --no-deps --no-warn-script-location "Z:$(echo "$folder"/dist/*.whl)"
windows_python -P -m pytest -p no:cacheprovider "$@"
