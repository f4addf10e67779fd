# How Snakemake's workflow catalogue describes this workflow.
usage:
  mandatory-flags:
    desc: The rules import the sigmoidnet package. Install it beside Snakemake first, with `pip install .` in a clone.
    flags: ""
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
