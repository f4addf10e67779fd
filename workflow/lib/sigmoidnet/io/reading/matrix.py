"""Corrections to the matrix of any format: sequencing depth, nodes named twice, and what is no node."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.names import check_names
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.runs import groups
from sigmoidnet.io.reading.tables.numerals import any_number, is_gap

# A change that a whole genome shares is depth. In a panel it may be the signal, unless it jumps about in time.
GENOME, PANEL, FEWEST_RATIOS = 500, 10, 30
JUMPY = 0.4  # half the mean squared step, over the variance: 1 for independent values, and 0 for a trend
LEAST_DEPTH_RATIO = 1.1  # of the deepest sample to the shallowest
CLEARLY = 2.0  # times the spread that chance gives to the estimated depths
_TALLY = re.compile(  # what HTSeq and STAR add to the genes
    r"__(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)|N_(unmapped|multimapping|noFeature|ambiguous)"
)


def are_counts(values: Floats) -> bool:
    return all((np.isnan(row) | ((row >= 0) & (row == np.floor(row)))).all() for row in values)


def normalise_depth(experiments: list[Experiment], options: ReadOptions, log: Log) -> None:
    """Divide raw counts by each sample's depth. All files share one scale, and all their nodes count."""
    asked, source = options.normalise == "depth", experiments[0].source
    likely = all(are_counts(each.values) and not each.n_unnamed for each in experiments)
    if options.normalise == "none" or not (asked or likely):
        return
    libraries = [_library(each) for each in experiments]
    if any(each.nodes != experiments[0].nodes for each in experiments):
        order = [
            np.argsort(each.nodes, kind="stable") if not each.whole else slice(None) for each in experiments
        ]
        libraries = [library[:, own] for library, own in zip(libraries, order, strict=True)]
    if len({library.shape[1] for library in libraries}) > 1:
        for each in experiments:
            normalise_depth([each], options, log)
        return
    counts, assay = np.concatenate(libraries), all(each.assay for each in experiments)
    if asked and (counts < 0).any():
        raise ValueError(f"{source} holds negative values, so they are no counts. Leave out --normalise.")
    totals = np.nansum(counts, axis=1)
    filled = totals > 0
    if not filled.any() or not (
        asked or (are_counts(counts) and totals.max() > LEAST_DEPTH_RATIO * totals[filled].min())
    ):
        return
    depths = np.ones(len(counts))
    depths[filled], method, clear = _depths(counts[filled])
    spread = f"totals run from {totals[filled].min():,.0f} to {totals.max():,.0f}"
    shares = np.split(depths, np.cumsum([len(library) for library in libraries])[:-1])
    panel = assay and counts.shape[1] >= PANEL and clear and _jumps(experiments, shares)
    if not (asked or panel or (clear and counts.shape[1] >= GENOME)):
        if assay or (clear and counts.shape[1] >= FEWEST_RATIOS):
            (log.warn if clear else log.note)(
                f"{source}: the values look like counts, whose {spread}. These nodes do not show that depth is "
                "the cause, so they were left as they are. If it is, give --normalise depth."
            )
        return
    log.note(
        f"{source}: normalised for depth, since the values are counts whose {spread}. Each sample was divided by "
        f"{method}: {depths.min():.2f} to {depths.max():.2f}. --normalise none keeps the counts."
    )
    for each, own in zip(experiments, shares, strict=True):
        each.values = each.values.copy()
        each.values[each.samples.rows] /= own[:, None]


def _library(experiment: Experiment) -> Floats:
    try:
        values = experiment.whole() if experiment.whole else experiment.values
    except ValueError as error:
        raise ValueError(
            f"{error} All nodes count towards the depth; --normalise none reads only yours."
        ) from None
    return values[experiment.samples.rows]


