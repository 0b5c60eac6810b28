title: FIP
author: Caleta
version: 1.0.0
quarto-required: ">=1.9.0"
contributes:
  formats:
    common:
      # The filter runs before Quarto's own, and leaves them nothing to number or lay out.
      filters:
        - at: pre-ast
          path: filters/fip.lua
      execute:
        echo: false
        warning: false
        daemon: false
      wrap: none
      from: markdown-example_lists
    typst:
      template: template.typ
      citeproc: true
    html:
      template: template.html
      minimal: true
      theme: none
      embed-resources: true
      html-math-method: mathml
    docx:
      reference-doc: reference.docx
