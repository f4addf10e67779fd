"""A brain scan as an experiment: a 4D NIfTI image with an atlas, or CIFTI's series of parcels."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import pandas as pd
from nibabel.cifti2 import Cifti2Image, ParcelsAxis, SeriesAxis

from sigmoidnet.io.bids import sidecars
from sigmoidnet.io.confounds import check_same_run
from sigmoidnet.io.images import cleaned, regional_means
from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.formats.arrays import check_shape, from_matrix
from sigmoidnet.io.reading.messages import Log, Refusal, reporting_damage
from sigmoidnet.io.reading.options import IN_COLUMNS, ReadOptions

_SECONDS = {"sec": 1.0, "msec": 1e-3, "usec": 1e-6}
_LONGEST_TR = 30.0  # seconds; a header that says more has its unit wrong


def read_scan(path: Path, confounds: Path | None, options: ReadOptions, log: Log) -> Experiment:
    source = str(path)
    with reporting_damage(source, "give it the ending .nii or .nii.gz, whichever fits"):
        image = nibabel.load(path)
        parcels = _parcels(image, source) if isinstance(image, Cifti2Image) else None
    if parcels:
        (series, stated), layout = parcels, "CIFTI parcels"
    elif options.atlas is None:
        raise ValueError(f"{source} is an image of voxels. Give a label image of its regions with --atlas.")
    else:
        series, stated = regional_means(path, options.atlas, log), _header_tr(image.header)
        layout = f"the mean of each region of {Path(options.atlas).name}"
    tr = _tr(path, stated, options.dt, log)
    if confounds:
        check_same_run(path, confounds)
    else:
        log.note("No --confounds were given, so scans were only detrended.")
        if "desc-preproc" in path.name:
            log.warn("fMRIPrep does not remove motion and other confounds. Give its tables with --confounds.")
    series = cleaned(series, path, log, confounds=confounds, tr=tr or 1.0)
    # A scan's layout is known, and its times come from the TR.
    chosen = ReadOptions(dt=1, orientation=IN_COLUMNS, columns=options.columns, nodes=options.nodes)
    clock = series.index.to_numpy(float) * (tr or 1)
    found = from_matrix(source, series.to_numpy(), chosen, log, names=list(series.columns), clock=clock)
    times = found.samples.times and replace(found.samples.times, unit="s" if tr else None)
    return replace(
        found, layout=layout, samples=replace(found.samples, times=times, may_count=not tr), bold=True
    )


def _parcels(image: Cifti2Image, source: str) -> tuple[pd.DataFrame, float | None]:
    time, parcels = map(image.header.get_axis, (0, 1))
    if not isinstance(time, SeriesAxis) or not isinstance(parcels, ParcelsAxis):
        raise Refusal(
            f"{source} is CIFTI, but no series of parcels. Give a .ptseries.nii file: "
            "wb_command -cifti-parcellate makes one from a .dtseries.nii."
        )
    check_shape(source, image.shape)
    series = pd.DataFrame(image.get_fdata(), columns=[str(name).strip() for name in parcels.name])
    return series, float(time.step) if time.unit == "SECOND" else None


def _header_tr(header: Any) -> float | None:
    step, unit = float(f"{header['pixdim'][4]:.6g}"), header.get_xyzt_units()[1]
    # With no unit, 1 is what programs write when they were told nothing.
    return None if unit not in _SECONDS and step == 1 else step * _SECONDS.get(unit, 1.0)


def _tr(path: Path, stated: float | None, given: float | None, log: Log) -> float | None:
    """Converters often lose the header's TR, so the sidecar outranks it, and --dt both."""
    stated = _sidecar_tr(path) or stated
    if stated and not 0 < stated <= _LONGEST_TR:
        if not given:
            log.warn(f"{path} states a TR of {stated:g} s, which no scan has. Give the TR with --dt.")
        stated = None
    if given and stated and not np.isclose(given, stated, rtol=1e-3):
        log.warn(f"{path} states a TR of {stated:g} s, but --dt {given:g} was used.")
    return given or stated


def _sidecar_tr(path: Path) -> float | None:
    for sidecar in sidecars(path):
        with reporting_damage(str(sidecar), "correct its JSON"):
            tr = json.loads(sidecar.read_bytes()).get("RepetitionTime")
        if tr is not None:
            if not isinstance(tr, int | float) or not 0 < tr <= _LONGEST_TR:
                raise ValueError(f"{sidecar}: RepetitionTime must be a number of seconds, not {tr!r}.")
            return float(tr)
    return None
