# The same rules on small problems, laid over config.yaml. These are not the paper's examples.
results_dir: results/quick

topology:
  replicates: 4
  examples:
    Ex.2: {n_nodes: 30, n_points: 200}
    Ex.3: {n_nodes: 20, n_points: 600}

forecast:
  replicates: 4
  decays: [1.0]
  penalty_path: {replicates: 2, length: 4}
  printed_replicates: 1
  examples:
    Ex.5: null

setting_search: {sigmas: [0.15], decays: [0.1, 1.0], replicates: 2}

yeast:
  random_starts: 3

fmri:
  densities: [0.5]
  subjects: 2

claims:
  replicates: 1

sensitivity:
  replicates: {Ex.1: 4, Ex.3: null}
  vary: {decay: [0.1], sigma: [], mean_regulators: [], step: [], burn_in: []}

# Development data only.
benchmark:
  datasets:
    dream4_size10: {replicates: 2}
    dream4_size100: null
    netsim1: {replicates: 4}
    netsim2: null
    netsim3: null
    dream3: null
    finance: null
    finance_lags: null
    irma: null
    sos: {by_method: {pcmci: 0, pcmci_default: 0}}
  error_control:
    independent: {n_nodes: 10, replicates: 4}
    one_regulator: {n_nodes: 10, replicates: 2}
    shuffled_rows: {n_nodes: 10, replicates: 2}
    shared_trajectory: {n_nodes: 10, replicates: 2}
  forecast: {datasets: [dream4_size10]}
