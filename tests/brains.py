"""BOLD series from bursts of activity: data that none of the estimators' own models made."""

import nibabel
import numpy as np
from nibabel import cifti2
from scipy.signal import fftconvolve
from scipy.stats import gamma

DT, SETTLING = 0.1, 300  # seconds, and steps
BURST_SECONDS, QUIET_SECONDS = 2.5, 10.0


def simulate_brains(seed, n_regions=8, n_subjects=1, n_volumes=300, *, tr=2.0, loops=0, noise=0.2):
    """Return the links (target × source) and each subject's run (volume × region).

    Links form a ring, which is a long feedback loop, with a chord for every four regions. The first `loops` of them
    also run backward. Subjects differ in strengths, haemodynamic delays, levels and scales.
    """
    rng, regions = np.random.default_rng(seed), np.arange(n_regions)
    links = np.zeros((n_regions, n_regions), bool)
    links[(regions + 1) % n_regions, regions] = True
    links[(regions[::4] + 3) % n_regions, regions[::4]] = True
    links[2 * regions[:loops], 2 * regions[:loops] + 1] = True
    strengths = links * rng.uniform(0.25, 0.5, links.shape)
    n_steps, seconds, runs = SETTLING + round(n_volumes * tr / DT), np.arange(0, 25, DT)[:, None], []
    for _ in range(n_subjects):
        on, bursts = np.zeros(n_regions, bool), []
        for dice in rng.random((n_steps, n_regions)):
            on = on ^ (dice < DT / np.where(on, BURST_SECONDS, QUIET_SECONDS))
            bursts.append(on)
        # Neurons settle long before blood responds.
        coupling = strengths * rng.normal(1, 0.2, links.shape)
        activity = np.linalg.solve(np.eye(n_regions) - coupling, np.transpose(bursts)).T
        response = gamma.pdf(seconds, rng.normal(6, 0.5, n_regions)) - gamma.pdf(seconds, 16) / 6
        bold = fftconvolve(activity, response, axes=0)[SETTLING : n_steps : round(tr / DT)]
        bold += noise * bold.std(axis=0) * rng.standard_normal(bold.shape)
        runs.append(bold * rng.uniform(0.5, 2, n_regions) + rng.normal(100, 10, n_regions))
    return links, runs


def save_atlas(path, numbers):
    """Each region is a slab of four voxels, and the last slab is background."""
    voxels = np.repeat([*numbers, 0], 4).reshape(-1, 2, 2).astype(np.int16)
    nibabel.save(nibabel.Nifti1Image(voxels, np.diag([4, 4, 4, 1])), path)


def paint_image(path, run, tr=2.0, unit="sec"):
    slabs = np.column_stack([run, np.ones(len(run))]).T
    image = nibabel.Nifti1Image(
        np.repeat(slabs, 4, axis=0).reshape(-1, 2, 2, len(run)), np.diag([4, 4, 4, 1])
    )
    image.header.set_zooms((4, 4, 4, tr))
    image.header.set_xyzt_units("mm", unit)
    nibabel.save(image, path)


def save_parcels(path, run, names, tr=2.0):
    models = (cifti2.BrainModelAxis.from_surface([k], len(names), "CortexLeft") for k in range(len(names)))
    parcels = cifti2.ParcelsAxis.from_brain_models(list(zip(names, models, strict=True)))
    nibabel.save(cifti2.Cifti2Image(run, (cifti2.SeriesAxis(0, tr, len(run)), parcels)), path)
