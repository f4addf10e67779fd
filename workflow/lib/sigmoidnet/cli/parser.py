"""The flags and their help. Each flag is a promise to users' scripts."""

import csv
import math
import os
from argparse import (
    Action,
    ArgumentError,
    ArgumentParser,
    ArgumentTypeError,
    BooleanOptionalAction,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from sigmoidnet import __version__
from sigmoidnet.cli.options import USABLE

MAIN = """Learn who drives whom in a network from short, noisy time series.

examples:
  sigmoidnet simulate --nodes 10 --steps 200 -o demo
  sigmoidnet fit demo/simulated_series.csv -o network
  sigmoidnet forecast network/model.npz demo/simulated_series.csv \\
      --horizon 10 -o forecast.tsv

`sigmoidnet COMMAND --help` explains a command."""

FIT = """Learn a network, and write edges.tsv, network.graphml, model.npz and
report.html. The first run after installing also compiles the solvers.

examples:
  sigmoidnet fit expression.csv -o network
  sigmoidnet fit counts.tsv --samples samples.csv --where genotype=wt -o network
  sigmoidnet fit sub-*_bold.nii.gz --atlas dseg.nii.gz --labels dseg.tsv -o group
  sigmoidnet fit genes.xlsx --regulators factors.txt --fdr 0.05 -o network
  sigmoidnet fit combined.txt --columns 'alpha*' --nodes genes.txt -o network"""

FORECAST = """Forecast from the last time point of each run in FILE. Nodes are matched to
the model's by name. Read FILE with the same flags as for the fit.

examples:
  sigmoidnet forecast network/model.npz new.csv --horizon 10 -o forecast.tsv
  sigmoidnet forecast network/model.npz new.csv --horizon 10 --interval 0.9 \\
      -o forecast.csv"""

SIMULATE = """Simulate a random sigmoidal network, and write simulated_series.csv,
simulated_true_edges.tsv and simulated_true_model.npz.

example:
  sigmoidnet simulate --nodes 10 --steps 200 -o demo"""

REPRODUCE = """Make the paper's figures and tables, under results/ in the current folder.
Every argument but --quick goes to Snakemake; see `snakemake --help`.

examples:
  sigmoidnet reproduce --cores 2
  sigmoidnet reproduce --cores 2 --quick
  sigmoidnet reproduce yeast --cores 1
  sigmoidnet reproduce datasets --cores 2 --configfile my_data.yaml"""


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation would stop working as soon as a new flag began with it.
        super().__init__(**settings, allow_abbrev=False, formatter_class=RawDescriptionHelpFormatter)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"sigmoidnet: error: {message}. See `{self.prog} --help`.\n")


class _Where(Action):
    def __call__(self, parser: Any, namespace: Any, text: Any, option_string: str | None = None) -> None:
        column, _, listed = text.partition("=")
        values = [value.strip() for value in next(csv.reader([listed]), []) if value.strip()]
        if not column.strip() or not values:
            raise ArgumentError(self, f"must be a column and its values, such as genotype=wt, not {text!r}")
        namespace.where = namespace.where or {}
        namespace.where.setdefault(column.strip(), []).extend(values)


def make_parser() -> ArgumentParser:
    parser = _Parser(prog="sigmoidnet", description=MAIN)
    parser.add_argument("--version", action="version", version=f"sigmoidnet {__version__}")
    add = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True).add_parser
    _fit(add("fit", help="learn a network from your files", description=FIT))
    _forecast(add("forecast", help="continue a series with a fitted model", description=FORECAST))
    _simulate(add("simulate", help="make a series from a known network", description=SIMULATE))
    reproduce = add("reproduce", help="run the paper's workflow", description=REPRODUCE)
    reproduce.usage = "%(prog)s [--quick] [snakemake's arguments]"
    reproduce.add_argument("--quick", action="store_true", help="small problems only, under results/quick/")
    return parser


