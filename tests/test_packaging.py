"""Build the wheel, and use it away from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
FOLDERS = {"rwd2": "rwd2", "cli": "rwd2/cli", "db": "rwd2/db", "migrations": "rwd2/migrations"}


def test_the_wheel_holds_every_file_and_searches_on_its_own(tmp_path):
    source, site, empty = tmp_path / "source", tmp_path / "site", tmp_path / "empty"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    expected = {
        f"{name}/{file.relative_to(source / folder)}"
        for folder, name in FOLDERS.items()
        for file in (source / folder).rglob("*")
        if file.is_file()
    }
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, capture_output=True, check=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected
        wheel.extractall(site)

    # -S keeps out the editable install, and the path brings back the dependencies.
    empty.mkdir()
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}
    for command in ("init-db --max-vertices 10", "work", "sql --example counts", "export vertex-minors"):
        arguments = [sys.executable, "-S", "-m", "rwd2.cli", *command.split()]
        done = subprocess.run(arguments, cwd=empty, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    assert len(done.stdout.split()) == 25
