# The paper's sizes. README.md in this folder explains each key.
results_dir: results
data_dir: null

# For the targets `publish` and `check`. See docs/contributing.md.
reference: {folder: null, check: [all], subset: false}

# Your own data, such as {cells: {files: [cells.csv], fdr: 0.05}}. See docs/own-data.md.
datasets: {}

methods:
  rns: {label: RNS, estimator: rns}
  qtis: {label: QTIS, estimator: qtis}
  qtis_plain: {label: QTIS (plain), estimator: qtis, settings: {plain: true}}
  tsni: {label: TSNI, estimator: tsni} # its rank is chosen on held-out time points
  tsni_rank3: {label: TSNI (rank 3), estimator: tsni, settings: {n_components: 3}}
  tsni_plain: {label: TSNI (plain), estimator: tsni, settings: {n_components: 3, refit: false}}
  sigspar: {label: SigSpar, estimator: sigspar}
  sigspar_nonnegative: {label: SigSpar (d ≥ 0), estimator: sigspar, settings: {nonnegative_decay: true}}
  s3: {label: S3, estimator: s3}
  sigmoidnet: {label: SigmoidNet (not in the paper), estimator: sigmoidnet}

# The setting that best fits Table I's S3 rows, from the target `infer_setting`. null leaves it out.
# The examples below are in the `assumed` setting.
inferred: {sigma: 0.15, decay: 0.07, burn_in: 0.0}
setting_search:
  sigmas: [0.07, 0.1, 0.15, 0.2, 0.3, 0.5]
  decays: [0.02, 0.04, 0.07, 0.1, 0.2, 0.4, 1.0]
  replicates: 30

trajectories:
  n_nodes: 10
  sigma: 0.5
  # The paper does not give these.
  mean_regulators: 3
  duration: 100
  n_starts: 8

topology:
  methods: [rns, qtis, qtis_plain, tsni, tsni_rank3, sigmoidnet]
  assumed_only: [sigmoidnet] # the others are fitted in the inferred setting too
  replicates: 50
  batch_size: 25
  examples:
    Ex.1: &first
      n_nodes: 10
      n_points: 100
      step: 1.0
      mean_regulators: 0.5
      # The paper does not give these three for its examples.
      decay: 1.0
      sigma: 0.5
      burn_in: 20.0
    Ex.2: {<<: *first, n_nodes: 200, n_points: 500}
    Ex.3: {<<: *first, n_nodes: 100, n_points: 1000}

forecast:
  methods: [sigspar, sigspar_nonnegative, s3, sigmoidnet]
  replicates: 50
  horizons: [1, 5, 10, 15, 20]
  decays: [1.0, 0.1] # the paper gives none
  divergence_threshold: 100
  penalty_path: {replicates: 10, length: 20}
  printed_replicates: 10
  examples:
    Ex.4: &fourth {n_nodes: 20, n_points: 20, n_validation_points: 200, mean_regulators: 0.5, sigma: 0.5}
    Ex.5: {<<: *fourth, n_nodes: 40}

yeast:
  compare_with: [qtis, tsni, tsni_rank3, sigmoidnet]
  n_edges: 55
  random_starts: 50
  genes: null

fmri:
  methods: [s3, tsni, tsni_rank3, tsni_plain]
  fitted_once: [sigmoidnet]
  densities: [0.5, 0.6, 0.7, 0.8, 0.9]
  horizons: [1, 5, 10]
  n_training: 200
  n_test: 57
  subjects: 10
  folder: null
  label: null
  atlas: null
  # For images only.
  tr: null
  band_pass: [0.009, 0.08]

claims:
  replicates: 6
  download_fmri: false

sensitivity:
  replicates: {Ex.1: 50, Ex.3: 8}
  vary:
    decay: [1.0, 0.4, 0.1]
    sigma: [0.1, 0.5, 1.5]
    mean_regulators: [0.5, 1.5]
    step: [0.25, 1.0, 2.0]
    burn_in: [0.0, 20.0]

benchmark:
  methods: [sigmoidnet, rns, sigspar, s3, qtis, tsni]
  peers:
    lasso: {label: Lasso, peer: lasso}
    partial_correlation: {label: Partial correlation, peer: partial_correlation}
    var: {label: VAR, peer: var}
    # tigramite's default is 0.2, which is slower on large networks.
    pcmci: {label: PCMCI, peer: pcmci, settings: {pc_alpha: 0.05}}
    pcmci_default: {label: PCMCI (default alpha), peer: pcmci}
  # Limits that keep the run short. A data set that is not named here runs in full.
  datasets:
    Ex.2: {replicates: 10, by_method: {pcmci: 1, pcmci_default: 0}}
    Ex.3: {replicates: 10, by_method: {pcmci: 1, pcmci_default: 0}}
    dream4_size100: {by_method: {pcmci_default: 0}}
    dream3: {by_method: {pcmci: 0, pcmci_default: 0}}
    netsim1: {by_method: {pcmci_default: 0}}
    netsim2: {by_method: {pcmci_default: 0}}
    netsim3: {by_method: {pcmci_default: 0}}
    finance: {by_method: {pcmci: 0, pcmci_default: 0}}
    finance_lags: {by_method: {pcmci: 0, pcmci_default: 0}}
  error_control:
    independent: {n_nodes: 20, n_points: 200, replicates: 100}
    one_regulator: {n_nodes: 60, n_points: 700, replicates: 20}
    shuffled_rows: {n_nodes: 20, n_points: 200, replicates: 40}
    shared_trajectory: {n_nodes: 20, n_points: 30, replicates: 40}
  forecast: {method: sigmoidnet, datasets: [dream4_size100]}
  download_from: https://raw.githubusercontent.com