def _fit(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE... -o DIR [options]"
    add = parser.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="+",
        help="text, Excel, Parquet, .h5ad, .npy, .mat, .1D, NIfTI or CIFTI, of the same nodes",
    )
    add("-o", "--output", metavar="DIR", type=Path, required=True, help="the folder for the results")
    add = parser.add_argument_group("fitting").add_argument
    add("--method", choices=USABLE, default="auto", help="auto, the default, is SigmoidNet")
    add("--edges", metavar="M", type=_whole(0), help="select M edges (s3: at most M; not for sigspar)")
    add("--fdr", metavar="Q", type=_share, help="the expected share of false edges (auto only; default 0.1)")
    add("--regulators", metavar="FILE", help="a list of the only nodes that may be sources")
    add(
        "--prior", metavar="FILE", help="known edges: source, target and, optionally, probability (auto only)"
    )
    add("--inputs", metavar="LIST", type=_list, help="nodes set from outside, such as a dose (auto only)")
    add("--transform", choices=["auto", "none", "log"], help="whether to model logarithms (auto only)")
    add(
        "--replicates",
        choices=["auto", "shared", "separate"],
        help="shared: the runs measure one trajectory (auto only)",
    )
    add(
        "--bold",
        action=BooleanOptionalAction,
        help="fit fMRI, with each run a subject (default for scans and .1D)",
    )
    add("--allow-unstable", action="store_true", help="let the model oscillate, switch or grow (auto only)")
    add("--seed", metavar="N", type=_whole(0), help="for random numbers (auto and rns only; default 0)")
    add("--threads", metavar="N", type=_whole(1), help="use at most N threads (default: all cores)")
    _layout(parser)


def _forecast(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s MODEL FILE --horizon H -o FILE [options]"
    add = parser.add_argument
    add("model", metavar="MODEL", type=Path, help="a model.npz")
    add("file", metavar="FILE", help="the series to continue")
    add("--horizon", metavar="H", type=_whole(1), required=True, help="the number of time steps ahead")
    add("-o", "--output", metavar="FILE", type=Path, required=True, help="a .tsv, .txt or .csv file")
    add("--interval", metavar="P", type=_share, help="add bounds that hold this share of simulated paths")
    add("--seed", metavar="N", type=_whole(0), help="for those paths (default 0)")
    _layout(parser)


def _simulate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--nodes", metavar="N", type=_whole(2), required=True, help="the number of nodes")
    add("--steps", metavar="T", type=_whole(5), required=True, help="the number of time points")
    add("-o", "--output", metavar="DIR", type=Path, required=True, help="the folder for the files")
    add("--seed", metavar="N", type=_whole(0), default=0, help="for the network and its noise (default 0)")


def _layout(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading (needed only when a file does not make it plain)").add_argument
    add("--samples", metavar="FILE", help="a sample sheet: each sample's name, time and replicate")
    add("--where", metavar="COLUMN=A[,B]", action=_Where, help="only these samples or rows; may be repeated")
    add("--duplicates", choices=["refuse", "mean"], help="what to do with nodes of one name (default refuse)")
    add(
        "--normalise",
        choices=["auto", "depth", "none"],
        help="correct counts for sequencing depth (default auto)",
    )
    add("--dt", metavar="X", type=_positive, help="the time between points, for a file without times")
    add("--orientation", choices=["nodes-in-columns", "nodes-in-rows"], help="which way the table runs")
    add("--date-order", choices=["day-first", "month-first"], help="how to read a date such as 03/04/2024")
    add("--time-column", metavar="NAME", help="the column of times")
    add("--run-column", metavar="NAME", help="the column that tells runs apart")
    add("--columns", metavar="LIST", type=_list, help="only these columns: names or patterns, as in 'a,b*'")
    add(
        "--nodes", metavar="FILE|LIST", type=_file_or_list, help="only these nodes: a file of names, or A,B,C"
    )
    add("--sheet", metavar="NAME", help="one sheet of a workbook")
    add("--variable", metavar="NAME", help="one variable of a .mat file, or a layer of an .h5ad")
    add = parser.add_argument_group("brain scans").add_argument
    add("--atlas", metavar="FILE", help="a label image: the regions of 4D images, and their places")
    add("--confounds", metavar="FILE", nargs="+", help="a table for each scan, such as fMRIPrep's")
    add("--labels", metavar="FILE", help="names for numbered regions, such as dseg.tsv")


def _checked(
    convert: Callable[[str], Any], valid: Callable[[Any], bool], wanted: str
) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            if valid(value := convert(text)):
                return value
        except ValueError:
            pass
        raise ArgumentTypeError(f"must be {wanted}, not {text!r}")

    return parse


def _whole(low: int) -> Callable[[str], int]:
    return _checked(int, lambda value: value >= low, f"a whole number of at least {low}")


_share = _checked(float, lambda value: 0 < value < 1, "a number between 0 and 1")
_positive = _checked(float, lambda value: 0 < value < math.inf, "a number above 0")
_list = _checked(lambda text: list(filter(None, map(str.strip, text.split(",")))), bool, "a list such as A,B")


def _file_or_list(text: str) -> str | list[str]:
    """One node is no network, so text without a comma must be a file."""
    return text if os.path.isfile(text) or "," not in text else _list(text)
