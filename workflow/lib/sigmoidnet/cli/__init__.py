"""The `sigmoidnet` command. It imports nothing heavy until there is work to do."""

import sys
from collections.abc import Sequence

from sigmoidnet.cli.commands import run
from sigmoidnet.cli.interrupts import Interrupts
from sigmoidnet.cli.options import in_terms_of_flags
from sigmoidnet.cli.parser import make_parser
from sigmoidnet.cli.reproduce import reproduce
from sigmoidnet.cli.terminal import forgiving_streams, show

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    with forgiving_streams(), Interrupts() as interrupts:
        try:
            if arguments[:1] == ["reproduce"] and not {"-h", "--help"} & set(arguments):
                reproduce(arguments[1:])
            else:
                run(make_parser().parse_args(arguments or ["--help"]))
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
