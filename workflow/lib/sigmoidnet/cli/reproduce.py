"""How to call Snakemake on the workflow that came with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def snakemake_arguments(arguments: list[str]) -> list[str]:
    # A wheel carries the workflow inside the package. An editable install uses its checkout.
    places = (_PACKAGE / "_pipeline", _PACKAGE.parent.parent.parent)
    root = next((place for place in places if (place / "Snakefile").is_file()), None)
    if root is None:
        raise ValueError(f"The workflow is missing from {_PACKAGE}. Install sigmoidnet again.")
    snakefile, quick = f"--snakefile={root / 'Snakefile'}", str(root / "config/quick.yaml")
    if "--quick" not in arguments:
        return [snakefile, *arguments]
    # Snakemake heeds only the last --configfile, so quick.yaml goes first in each.
    result = ["--configfile", quick, snakefile]
    for argument in arguments:
        flag, _, value = argument.partition("=")
        if flag in ("--configfile", "--configfiles"):
            result += [flag, quick, value, snakefile] if value else [flag, quick]
        else:
            # Some flag must stay in the place of --quick, to end any list of values before it.
            result.append(snakefile if argument == "--quick" else argument)
    return result
