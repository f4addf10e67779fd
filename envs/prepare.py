"""Bring .venv up to date for `envs/run`, without ever losing an environment that works.

.venv is a link into .venvs/. A new environment is built beside the old, and the link moves once it is whole.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import uuid
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OLDEST_GLIBC = (2, 28)
SUPPORTED = "Linux on x86-64 or ARM64 with glibc 2.28 or later, and macOS on Apple silicon"


def main(stamp: str) -> None:
    link, store = ROOT / ".venv", ROOT / ".venvs"
    if os.name != "posix":
        sys.exit(f"envs/run works on {SUPPORTED}. On Windows, use WSL.")
    if os.pathsep in str(ROOT):
        sys.exit(f"Python cannot make an environment in {ROOT}, whose path has a colon. Move the folder.")
    import fcntl

    store.mkdir(exist_ok=True)
    with (store / "lock").open("w") as lock:
        with suppress(OSError):  # some cluster file systems have no locks
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                print("Waiting for another envs/run, which is building the environment.", flush=True)
                fcntl.flock(lock, fcntl.LOCK_EX)
        current = read_stamp(link)
        if current == stamp:
            return
        if current.rsplit(" ", 2)[0] == str(ROOT) and holds_the_lock(link):
            install_project(link.resolve(), stamp)
        else:
            check_platform()
            switch(link, build(store / uuid.uuid4().hex[:8], stamp))


def read_stamp(venv: Path) -> str:
    """Empty unless the environment is whole, and its Python is still there."""
    try:
        return (venv / "stamp").read_text().rstrip("\n") if (venv / "bin/python").exists() else ""
    except OSError:
        return ""


def check_platform() -> None:
    system, machine, (libc, version) = platform.system(), platform.machine(), platform.libc_ver()
    if (system, machine) == ("Darwin", "arm64"):
        return
    if (system, machine) == ("Darwin", "x86_64"):
        reason = "Numba has no build for Intel Macs. On Apple silicon, set PYTHON to an ARM Python"
    elif system != "Linux" or machine not in ("x86_64", "aarch64"):
        reason = f"This is {system} on {machine}"
    elif libc != "glibc" or tuple(map(int, version.split(".")[:2])) < OLDEST_GLIBC:
        reason = f"This Linux has {f'glibc {version}' if libc == 'glibc' else 'no glibc'}"
    else:
        return
    sys.exit(
        f"The locked environment is for {SUPPORTED}. {reason}.\n"
        "Elsewhere, try conda with envs/environment.yaml, or a Linux container."
    )


def pip_install(venv: Path, *arguments: str | Path, quiet: bool = False) -> str:
    command = [venv / "bin/python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    errors = subprocess.DEVNULL if quiet else None
    return subprocess.check_output([*command, "--no-deps", *arguments], stderr=errors, text=True)


def install_lock(venv: Path, *options: str, quiet: bool = False) -> str:
    lock = ROOT / "envs/requirements.lock"
    return pip_install(venv, *options, "--require-hashes", "--requirement", lock, quiet=quiet)


def holds_the_lock(venv: Path) -> bool:
    """Whether every locked version is installed already. This needs no network."""
    try:
        return not json.loads(install_lock(venv, "--no-index", "--dry-run", "--report=-", quiet=True))[
            "install"
        ]
    except (subprocess.CalledProcessError, OSError, ValueError):
        return False


def install_project(venv: Path, stamp: str) -> None:
    pip_install(venv, "--no-index", "--no-build-isolation", "--editable", ROOT)
    (venv / "stamp").write_text(stamp + "\n")


def build(venv: Path, stamp: str) -> Path:
    print(f"Building {ROOT / '.venv'} from the lock. This takes a minute or two, once.", flush=True)
    try:
        subprocess.run([sys.executable, "-m", "venv", venv], check=True)
        install_lock(venv)
        install_project(venv, stamp)
    except BaseException:
        shutil.rmtree(venv, ignore_errors=True)
        raise
    return venv


def switch(link: Path, venv: Path) -> None:
    """Keep the environment before, in which jobs may be running. Remove older ones, and what a kill left."""
    before = link.resolve()
    if link.exists() and not link.is_symlink():
        before = link.rename(venv.with_name(f"before-{venv.name}"))
    draft = venv.with_suffix(".link")
    draft.symlink_to(venv.relative_to(ROOT))
    draft.replace(link)
    for folder in venv.parent.iterdir():
        if folder.is_dir() and folder.resolve() not in (venv.resolve(), before):
            shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except KeyboardInterrupt:
        sys.exit(130)
    except (subprocess.CalledProcessError, OSError) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else "see above"
        kept = " The earlier one is untouched: its commands are in .venv/bin/." * bool(
            read_stamp(ROOT / ".venv")
        )
        sys.exit(f"envs/run could not prepare the environment ({cause}).{kept}")
