# The columns of each released table, in order.
benchmark.tsv: [dataset, subset, method, auroc, auroc_se, aupr, aupr_se, seconds, count, replicates, use, rerun,
  source]
benchmark_replicates.tsv: [dataset, method, replicate, auroc, aupr, density, seconds, selected, false_share,
  recall, family, use]
calibration.tsv: [family, subset, method, bin_low, bin_high, confidence, share, share_low, share_high, pairs,
  links]
claims.tsv: [claim, paper, ours, verdict, id, rule, note]
error_control.tsv: [scenario, n_nodes, n_points, method, any_edge, any_edge_low, any_edge_high, false_share,
  false_share_se, recall, recall_se, selected, count]
fmri.tsv: [method, density, error, error_se, horizon, series, edges, stability, subjects]
fmri_subjects.tsv: [subject, series, method, density, horizon, error, edges, stability, a3b, regions]
forecast.tsv: [example, method, horizon, error, error_se, decay, error_median, diverged, path_error, path_error_se,
  path_error_median, path_diverged, replicates]
forecast_penalties.tsv: [example, method, horizon, error, error_se, decay, position, error_median, diverged,
  path_error, path_error_se, path_error_median, path_diverged, replicates]
forecast_replicates.tsv: [example, decay, method, replicate, horizon, error, path_error]
roc.tsv: [example, method, auroc, auroc_se, aupr, aupr_se, density, replicates]
roc_replicates.tsv: [example, method, replicate, auroc, aupr, density]
selection.tsv: [dataset, subset, method, false_share, false_share_se, recall, recall_se, selected, count, replicates,
  use]
sensitivity.tsv: [example, setting, method, auroc, rns_auroc, margin, low, high, large, replicates]
sensitivity_replicates.tsv: [example, setting, method, replicate, auroc, aupr, density]
theory_attraction.tsv: [family, replicate, a3a, spread, growth]
theory_descent.tsv: [algorithm, units, start, replicate, iterations, rise, step_4_rise]
theory_inner_loops.tsv: [units, start, replicate, iteration, tolerance, steps, converged]
trajectories.tsv: [network, decay, a3a, path_spread, final_spread]
yeast.tsv: [source, target, selected, confirmed, selected_qtis, selected_tsni, selected_tsni_rank3, selected_sigmoidnet,
  start_share, hit_in_paper, hit_in_chen]
yeast_hits.tsv: [method, n_selected, hits, n_confirmed, chance, p_value, hits_min, hits_max]
