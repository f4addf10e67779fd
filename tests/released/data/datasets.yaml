# Every released key of `datasets`. `edges` and `fdr` exclude each other, hence two entries.
datasets:
  cells:
    files: [series.csv]
    method: auto
    fdr: 0.05
    regulators: names.txt
    allow_unstable: true
    seed: 1
    threads: 1
    jobs: 2
    dt: 2
    orientation: nodes-in-columns
    date_order: day-first
    time_column: time
    run_column: run
    columns: ["*"]
    nodes: [a, b, c]
    sheet: first
    variable: x
  brain: {files: series.csv, method: rns, edges: 2, regulators: [a, b], nodes: names.txt}
  left_out: null