def _jumps(experiments: list[Experiment], depths: Sequence[Floats]) -> bool:
    steps = spread = 0.0
    for each, own in zip(experiments, depths, strict=True):
        samples = each.samples
        for members in groups(samples.runs, len(samples)):
            order = np.argsort(samples.times.values[members], kind="stable") if samples.times else slice(None)
            logs = np.log(own[members][order])
            steps, spread = steps + np.sum(np.diff(logs) ** 2) / 2, spread + len(logs) * logs.var()
    return bool(steps >= JUMPY * spread)


def _depths(counts: Floats) -> tuple[Floats, str, bool]:
    """Anders and Huber's (2010) median of ratios, which a few abundant genes cannot sway. Sparse counts take totals."""
    everywhere = (counts > 0).all(axis=0)
    if everywhere.sum() < min(FEWEST_RATIOS, counts.shape[1] / 2):
        totals = np.nansum(counts, axis=1)
        return totals / np.median(totals), "its total, relative to the median", True
    ratios = np.log(counts[:, everywhere])
    ratios -= ratios.mean(axis=0)
    logs = np.median(ratios, axis=1)
    chance = np.sqrt(np.pi / 2 * np.var(ratios - logs[:, None]) / everywhere.sum())  # the error of a median
    method = f"its median ratio to the mean sample, over {counted(int(everywhere.sum()), 'node')}"
    return np.exp(logs - logs.mean()), method, bool(logs.std() > CLEARLY * chance)


def settle_nodes(experiment: Experiment, options: ReadOptions, log: Log) -> None:
    """Leave one column, with a name of its own, for each node."""
    source, names, place = experiment.source, experiment.nodes, experiment.node_place
    kept = [not (_TALLY.fullmatch(name) or vocabulary.names_pseudotime(name)) for name in names]
    for k in (k for k, name in enumerate(names) if name.casefold() in ("total", "sum")):
        kept[k] = not np.allclose(2 * experiment.values[:, k], np.nansum(experiment.values, axis=1))
    if options.duplicates == "mean":  # probes that belong to no gene would be averaged into one
        kept = [keep and name not in ("", "---") for keep, name in zip(kept, names, strict=True)]
    if not all(kept):
        others = dict.fromkeys(name for name, keep in zip(names, kept, strict=True) if not keep)
        log.note(f"{source}: left out {listing(others)}, since that names no node.")
        experiment.values, experiment.nodes = experiment.values[:, kept], list(compress(names, kept))
    if options.duplicates == "mean" and len(set(experiment.nodes)) < len(experiment.nodes):
        index = pd.Index(experiment.nodes)
        again = index[index.duplicated()].unique()
        log.note(
            f"{source}: averaged the values of {counted(len(again), 'name')} used more than once: {listing(again, 5)}."
        )
        means = pd.DataFrame(experiment.values.T, index=index).groupby(level=0, sort=False).mean()
        experiment.values, experiment.nodes = means.to_numpy().T, list(means.index)
    columns = np.flatnonzero(kept)
    check_names(experiment.nodes, lambda k: place(int(columns[k])), source, log, may_average=True)
    _add_inputs(experiment, options.inputs or [])


def _add_inputs(experiment: Experiment, inputs: list[str]) -> None:
    """A dose or a stimulus may be a column of the table of samples."""
    labels, known = experiment.samples.labels, set(map(str.casefold, experiment.nodes))
    wanted = {name.casefold() for name in inputs} - known
    for k, name in enumerate(labels.names if labels else []):
        if labels and name.casefold() in wanted:
            column = np.full(len(experiment.values), np.nan)
            for row, cell in enumerate(labels.body.column(k)):
                if (value := any_number(cell)) is None and not is_gap(cell):
                    raise ValueError(
                        f"{labels.place(row, k)}: {quoted(cell)} is not a number, as an input must be."
                    )
                column[experiment.samples.rows[row]] = np.nan if value is None else value
            experiment.values, experiment.nodes = np.c_[experiment.values, column], [*experiment.nodes, name]
