# For conda users. In the repository's root:
#   conda env create --file envs/environment.yaml && conda activate sigmoidnet && pip install --no-deps .
name: sigmoidnet
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - jinja2>=3.1.2
  - matplotlib>=3.10
  - networkx>=3.3
  - nibabel>=5.2
  - numba>=0.60
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - pooch>=1.8
  - psutil>=5.9.4
  - scikit-learn>=1.6
  - scipy>=1.14
  - tabulate>=0.9
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - xlrd>=2.0
  # conda-forge has no Snakemake, and pip must choose a nilearn that accepts the same `packaging`.
  - pip:
      - nilearn>=0.13
      - snakemake[reports]>=9.27
