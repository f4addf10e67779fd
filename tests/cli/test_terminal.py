import io
import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from sigmoidnet.cli import main
from sigmoidnet.cli.options import FILES


@pytest.mark.parametrize("name", ["fit", "forecast", "simulate", "reproduce"])
def test_help_has_an_example(command, name):
    assert name in command().out
    assert f"\n  sigmoidnet {name} " in command(name, "--help").out


def test_version(command):
    assert command("--version").out == f"sigmoidnet {version('sigmoidnet')}\n"


def test_help_imports_nothing_heavy():
    code = "import sys; from sigmoidnet.cli import main; main(['fit', '-h']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()[-1].split()
    assert "argparse" in loaded
    assert not {"numpy", "snakemake", "tqdm"} & set(loaded)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_narrow_encoding(tmp_path, series, monkeypatch, encoding):
    series.assign(**{"α→": 1.0}).to_csv(tmp_path / "x.csv")
    screen = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", screen)
    monkeypatch.setattr(sys, "stderr", screen)
    assert main(["fit", str(tmp_path / "x.csv"), "-o", str(tmp_path / "β")]) == 0
    assert rb"\u03b1->" in screen.buffer.getvalue()
    assert rb"\u03b2" in screen.buffer.getvalue()


def test_a_closed_pipe_does_not_lose_the_results(program, example, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [*program, "fit", example, "--method", "tsni", "-o", tmp_path]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert {path.name for path in tmp_path.iterdir()} == set(FILES)


def test_a_terminal_gets_progress(command, example, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = command("fit", example, "-o", "out").err
    assert "1/4" in err
    assert "the first run also compiles" in err


def test_an_interrupt_that_python_swallows_still_stops_the_run():
    code = """
import signal
from sigmoidnet.cli.terminal import Interrupts
class Callback:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)
with Interrupts():
    Callback()
    print("went on")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (143, "")
    assert "Traceback" not in done.stderr
