"""The `sigmoidnet` command. It imports nothing heavy until there is work to do."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from sigmoidnet.cli.options import Layout, Options, as_flag, in_terms_of_flags
from sigmoidnet.cli.parser import make_parser
from sigmoidnet.cli.reproduce import avoid_read_only_home, snakemake_arguments
from sigmoidnet.cli.startup import hasten
from sigmoidnet.cli.terminal import Interrupts, Terminal, forgiving_streams, show

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if arguments is None and sys.argv[1:2] != ["reproduce"]:
        hasten()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    with forgiving_streams(), Interrupts() as interrupts:
        try:
            if arguments[:1] == ["reproduce"] and not {"-h", "--help"} & set(arguments):
                # Snakemake runs in this interpreter, and so do its jobs: the environment need not be activated.
                from snakemake.cli import main as snakemake

                avoid_read_only_home()
                snakemake(snakemake_arguments(arguments[1:]))
            else:
                given = make_parser().parse_args(arguments or ["--help"])
                {"fit": _fit, "forecast": _forecast, "simulate": _simulate}[given.command](given)
        except SystemExit as stop:  # from argparse or Snakemake, which have said why
            return int(stop.code or 0)
        except BaseException as error:
            if interrupts.signal:  # compiled code and imports turn an interrupt into other errors
                return interrupts.report()
            if not isinstance(error, ValueError | OSError | MemoryError):
                raise
            show(f"sigmoidnet: error: {_message(error)}", sys.stderr)
            return BAD_INPUT
    return 0


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "There is not enough memory. Use fewer nodes, or a larger machine."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return in_terms_of_flags(str(error))


def _fit(given: Namespace) -> None:
    options = Options(**_values(given, Options))
    options.check(as_flag)
    with Terminal(n_stages=4) as terminal:
        from sigmoidnet.cli.fitting import fit_files

        fit_files(given.files, given.output, options, terminal, threads=given.threads)


def _forecast(given: Namespace) -> None:
    if given.seed is not None and given.interval is None:
        raise ValueError("--seed has no effect without --interval. Leave it out.")
    with Terminal(n_stages=3) as terminal:
        from sigmoidnet.cli.forecasting import forecast_file

        layout = Layout(**_values(given, Layout))
        settings = {"horizon": given.horizon, "interval": given.interval, "seed": given.seed or 0}
        forecast_file(given.model, given.file, given.output, layout, terminal, **settings)


def _simulate(given: Namespace) -> None:
    with Terminal(n_stages=2) as terminal:
        from sigmoidnet.cli.simulating import simulate_files

        simulate_files(given.output, given.nodes, given.steps, given.seed, terminal)


def _values(given: Namespace, kind: type[Layout]) -> dict[str, Any]:
    return {field.name: getattr(given, field.name) for field in fields(kind)}
