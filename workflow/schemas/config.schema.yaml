$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's settings. config/README.md explains them.
type: object
additionalProperties: false
required: [results_dir, data_dir, datasets, methods, trajectories, topology, forecast, yeast, fmri, claims, sensitivity, benchmark]
properties:
  # Snakemake would read braces in a path as a wildcard.
  results_dir: {type: string, pattern: "^[^{}]+$"}
  data_dir: {$ref: "#/$defs/optional_path"}
  reference:
    type: object
    additionalProperties: false
    required: [folder, check, subset]
    properties:
      folder: {$ref: "#/$defs/optional_path"}
      check:
        type: array
        items: {enum: [all, paper, trajectories, topology, forecast, yeast, fmri, theory, sensitivity, benchmark, infer_setting]}
        minItems: 1
      subset: {type: boolean}
  datasets:
    type: object
    propertyNames: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]*$"}
    additionalProperties: {$ref: "#/$defs/dataset"}
  methods:
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [label, estimator]
      properties:
        label: {type: string, minLength: 1}
        estimator: {type: string, pattern: "^[a-z][a-z0-9_]*$"}
        settings: {type: object}
  topology:
    type: object
    additionalProperties: false
    required: [methods, assumed_only, replicates, batch_size, examples]
    properties:
      methods: {$ref: "#/$defs/method_list", minItems: 1}
      assumed_only: {$ref: "#/$defs/method_list"}
      replicates: {type: integer, minimum: 2}
      batch_size: {type: integer, minimum: 1}
      examples:
        type: object
        propertyNames: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]*$"}
        additionalProperties: {$ref: "#/$defs/example"}
        not: {description: At least one example must be left., additionalProperties: {type: "null"}}
  inferred:
    type: [object, "null"]
    additionalProperties: false
    required: [sigma, decay, burn_in]
    properties:
      sigma: {type: number, exclusiveMinimum: 0}
      decay: {type: number, exclusiveMinimum: 0}
      burn_in: {type: number, minimum: 0}
  setting_search:
    type: object
    additionalProperties: false
    required: [sigmas, decays, replicates]
    properties:
      sigmas: {$ref: "#/$defs/positive_values", minItems: 1}
      decays: {$ref: "#/$defs/positive_values", minItems: 1}
      replicates: {type: integer, minimum: 1}
  trajectories:
    type: object
    additionalProperties: false
    required: [n_nodes, sigma, mean_regulators, duration, n_starts]
    properties:
      n_nodes: {type: integer, minimum: 3}
      sigma: {type: number, minimum: 0}
      mean_regulators: {type: number, minimum: 0.5} # feedback loops must be likely
      duration: {type: number, exclusiveMinimum: 0}
      n_starts: {type: integer, minimum: 1}
  forecast:
    type: object
    additionalProperties: false
    required: [methods, replicates, horizons, decays, divergence_threshold, penalty_path, examples]
    properties:
      methods: {$ref: "#/$defs/method_list", minItems: 1}
      replicates: {type: integer, minimum: 2}
      horizons: {type: array, items: {type: integer, minimum: 1}, minItems: 1, uniqueItems: true}
      decays: {type: array, items: {type: number, exclusiveMinimum: 0}, minItems: 1, uniqueItems: true}
      divergence_threshold: {type: number, exclusiveMinimum: 0}
      printed_replicates: {type: integer, minimum: 0}
      penalty_path:
        type: object
        additionalProperties: false
        required: [replicates, length]
        properties:
          replicates: {type: integer, minimum: 2}
          length: {type: integer, minimum: 1}
      examples:
        type: object
        propertyNames: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]*$"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          required: [n_nodes, n_points, n_validation_points, mean_regulators, sigma]
          properties:
            n_nodes: {type: integer, minimum: 3}
            n_points: {type: integer, minimum: 5}
            n_validation_points: {type: integer, minimum: 5}
            mean_regulators: {type: number, exclusiveMinimum: 0}
            sigma: {type: number, exclusiveMinimum: 0}
        not: {description: At least one example must be left., additionalProperties: {type: "null"}}
  yeast:
    type: object
    additionalProperties: false
    required: [compare_with, n_edges, random_starts, genes]
    properties:
      compare_with: {$ref: "#/$defs/method_list"}
      n_edges: {type: integer, minimum: 1}
      random_starts: {type: integer, minimum: 1}
      genes: {$ref: "#/$defs/optional_path"}
  fmri:
    type: object
    additionalProperties: false
    required:
      [methods, fitted_once, densities, horizons, n_training, n_test, subjects, folder, label, atlas, tr, band_pass]
    properties:
      methods: {$ref: "#/$defs/method_list", minItems: 1}
      fitted_once: {$ref: "#/$defs/method_list"}
      densities: {type: array, items: {type: number, exclusiveMinimum: 0, maximum: 1}, minItems: 1, uniqueItems: true}
      horizons: {type: array, items: {type: integer, minimum: 1}, minItems: 1, uniqueItems: true}
      n_training: {type: integer, minimum: 10}
      n_test: {type: integer, minimum: 1}
      subjects:
        type: [integer, array]
        minimum: 1
        items: {description: "Quote each name, or YAML reads 0027011 as a number.", type: string, pattern: "^[^/{}]+$"}
        minItems: 1
        uniqueItems: true
      folder: {$ref: "#/$defs/optional_path"}
      label: {type: [string, "null"]}
      atlas: {$ref: "#/$defs/optional_path"}
      tr:
        type: [number, object, "null"]
        exclusiveMinimum: 0
        propertyNames: {type: string}
        additionalProperties: {type: number, exclusiveMinimum: 0}
      band_pass: {type: [array, "null"], items: {type: number, exclusiveMinimum: 0}, minItems: 2, maxItems: 2}
  claims:
    type: object
    additionalProperties: false
    required: [replicates, download_fmri]
    properties:
      replicates: {type: integer, minimum: 1}
      download_fmri: {type: boolean}
  sensitivity:
    type: object
    additionalProperties: false
    required: [replicates, vary]
    properties:
      replicates: {type: object, additionalProperties: {type: [integer, "null"], minimum: 2}}
      vary:
        type: object
        additionalProperties: false
        properties:
          decay: {$ref: "#/$defs/positive_values"}
          sigma: {$ref: "#/$defs/positive_values"}
          mean_regulators: {$ref: "#/$defs/positive_values"}
          step: {$ref: "#/$defs/positive_values"}
          burn_in: {type: array, items: {type: number, minimum: 0}, uniqueItems: true}
  benchmark:
    type: object
    additionalProperties: false
    required: [methods, peers, datasets, error_control, download_from]
    properties:
      methods: {$ref: "#/$defs/method_list", minItems: 1}
      peers:
        type: object
        propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          required: [label, peer]
          properties:
            label: {type: string, minLength: 1}
            peer: {type: string, pattern: "^[a-z][a-z0-9_]*$"}
            settings: {type: object}
      datasets:
        type: object
        propertyNames: {type: string}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          properties:
            replicates: {type: integer, minimum: 1}
            by_method: {type: object, additionalProperties: {type: integer, minimum: 0}}
      error_control:
        type: object
        additionalProperties: false
        properties:
          independent: {$ref: "#/$defs/scenario"}
          one_regulator: {$ref: "#/$defs/scenario"}
          shuffled_rows: {$ref: "#/$defs/scenario"}
          shared_trajectory: {$ref: "#/$defs/scenario"}
      forecast:
        type: [object, "null"]
        additionalProperties: false
        required: [method, datasets]
        properties:
          method: {type: string}
          datasets: {type: array, items: {type: string}, uniqueItems: true}
      download_from: {type: string, pattern: "^https?://"}

