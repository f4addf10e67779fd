import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml


@dataclass
class Checkout:
    """A copy of the workflow and the library that tests may edit.

    It runs from another directory, and both its path and Python's have a space.
    """

    root: Path
    directory: Path

    @property
    def python(self):
        return self.root / "an environment" / Path(sys.executable).relative_to(sys.prefix)

    def command(self, *arguments, **config):
        overrides = self.root / "overrides.yaml"
        overrides.write_text(yaml.safe_dump(config))
        environment = {**os.environ, "PYTHONPATH": str(self.root / "workflow/lib"), "SIGMOIDNET_DATA": ""}
        command = [self.python, "-m", "snakemake", *arguments, "--snakefile", self.root / "Snakefile"]
        command += ["--directory", self.directory, "--configfile", self.root / "config/quick.yaml", overrides]
        return command, environment

    def snakemake(self, *arguments, check=True, **config):
        command, environment = self.command(*arguments, **config)
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        output = done.stdout + done.stderr
        assert (done.returncode == 0) == check, output
        return output

    def pending(self, **config):
        """The number of jobs that each rule would run."""
        output = self.snakemake("--dry-run", "--cores=1", **config)
        return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE)}


def _copy(repository, tmp_path_factory):
    root = tmp_path_factory.mktemp("a checkout")
    for folder in ("config", "envs", "profiles", "workflow"):
        shutil.copytree(repository / folder, root / folder)
    shutil.copy(repository / "Snakefile", root)
    (root / "an environment").symlink_to(sys.prefix)
    return Checkout(root, tmp_path_factory.mktemp("elsewhere"))


@pytest.fixture(scope="session")
def checkout(repository, tmp_path_factory):
    return _copy(repository, tmp_path_factory)


@pytest.fixture
def fresh(repository, tmp_path_factory):
    """A checkout for one test alone."""
    return _copy(repository, tmp_path_factory)


@pytest.fixture(scope="session")
def quick(checkout):
    """The results folder of one quick run on two cores."""
    (checkout.directory / "quick.log").write_text(checkout.snakemake("--cores=2"))
    return checkout.directory / "results/quick"
