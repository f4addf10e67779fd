"""envs/run, in a small project of its own whose Python has a stand-in for pip, and the declared dependencies."""

import importlib.util
import os
import platform
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml

# Makes real environments, but without pip, which takes seconds to install.
SITECUSTOMIZE = """
import sys
if sys.orig_argv[1:3] == ["-m", "venv"]:
    import venv
    venv.EnvBuilder._setup_pip = lambda *_: None
"""
PIP = """
import json, os, pathlib, sys, time
installed = pathlib.Path(sys.prefix, "installed")
if "--requirement" in sys.argv:
    wanted = pathlib.Path(sys.argv[-1]).read_text().partition("#")[0]
    if "--dry-run" in sys.argv:
        print(json.dumps({"install": [] if installed.read_text() == wanted else [wanted]}))
    elif os.environ.get("OFFLINE"):
        sys.exit("No network.")
    else:
        time.sleep(float(os.environ.get("SLOW", 0)))
        installed.write_text(wanted)
"""


class Project:
    def __init__(self, repository, folder):
        self.root, self.tools = folder / "my project", folder / "tools"
        shutil.copytree(repository / "envs", self.root / "envs")
        self.tools.mkdir()
        (self.tools / "sitecustomize.py").write_text(SITECUSTOMIZE)
        (self.tools / "pip.py").write_text(PIP)
        self.write("pyproject.toml", "")
        self.write("envs/requirements.lock", "a==1")

    def write(self, name, text):
        (self.root / name).write_text(text)

    def start(self, **variables):
        variables |= {"PYTHON": sys.executable, "PYTHONPATH": str(self.tools)}
        command = [self.root / "envs/run", "sh", "-c", 'cat "$VIRTUAL_ENV/installed"']
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, env=os.environ | variables, text=True, **pipes)

    def run(self, **variables):
        """What is installed, and the messages."""
        return self.start(**variables).communicate()

    def environments(self):
        return sorted(path.read_text() for path in self.root.glob(".venvs/*/installed"))


@pytest.fixture
def project(repository, tmp_path):
    return Project(repository, tmp_path)


def test_an_edit_that_changes_no_version_needs_no_network(project):
    assert project.run()[0] == "a==1"
    project.write("pyproject.toml", "# a comment")
    project.write("envs/requirements.lock", "a==1# a comment")
    assert project.run(OFFLINE="1") == ("a==1", "")


def test_a_failed_build_leaves_the_environment_before_it(project):
    project.run()
    project.write("envs/requirements.lock", "a==2")
    failed = project.start(OFFLINE="1")
    assert "The earlier one is untouched" in failed.communicate()[1]
    assert (failed.returncode, project.environments()) == (1, ["a==1"])
    assert (project.root / ".venv/installed").read_text() == "a==1"
    assert project.run()[0] == "a==2"
    project.write("envs/requirements.lock", "a==3")
    assert (project.run()[0], project.environments()) == ("a==3", ["a==2", "a==3"])


def test_calls_at_once_share_one_build(project):
    results = [call.communicate() for call in [project.start(SLOW="0.5") for _ in range(3)]]
    assert [installed for installed, _ in results] == ["a==1"] * 3
    assert sum("Building" in messages for _, messages in results) == 1


def test_an_environment_from_an_earlier_release_is_used_and_then_replaced(project):
    project.run()
    link = project.root / ".venv"
    folder = link.resolve()
    link.unlink()
    folder.rename(link)
    project.write("pyproject.toml", "# a comment")
    assert project.run(OFFLINE="1") == ("a==1", "")
    project.write("envs/requirements.lock", "a==2")
    assert (project.run()[0], project.environments()) == ("a==2", ["a==1", "a==2"])


@pytest.mark.parametrize(
    ("system", "machine", "libc", "reason"),
    [
        ("Darwin", "x86_64", ("", ""), "no build for Intel Macs"),
        ("Linux", "ppc64le", ("glibc", "2.34"), "Linux on ppc64le"),
        ("Linux", "x86_64", ("glibc", "2.17"), "has glibc 2.17"),
        ("Linux", "x86_64", ("", ""), "has no glibc"),
    ],
)
def test_another_platform_is_told_before_any_download(project, monkeypatch, system, machine, libc, reason):
    spec = importlib.util.spec_from_file_location("prepare", project.root / "envs/prepare.py")
    spec.loader.exec_module(prepare := importlib.util.module_from_spec(spec))
    for name, value in {"system": system, "machine": machine, "libc_ver": libc}.items():
        monkeypatch.setattr(platform, name, lambda value=value: value)
    with pytest.raises(SystemExit, match=f"(?s){reason}.*conda"):
        prepare.main("a stamp")
    assert project.environments() == []


def test_conda_and_pip_declare_the_same_minimums(repository):
    declared = tomllib.loads((repository / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    *conda, pip = yaml.safe_load((repository / "envs/environment.yaml").read_text())["dependencies"]
    assert {*conda, *pip["pip"]} - {"python>=3.11", "pip"} == set(declared)
