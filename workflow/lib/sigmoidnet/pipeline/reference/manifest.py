"""What a run was made from, and how two runs' origins differ. Nothing in it depends on where the files lay."""

import hashlib
import platform
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_info

import sigmoidnet
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.pipeline.config import portable

_PACKAGES = ("matplotlib", "nilearn", "numba", "pandas", "scikit-learn", "scipy", "snakemake", "tigramite")
_SEED_RULE = (
    "A seed is the first four bytes, big-endian, of the SHA-256 of STREAM/REPLICATE, such as Ex.1/1 for "
    "the first network of Ex.1 and Ex.1/fit/1 for its fit. In the inferred setting its stream is Ex.1+inferred. "
    "Those of the assumed setting's networks are listed."
)


def describe_run(config: Mapping[str, Any], root: Path, inputs: Mapping[str, str]) -> dict[str, Any]:
    """`inputs` maps portable names to paths."""
    networks = {
        example: [replicate_seed(example, k) for k in range(1, config[experiment]["replicates"] + 1)]
        for experiment in ("topology", "forecast")
        for example, entry in config[experiment]["examples"].items()
        if entry
    }
    return {
        "config": portable(config),
        "seeds": {"rule": _SEED_RULE, "networks": networks},
        "versions": _versions(),
        "code": _code_hash(root),
        "inputs": {name: _sha256(Path(path)) for name, path in inputs.items()},
    }


def changes(reference: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
    """How a run's origins differ from the reference's. Any of these may be why a result moved."""
    if now["code"] != reference["code"]:
        yield "the code"
    for name, checksum in now["inputs"].items():
        if checksum not in reference["inputs"].values():
            yield f"the input {name}"
    for name, version in now["versions"].items():
        if version != (was := reference["versions"].get(name)):
            yield f"{name} ({version}, was {was})"


def _versions() -> dict[str, str]:
    blas = {
        " ".join(str(pool[key]) for key in ("internal_api", "version", "architecture") if pool.get(key))
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    versions = {
        "sigmoidnet": sigmoidnet.__version__,
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "numpy": np.__version__,
        "blas": ", ".join(sorted(blas)),
    }
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):  # tigramite is optional
            versions[package] = metadata.version(package)
    return versions


def _code_hash(root: Path) -> str:
    library = Path(sigmoidnet.__file__).parent
    files = {path.relative_to(library.parent): path for path in library.rglob("*.py")}
    for pattern in (
        "workflow/Snakefile",
        "workflow/rules/*.smk",
        "workflow/scripts/*.py",
        "workflow/peers/*.py",
    ):
        files |= {path.relative_to(root): path for path in root.glob(pattern)}
    listing = sorted(f"{name.as_posix()} {_sha256(path)}\n" for name, path in files.items())
    return hashlib.sha256("".join(listing).encode()).hexdigest()


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
