import subprocess
import sys

FIT = """
import sys
from sigmoidnet.cli import main
main()
print(*sys.modules)
import scipy.stats
from scipy.stats.mstats import gmean
print(scipy.stats.norm.cdf(0), gmean([1, 4]))
"""


def test_a_warm_fit_imports_only_what_it_uses(command, example):
    command("fit", example, "-o", "out")
    output = subprocess.check_output([sys.executable, "-c", FIT, "fit", example, "-o", "out"], text=True)
    *_, modules, later = output.splitlines()
    slow = {"matplotlib", "nilearn", "numba.np.linalg", "scipy.stats.distributions", "snakemake"}
    assert "sigmoidnet.report" in modules.split()
    assert slow.isdisjoint(modules.split())
    assert later == "0.5 2.0"
