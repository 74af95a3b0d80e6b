"""The package as a user installs it, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.commands import ROOT, words


def wheel(tmp_path):
    # By way of the source distribution, which therefore has to be whole too.
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", ROOT]
    subprocess.run(build, check=True, capture_output=True)
    return str(next((tmp_path / "dist").glob("*.whl")))


def git_url(tmp_path):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_demo_runs_in_an_empty_folder_and_leaves_the_package_alone(tmp_path, source):
    site, folder = tmp_path / "site packages", tmp_path / "my folder"
    folder.mkdir()
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    subprocess.run([*install, "--target", site, source(tmp_path)], check=True, capture_output=True)

    def snapshot():
        return {path: path.stat().st_mtime_ns for path in site.rglob("*")}

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output(command, cwd=folder, env=environment, text=True)

    before = snapshot()
    assert str(site) in run(
        sys.executable, "-c", "from coimpact_py.bundle import ROOT; print(ROOT)"
    )
    output = words(run(site / "bin/coimpact", "demo", "--symbols", "60", "--days", "60"))
    assert "synthetic data" in output
    assert "Planted beside recovered" in output
    assert "XNONE" in run(site / "bin/coimpact", "query", "missing_bars")
    assert (folder / "coimpact.html").stat().st_size < 8e6
    assert snapshot() == before
