project:
  type: default
  output-dir: _output-quarto
  render:
    - reports/*/informe.qmd

lang: es

format:
  fip-typst: default
  fip-html: default
