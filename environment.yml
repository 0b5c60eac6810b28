name: caleta
channels:
  - conda-forge
dependencies:
  - python=3.11
  - quarto>=1.9
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