$defs:
  dataset:
    type: [object, "null"]
    additionalProperties: false
    required: [files]
    properties:
      files: {type: [string, array], pattern: "^[^{}]+$", items: {type: string, pattern: "^[^{}]+$"}, minItems: 1}
      method: {enum: [auto, rns, s3, sigspar, qtis, tsni]}
      edges: {type: integer, minimum: 0}
      fdr: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      regulators: {$ref: "#/$defs/file_or_names"}
      allow_unstable: {type: boolean}
      seed: {type: integer, minimum: 0}
      threads: {type: integer, minimum: 1}
      jobs: {type: integer, minimum: 1}
      dt: {type: number, exclusiveMinimum: 0}
      orientation: {enum: [nodes-in-columns, nodes-in-rows]}
      date_order: {enum: [day-first, month-first]}
      time_column: {type: [string, integer]}
      run_column: {type: [string, integer]}
      columns: {type: array, items: {type: string}, minItems: 1}
      nodes: {$ref: "#/$defs/file_or_names"}
      sheet: {type: [string, integer]}
      variable: {type: string}
      samples: {type: string, pattern: "^[^{}]+$"}
      where:
        type: object
        additionalProperties: {type: [string, number, boolean, array], items: {type: [string, number, boolean]}, minItems: 1}
      duplicates: {enum: [refuse, mean]}
      normalise: {enum: [auto, depth, none]}
      prior: {type: string, pattern: "^[^{}]+$"}
      inputs: {type: array, items: {type: string}, minItems: 1}
      transform: {enum: [auto, none, log]}
      replicates: {enum: [auto, shared, separate]}
      bold: {type: boolean}
      atlas: {type: string, pattern: "^[^{}]+$"}
      confounds: {type: [string, array], pattern: "^[^{}]+$", items: {type: string, pattern: "^[^{}]+$"}, minItems: 1}
      labels: {type: string, pattern: "^[^{}]+$"}
  file_or_names: {type: [string, array], pattern: "^[^{}]+$", items: {type: string}, minItems: 1}
  scenario:
    type: [object, "null"]
    additionalProperties: false
    required: [n_nodes, n_points, replicates]
    properties:
      n_nodes: {type: integer, minimum: 3}
      n_points: {type: integer, minimum: 5}
      replicates: {type: integer, minimum: 2}
  positive_values: {type: array, items: {type: number, exclusiveMinimum: 0}, uniqueItems: true}
  optional_path: {type: [string, "null"], pattern: "^[^{}]*$"}
  method_list: {type: array, items: {type: string}, uniqueItems: true}
  example:
    type: [object, "null"]
    additionalProperties: false
    required: [n_nodes, n_points, step, mean_regulators, decay, sigma, burn_in]
    properties:
      n_nodes: {type: integer, minimum: 3}
      n_points: {type: integer, minimum: 5}
      step: {type: number, exclusiveMinimum: 0}
      mean_regulators: {type: number, exclusiveMinimum: 0}
      decay: {type: number, exclusiveMinimum: 0}
      sigma: {type: number, exclusiveMinimum: 0}
      burn_in: {type: number, minimum: 0}
