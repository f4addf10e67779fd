"""Where Table III's data come from: the folder that the user names, data_dir, or else a download."""

from pathlib import Path

from snakemake.exceptions import WorkflowError

from sigmoidnet.datasets.fmri_folder import BAND_PASSED, UNFILTERED, choose_subjects, find_study
from sigmoidnet.pipeline.config import Config, data_file, refusing

_PIPELINES = {
    "athena": "Athena series",
    "niak": "series in NIAK's format",
    "images": "regional means taken from 4D images by this workflow",
}


class FmriSource:
    """`study` is None if the data must be downloaded, and `atlas` if no label image is at hand."""

    def __init__(self, config: Config) -> None:
        self.settings = fmri = config["fmri"]
        if max(fmri["horizons"]) > fmri["n_training"]:
            raise WorkflowError("No horizon in fmri.horizons may exceed fmri.n_training.")
        own = Path(fmri["folder"]).expanduser() if fmri["folder"] else None
        self.folder = own or data_file(config, "adhd200")
        self.atlas = Path(fmri["atlas"]).expanduser() if fmri["atlas"] else None
        with refusing():
            self.study = find_study(self.folder, self.atlas) if self.folder else None
        if own and not self.study:
            problem = "holds no NIAK, Athena or NIfTI files" if own.is_dir() else "is not a folder"
            raise WorkflowError(f"{own} {problem}. Check fmri.folder; docs/data.md gives the file names.")
        self.format = self.study.format if self.study else "images"
        # A file's layout does not show whose data it holds, so a user's folder goes by its own name.
        label = fmri["label"] or (f"Folder {own.resolve().name}" if own else "ADHD-200")
        self.description = {"label": label, "pipeline": _PIPELINES[self.format]}
        if self.study and not self.atlas:
            files = self.study.subjects[self.subjects()[0]].values()
            if all(path.name.endswith("_aal_TCs.1D") for path in files):
                self.atlas = data_file(config, "atlases/aal_mask_pad.nii.gz")

    def subjects(self) -> list[str]:
        """Call this from input functions, so that other targets do not wait for nilearn's import."""
        wanted = self.settings["subjects"]
        with refusing("fmri.subjects: "):
            if self.study:
                return choose_subjects(list(self.study.subjects), wanted)
            from sigmoidnet.datasets.adhd_download import NEUROIMAGE_SUBJECTS, adhd_ids

            return choose_subjects(NEUROIMAGE_SUBJECTS if isinstance(wanted, int) else adhd_ids(), wanted)

    def series(self, subject: str) -> list[str]:
        """The kinds of series that a subject has, the least filtered last."""
        if self.study and self.format != "images":
            return list(self.study.subjects[subject])
        return [BAND_PASSED, UNFILTERED] if self.settings["band_pass"] else [UNFILTERED]

    def athena_files(self) -> dict[str, list[str]]:
        """The subjects' files, by kind of series."""
        files: dict[str, list[str]] = {}
        for subject in self.subjects():
            for kind, path in self.study.subjects[subject].items() if self.study else []:
                files.setdefault(kind.replace("-", "_"), []).append(str(path))
        return files

    def image_files(self, subject: str, download: Config) -> Config:
        """What a subject's series are extracted from. `download` stands in if no study is at hand."""
        if self.study and not self.atlas:
            raise WorkflowError(f"The images in {self.folder} need a label image. Set fmri.atlas.")
        files = self.study.subjects[subject] if self.study else download
        return {**files, "atlas": self.atlas or download["atlas"]}

    def tr(self, subject: str) -> float | None:
        """Seconds between volumes. The download lists its own."""
        given = self.settings["tr"]
        tr: float | None = given.get(subject) if isinstance(given, dict) else given
        if self.study and tr is None:
            raise WorkflowError(f"Set fmri.tr to the seconds between the volumes of subject {subject}.")
        return tr

    def connectome_title(self, method: str) -> str:
        subject, density = self.subjects()[0], min(self.settings["densities"])
        shown = f"{self.description['label']}, subject {subject}, {self.series(subject)[-1]}"
        return f"{shown}: {method} at density {density:g}"
