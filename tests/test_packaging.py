"""Hindsea as users install it: outside the checkout, from a wheel and from a git URL."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

FOLDERS = ("analytics", "cli", "flows", "ingest", "models", "reports", "warehouse")


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def uv():
    return shutil.which("uv", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}") or pytest.skip(
        "uv is absent"
    )


@pytest.fixture(scope="module")
def source(repository, tmp_path_factory):
    """A repository of its own with the checkout's source, so that building leaves nothing in the checkout."""
    folder = tmp_path_factory.mktemp("source")
    for name in FOLDERS:
        shutil.copytree(repository / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(repository / name, folder)
    for words in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "source"],
    ):
        call("git", *words, cwd=folder)
    return folder


def installed(uv, what, folder):
    """A new environment with Hindsea in it, which borrows only the libraries from this one."""
    call(sys.executable, "-m", "venv", "--without-pip", folder)
    call(uv, "pip", "install", "--python", folder / "bin/python", "--no-deps", what)
    [packages] = folder.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return packages


def test_every_library_that_the_source_imports_is_declared(repository):
    def normalised(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((repository / "pyproject.toml").read_text())["project"]
    extras = [each for name, extra in project["optional-dependencies"].items() if name != "dev" for each in extra]
    declared = set(map(normalised, project["dependencies"] + extras))
    imported = set()
    for path in (path for name in FOLDERS for path in (repository / name).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    libraries, providers = imported - {*sys.stdlib_module_names, "hindsea"}, packages_distributions()
    assert {"numpy", "prefect"} <= libraries
    assert {name for name in libraries if not declared & set(map(normalised, providers.get(name, [name])))} == set()


@pytest.fixture(scope="module")
def wheel(uv, source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    call(uv, "build", "--wheel", "--python", sys.executable, "--out-dir", folder, source)
    [built] = folder.glob("*.whl")
    return built


@pytest.fixture(scope="module")
def demo(uv, wheel, tmp_path_factory):
    """The workspace of the demo as the wheel runs it, and what that printed."""
    folder = tmp_path_factory.mktemp("demo")
    installed(uv, wheel, folder / "wheel")
    return folder / "hindsea-demo", call(folder / "wheel/bin/hindsea", "demo", "--direct", cwd=folder)


def test_a_wheel_and_a_git_install_hold_every_file_and_the_demo_works_from_them(uv, source, wheel, demo, tmp_path):
    wanted = {
        f"hindsea/{path.relative_to(source).as_posix()}" for name in FOLDERS for path in (source / name).rglob("*.*")
    }
    assert {f"hindsea/{name}/py.typed" for name in FOLDERS} <= wanted
    from_git = installed(uv, f"git+{source.as_uri()}", tmp_path / "git")
    assert {path.relative_to(from_git).as_posix() for path in (from_git / "hindsea").rglob("*.*")} == wanted
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == wanted

    workspace, shown = demo
    assert shown.startswith("SIMULATED DATA")
    assert "Read 57 logs" in shown
    assert "simulated" in Path(shown.split("Report: ")[1].strip()).read_text().lower()

    query = """SELECT
        (SELECT count(*) FROM voyages WHERE declared AND NOT retrospective) AS predicted_before_departure,
        (SELECT count(*) FROM voyage_comparisons WHERE quantity IN ('roll', 'pitch') AND observed > 0) AS motions,
        (SELECT count(*) FROM voyage_comparisons WHERE quantity = 'seafastening_utilisation' AND calculated > 0) AS secured,
        (SELECT count(*) > 0 FROM rejects) AS mistyped"""
    assert (
        call(tmp_path / "git/bin/hindsea", "sql", "-w", workspace, "--format", "csv", query, cwd=tmp_path).split()[1]
        == "57,114,1,true"
    )


def test_the_queries_of_the_manual_each_find_something_in_the_demo(repository, demo, yard_at):
    manual = "".join(page.read_text(encoding="utf-8") for page in repository.glob("docs/how-to/*.md"))
    queries = re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)
    assert len(queries) > 5
    assert [query for query in queries if not yard_at(demo[0]).rows(query)] == []


def test_an_analyst_with_duckdb_1_2_reads_every_view(uv, cape, yard_at, tmp_path):
    old = subprocess.run(
        [
            uv,
            "pip",
            "install",
            "--python",
            sys.executable,
            "--only-binary",
            ":all:",
            "--target",
            tmp_path / "old",
            "duckdb==1.2.2",
        ],
        capture_output=True,
    )
    if old.returncode:
        pytest.skip("DuckDB 1.2 cannot be installed for this Python")
    yard = yard_at(cape)
    yard.log(sea_height_m={6: 13}, wind_speed_kn={6: 50})
    yard.run()
    script = """import duckdb
with duckdb.connect("warehouse.duckdb", read_only=True) as connection:
    print(duckdb.__version__, *(len(connection.view(name).fetchall()) for (name,) in connection.sql("SHOW TABLES").fetchall()))"""
    shown = call(sys.executable, "-c", script, cwd=cape, env=os.environ | {"PYTHONPATH": str(tmp_path / "old")})
    assert shown.split() == ["1.2.2", *(str(len(rows)) for rows in yard.views(but=()).values())]
