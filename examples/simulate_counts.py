"""Write the simulated RNA-seq experiment of docs/tutorial-genes.md into the current folder."""

from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet import Model

N_GENES, N_FACTORS, N_TARGETS, HOURS = 40, 4, 12, range(0, 30, 2)
rng = np.random.default_rng(0)
genes = [f"sim{k + 1:02}" for k in range(N_GENES)]

targets = np.arange(N_FACTORS, N_FACTORS + N_TARGETS)
sources = targets % N_FACTORS
weights = np.zeros((N_GENES, N_GENES))
weights[targets, sources] = rng.choice([-1, 1], N_TARGETS) * rng.uniform(1, 3, N_TARGETS)
model = Model(A=weights, u=0, l=1, d=0.4, c=-0.5, sigma=0.4)
levels = rng.uniform(5, 8, N_GENES)  # each gene's typical log count

samples, columns = [], []
for genotype in ("wt", "mutant"):  # one network, from different starts
    for replicate in (1, 2, 3):
        path = model.simulate(rng.normal(0, 0.6, N_GENES), HOURS, seed=int(rng.integers(2**31)))
        for hour, state in zip(HOURS, path, strict=True):
            samples.append((f"sim_S{len(samples) + 1}", f"{hour} h", replicate, genotype))
            columns.append(rng.poisson(rng.uniform(0.5, 2) * np.exp(levels + 0.5 * state)))

sheet = pd.DataFrame(samples, columns=["sample", "time", "replicate", "genotype"])
sheet.to_csv("simulated_samples.csv", index=False)
counts = pd.DataFrame(np.transpose(columns), pd.Index(genes, name="gene"), sheet["sample"])
counts.to_csv("simulated_counts.csv")
edges = pd.DataFrame({"source": np.take(genes, sources), "target": np.take(genes, targets)})
edges.assign(weight=weights[targets, sources].round(2)).to_csv("simulated_gene_edges.csv", index=False)
Path("simulated_factors.txt").write_text("\n".join(genes[:N_FACTORS]) + "\n")
