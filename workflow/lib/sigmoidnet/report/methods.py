"""A paragraph for the methods section of a paper. It says what this fit did, and nothing that it did not."""

from collections.abc import Iterator
from typing import Any

from sigmoidnet import __version__
from sigmoidnet.estimators.held_out import HeldOut
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.report.findings import CLEAR_LINK, Findings
from sigmoidnet.report.verdict import is_stable_by_design, perturbed_span
from sigmoidnet.series import Series

REFERENCES = {
    "Bansal et al., 2006": "Bansal M, Della Gatta G, di Bernardo D (2006). Inference of gene regulatory networks "
    "and compound mode of action from time course gene expression profiles. Bioinformatics 22, 815–822.",
    "Efron, 2004": "Efron B (2004). Large-scale simultaneous hypothesis testing: the choice of a null hypothesis. "
    "Journal of the American Statistical Association 99, 96–104.",
    "George and McCulloch, 1993": "George EI, McCulloch RE (1993). Variable selection via Gibbs sampling. "
    "Journal of the American Statistical Association 88, 881–889.",
    "He et al., 2013": "He Y, She Y, Wu D (2013). Stationary-sparse causality network learning. "
    "Journal of Machine Learning Research 14.",
    "Hyvärinen and Smith, 2013": "Hyvärinen A, Smith SM (2013). Pairwise likelihood ratios for estimation of "
    "non-Gaussian structural equation models. Journal of Machine Learning Research 14, 111–152.",
    "Ledoit and Wolf, 2004": "Ledoit O, Wolf M (2004). A well-conditioned estimator for large-dimensional covariance "
    "matrices. Journal of Multivariate Analysis 88, 365–411.",
    "Newton et al., 2004": "Newton MA, Noueiry A, Sarkar D, Ahlquist P (2004). Detecting differential gene "
    "expression with a semiparametric hierarchical mixture method. Biostatistics 5, 155–176.",
    "She et al., 2014": "She Y, He Y, Wu D (2014). Learning topology and dynamics of large recurrent neural "
    "networks. IEEE Transactions on Signal Processing 62, 5881–5891.",
}
DESCRIPTIONS = {
    "SigmoidNet": "It gives each edge a posterior probability in a state-space model, by Gibbs sampling under a "
    "spike-and-slab prior (George and McCulloch, 1993), corrected by an empirical null (Efron, 2004).",
    "BOLD": "It gives each edge a posterior probability, from the partial correlation of the detrended BOLD series, "
    "with shrinkage (Ledoit and Wolf, 2004), and for direction from their skewness (Hyvärinen and Smith, 2013).",
    "RNS": "It screens the edges of a sigmoidal recurrent network by quantile thresholding (She et al., 2014).",
    "S3": "It fits a sparse sigmoidal recurrent network under a stability constraint (She et al., 2014).",
    "SigSpar": "It fits a sigmoidal recurrent network by penalised least squares (She et al., 2014).",
    "QTIS": "It screens the edges of a linear one-step map by quantile thresholding (He et al., 2013).",
    "TSNI": "It fits a linear model to the principal components of smoothed series (after Bansal et al., 2006).",
}


def methods(findings: Findings, fit: Any, series: Series, held_out: HeldOut | None) -> tuple[str, list[str]]:
    """The paragraph, and the works that it cites."""
    sentences = [*_fitting(findings, fit, series), *_selection(findings, fit)]
    if findings.has_confidence and len(findings.of_kind("selected", "required")):
        constraint = ", constrained to be stable" if is_stable_by_design(fit) else ""
        sentences.append(
            f"A sigmoidal recurrent model (She et al., 2014) was fitted on these edges{constraint}."
        )
    if held_out and held_out.n_edges:
        sentences.append(
            f"Forecasts were tested on the last {counted(held_out.n_held_out, 'time step')}, after refitting on "
            f"the first {held_out.n_training:,}."
        )
    paragraph = " ".join(filter(None, sentences))
    return paragraph, [work for citation, work in REFERENCES.items() if citation in paragraph]


def _fitting(findings: Findings, fit: Any, series: Series) -> Iterator[str]:
    name, n_runs = type(fit).__name__, findings.n_runs_used(series)
    points = f"{counted(sum(map(len, series.runs)), 'time point')} in {counted(n_runs, 'run')}"
    yield (
        f"A network of {counted(len(series.nodes), 'region' if findings.bold else 'node')} was inferred from "
        f"{counted(n_runs, 'subject') if findings.bold else points} with {name} (sigmoidnet {__version__})."
    )
    yield DESCRIPTIONS.get("BOLD" if findings.bold else name, "")
    if findings.bold and n_runs > 1:
        yield "Both were estimated in each subject alone, and pooled with random effects."
    yield from adjustments(fit, series)
    known = [
        fit.get_params().get(name) for name in ("regulators", "forbidden", "required", "inputs", "prior")
    ]
    if any(value is not None for value in known):
        yield "The possible edges were constrained by prior knowledge."


def adjustments(fit: Any, series: Series) -> Iterator[str]:
    """What the fit chose to allow for."""
    if fit.model_.shift is not None:
        yield "Values were modelled on a log scale."
    if (found := getattr(fit, "_diagnosis", None)) is None:
        return
    if found.n_trajectories < len(series.runs):
        averages = "one trajectory" if found.n_trajectories == 1 else f"{found.n_trajectories} trajectories"
        yield f"The {len(series.runs)} runs were treated as replicates of {averages}, and averaged."
    if found.own_levels:
        yield "Each run was given its own baseline."
    if found.perturbed_until:
        span = perturbed_span(found.perturbed_until, series)
        yield f"A perturbation of some nodes, lasting {span}, was detected and included in the model."
    if found.n_drives:
        yield f"The movement due to {counted(found.n_drives, 'hidden common drive')} was removed."


def _selection(findings: Findings, fit: Any) -> Iterator[str]:
    settings, n_edges = fit.get_params(), len(findings.of_kind("selected"))
    count = counted(n_edges, "directed edge") if n_edges else "no directed edge"
    if settings.get("n_edges") is not None:
        yield f"The number of edges was set to {settings['n_edges']:,}."
    elif "fdr" in settings:
        rate = (
            f"{'' if findings.calibrated else 'nominal '}Bayesian false discovery rate of {settings['fdr']:g}"
        )
        yield f"Selection at a {rate} (Newton et al., 2004) gave {count}."
    else:
        yield f"It selected {count}."
    if n_links := len(findings.of_kind("undirected")):
        yield (
            f"Pairs with no clear direction, but a probability of at least {CLEAR_LINK} for an edge either way, were "
            f"reported as undirected links ({n_links:,})."
        )
    if not findings.calibrated:
        yield "The fit failed its checks of the model's assumptions, so probabilities were used only to rank edges."
