"""Write the simulated brain study of docs/tutorial-brains.md into the folder scans/."""

from pathlib import Path

import nibabel
import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import gamma

N_SUBJECTS, N_VOLUMES, TR, VOXEL_MM = 10, 200, 2.0, 12
PLACES = {
    "occipital": (24, -84, 0),
    "temporal": (60, -24, -12),
    "parietal": (36, -48, 48),
    "frontal": (36, 36, 24),
}
CHAIN = [(0, 1), (0, 2), (2, 3)]  # in each hemisphere, and the left frontal region drives the right
EDGES = [*CHAIN, *((source + 4, target + 4) for source, target in CHAIN), (3, 7)]
NUISANCE = [f"{kind}_{axis}" for kind in ("trans", "rot") for axis in "xyz"] + ["csf", "white_matter"]

folder, rng = Path("scans"), np.random.default_rng(0)
folder.mkdir(exist_ok=True)
names = [f"sim_{side}_{name}" for side in "LR" for name in PLACES]
pd.DataFrame({"index": range(1, 9), "name": names}).to_csv(folder / "dseg.tsv", sep="\t", index=False)

affine = nibabel.affines.from_matvec(VOXEL_MM * np.eye(3), [-72, -96, -24])
atlas = np.zeros((13, 13, 8), np.int16)
places = [(side * x, y, z) for side in (-1, 1) for x, y, z in PLACES.values()]
atlas[tuple(np.rint(nibabel.affines.apply_affine(np.linalg.inv(affine), places)).astype(int).T)] = range(1, 9)
nibabel.save(nibabel.Nifti1Image(atlas, affine), folder / "dseg.nii.gz")

for subject in range(1, N_SUBJECTS + 1):
    coupling = np.zeros((8, 8))
    coupling[tuple(np.transpose(EDGES))] = rng.uniform(0.3, 0.6, len(EDGES))
    activity = rng.poisson(0.15, (N_VOLUMES, 8)) @ np.linalg.inv(np.eye(8) - coupling)
    bold = lfilter(gamma.pdf(np.arange(0, 20, TR), 6), 1, activity, axis=0)
    confounds = pd.DataFrame(rng.normal(size=(N_VOLUMES, 9)), columns=[*NUISANCE, "framewise_displacement"])
    bold += 0.1 * confounds[["trans_z"]].to_numpy() + rng.normal(0, 0.02, bold.shape)
    image = nibabel.Nifti1Image(
        np.vstack([np.zeros(N_VOLUMES), 100 + bold.T])[atlas].astype(np.float32), affine
    )
    image.header.set_zooms((VOXEL_MM, VOXEL_MM, VOXEL_MM, TR))
    image.header.set_xyzt_units("mm", "sec")
    nibabel.save(image, folder / f"sub-sim{subject:02}_bold.nii.gz")
    confounds.to_csv(folder / f"sub-sim{subject:02}_confounds.tsv", sep="\t", index=False)
