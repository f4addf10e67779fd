# The first paper-size replicates of each experiment, for the target `check`. It is laid over config.yaml.
# Starting a job costs more than most of these fits, so each experiment keeps to one example.
results_dir: results/check

reference:
  check: [trajectories, topology, forecast, yeast, fmri, theory, sensitivity, benchmark]
  subset: true

topology:
  methods: [rns, qtis, qtis_plain, tsni, sigmoidnet]
  replicates: 2
  examples: {Ex.1: null, Ex.2: null}

forecast: # all replicates, so that the means of Table I are compared
  decays: [1.0]
  penalty_path: {replicates: 2, length: 1}
  printed_replicates: 0
  examples: {Ex.5: null}

yeast:
  compare_with: []
  random_starts: 1

fmri:
  densities: [0.5]
  subjects: 1

claims:
  replicates: 1

sensitivity:
  replicates: {Ex.1: null, Ex.3: 2}
  vary: {decay: [0.1], sigma: [], mean_regulators: [], step: [], burn_in: []}

benchmark:
  methods: [sigmoidnet]
  peers: {partial_correlation: null, var: null, pcmci: null, pcmci_default: null}
  datasets:
    Ex.3: null
    dream4_size10: {replicates: 2}
    dream4_size100: null
    netsim1: {replicates: 2, by_method: {lasso: 0}}
    netsim2: null
    netsim3: null
    dream3: null
    finance: null
    finance_lags: null
    irma: null
    sos: {by_method: {lasso: 0}}
