// The FIP report on paper. filters/fip_typst.lua writes the calls to these functions.
#let navy = rgb("#17425f")
#let teal = rgb("#128a7d")
#let rust = rgb("#b04a0b")
#let grey = rgb("#56616a")
#let mist = rgb("#eef3f6")
#let text-width = 16cm
#let horizontalrule = line(length: 100%, stroke: 0.4pt + grey)
#let tracked(body, size: 8.5pt, fill: grey) = text(size: size, fill: fill, tracking: 0.09em, weight: "semibold", upper(body))

// A family of growth curves, the emblem of the cover.
#let growth-curves(width, height) = for index in range(9) {
  let (limit, rate) = (0.36 + 0.075 * index, 1.7 + 0.33 * index)
  let points = range(81).map(step => (width * step / 80, height * (1 - limit * (1 - calc.exp(-rate * step / 80)))))
  place(curve(
    stroke: if index == 5 { 1.6pt + rgb("#6fd3c4") } else { 0.6pt + rgb("#4d7d9b") },
    curve.move(points.first()), ..points.slice(1).map(curve.line),
  ))
}

#let cover(kind, project, title, subtitle, rows, source, notice) = page(
  margin: 0pt, header: none, footer: none,
  background: place(top, block(width: 100%, height: 16cm, fill: navy, clip: true, place(bottom, block(height: 5.2cm, width: 100%, growth-curves(21.59cm, 5.2cm))))),
  {
    set par(justify: false)
    set text(hyphenate: false)
    block(width: 100%, height: 16cm, inset: (x: 2.8cm, top: 2.6cm), below: 0pt, {
      set text(fill: white)
      grid(columns: (1fr, auto), column-gutter: 1em, tracked(kind, size: 10pt, fill: white), if project != none { tracked(project, size: 10pt, fill: white) })
      v(-2pt)
      line(length: 100%, stroke: 0.6pt + rgb("#6fd3c4"))
      v(1.5cm)
      block(below: 22pt, par(leading: 15pt, text(size: 29pt, weight: "semibold", title)))
      if subtitle != none { par(leading: 9pt, text(size: 15pt, fill: rgb("#d3e4ee"), subtitle)) }
    })
    block(width: 100%, height: 11.9cm, inset: (x: 2.8cm, top: 1.3cm, bottom: 1.7cm), {
      grid(columns: (4.3cm, 1fr), row-gutter: 0.95em, ..rows.map(((name, value)) => (pad(top: 1.5pt, tracked(name)), value)).flatten())
      if notice != none { v(0.4em); box(stroke: 0.7pt + rust, inset: (x: 8pt, y: 6pt), text(fill: rust, weight: "semibold", notice)) }
      if source != none {
        v(1fr)
        block(stroke: (top: 0.5pt + grey), inset: (top: 9pt), width: 100%, {
          tracked(source.first())
          block(above: 0.8em, text(size: 9.5pt, source.last()))
        })
      }
    })
  },
)

#let caption-text(name, caption) = par(leading: 0.55em, text(size: 9.5pt)[#text(fill: navy, weight: "bold")[#name.] #caption])

// The name of a table that has begun and not yet ended.
#let open-table = state("open-table", none)

#let running-header(running, notice) = {
  set text(size: 8.5pt, fill: grey, hyphenate: false)
  set par(justify: false)
  block(stroke: (bottom: 0.4pt + grey), inset: (bottom: 5pt), grid(
    columns: (auto, 1fr), column-gutter: 1.5em, align: (left + bottom, right + bottom),
    running, if notice != none { text(fill: rust, weight: "semibold", notice) },
  ))
  context if open-table.get() != none { place(bottom, dy: 18pt, caption-text(open-table.get(), none)) }
}

#let fip-report(lang: "es", kind: none, project: none, title: none, subtitle: none, running: none, notice: none, rows: (), source: none, body) = {
  set document(title: title, date: none)
  set text(font: ("Libertinus Serif", "New Computer Modern"), size: 11pt, lang: lang, fill: rgb("#14191d"), costs: (hyphenation: 250%))
  set par(justify: true, leading: 0.68em, spacing: 1.05em)
  set page(
    paper: "us-letter", margin: (x: (21.59cm - text-width) / 2, top: 2.9cm, bottom: 2.5cm), numbering: "1",
    header: running-header(running, notice),
    footer: context text(size: 8.5pt, fill: grey, [#project #h(1fr) #text(size: 9.5pt, counter(page).display())]),
  )
  set list(indent: 0.6em, body-indent: 0.6em, spacing: 0.85em, marker: text(fill: teal, [•]))
  set enum(indent: 0.3em, body-indent: 0.6em, spacing: 0.85em)
  show raw: set text(font: "DejaVu Sans Mono", size: 0.98em)
  show math.equation: set text(font: "New Computer Modern Math", size: 0.96em)
  show math.equation.where(block: false): box
  show link: set text(fill: navy)
  show heading: set text(fill: navy, hyphenate: false, weight: "semibold")
  show heading: it => {
    let (size, above, below) = ((17pt, 26pt, 15pt), (12.5pt, 19pt, 10pt), (11pt, 15pt, 9pt)).at(calc.min(it.level, 3) - 1)
    set text(size: size)
    set par(justify: false)
    block(above: above, below: below, sticky: true, if it.numbering == none { it.body } else {
      grid(columns: 2, column-gutter: 0.6em, text(fill: teal, (it.numbering)()), it.body)
    })
  }
  cover(kind, project, title, subtitle, rows, source, notice)
  body
}

#let index-entry(it, name, body, width) = link(it.element.location(), grid(
  columns: (width, 1fr, 2em), align: (left, left, right + bottom),
  name, [#body #box(width: 1fr, text(fill: grey, weight: "regular", repeat(gap: 0.3em)[.]))], it.page(),
))

#let fip-contents(contents, figures, tables) = {
  set par(justify: false, leading: 0.5em)
  set text(size: 10.5pt)
  show link: set text(fill: rgb("#14191d"))
  show outline.entry: it => if it.element.func() == heading {
    let number = if it.element.numbering != none { (it.element.numbering)() }
    let (name, body) = if number != none and number.len() > 6 { (none, [#number #it.element.body]) } else { (number, it.element.body) }
    set text(weight: if it.level == 1 { "semibold" } else { "regular" })
    block(above: if it.level == 1 { 0.95em } else { 0.6em }, inset: (left: (it.level - 1) * 1.7em),
      index-entry(it, name, body, if name == none { 0pt } else { 1em + 0.7em * it.level + 0.1em * calc.pow(it.level, 2) * (it.level - 1) }))
  } else {
    block(above: 0.65em, breakable: false, index-entry(it, it.element.supplement, it.element.caption.body, 5.2em))
  }
  pagebreak(weak: true)
  heading(outlined: false, bookmarked: true, contents)
  outline(title: none, depth: 2)
  pagebreak(weak: true)
  for (title, kind) in ((figures, "quarto-float-fig"), (tables, "quarto-float-tbl")) {
    context if query(figure.where(kind: kind)).len() > 0 {
      heading(outlined: false, bookmarked: true, title)
      outline(title: none, target: figure.where(kind: kind))
    }
  }
  pagebreak(weak: true)
}

// The figure's own caption is the short one that the indexes list; the page shows the full one.
#let numbered(kind, label, name, number, short, breakable, body) = {
  show figure: set block(breakable: true)
  show figure: it => block(breakable: breakable, above: 1.6em, below: 1.6em, width: 100%, align(left, it.body))
  [#figure(body, kind: kind, supplement: name, numbering: (..) => number, caption: short)#label]
}

#let fip-figure(picture, label: none, name: none, number: none, short: none, caption: none) = numbered(
  "quarto-float-fig", label, name, number, short, false,
  { align(center, picture); block(above: 0.6em, caption-text(name, caption)) },
)

#let fip-unit(body) = [#linebreak()#text(weight: "regular", body)]

// The least and the comfortable width of a column at a size of type, padding included.
#let column-widths(column, size) = {
  let widest(items, ..style) = calc.max(0pt, ..items.map(item => measure(text(size: size, ..style, item)).width))
  let (body, word) = (widest(column.widest, weight: "semibold"), widest(column.words, weight: "bold"))
  let least = calc.max(word, if column.wraps { calc.min(body, 9 * size) } else if column.code { calc.min(body, 22 * size) } else { body })
  let header = calc.min(widest((column.header,), weight: "bold"), 9 * size)
  let padding = (0.9 + column.indent) * size
  (least: least + padding, best: calc.max(least, header, calc.min(body, text-width)) + padding)
}

#let share-width(widths) = {
  let (least, best) = (widths.map(width => width.least).sum(), widths.map(width => width.best).sum())
  if best <= text-width { return widths.map(width => width.best + (text-width - best) / widths.len()) }
  let part = calc.max(0, (text-width - least) / calc.max(best - least, 0.01pt))
  widths.map(width => (width.least + part * (width.best - width.least)) * calc.min(1, text-width / least))
}

// Groups of column indexes that each fit the page and repeat the stub.
#let split-columns(widths, stub) = {
  let fixed = range(calc.min(stub, widths.len() - 1))
  let fits(indexes) = (fixed + indexes).map(index => widths.at(index).least).sum() <= text-width
  let free = range(fixed.len(), widths.len())
  let counts = range(1, free.len() + 1).map(count => free.chunks(calc.ceil(free.len() / count)))
  let groups = counts.find(groups => groups.all(fits))
  (if groups == none { counts.last() } else { groups }).map(group => fixed + group)
}

#let fip-table(columns, rows, total: false, stub: 1, continued: "", note: none, label: none, name: none, number: none, short: none, caption: none) = {
  // A short table, or a matrix of up to half a page, stays whole. A longer one keeps some rows together at each end.
  // A matrix of about a page takes smaller type and a page of its own.
  let one-line = columns.all(column => not column.wraps)
  let full-page = one-line and columns.len() > 8 and rows.len() >= 32 and rows.len() <= 52
  let breakable = not full-page and rows.len() > if one-line or columns.len() > 8 { 23 } else { 16 }
  let kept = 5
  let keeper(index, noted) = if not breakable { () } else if index in (0, rows.len() - kept) {
    (table.cell(rowspan: kept + int(noted and index > 0), breakable: false, inset: 0pt, if index > 0 { open-table.update(none) }),)
  } else if index >= kept and index < rows.len() - kept { (table.cell(inset: 0pt, none),) } else { () }
  let body = context {
    let at(size) = columns.map(column => column-widths(column, size))
    let size = (9.5pt, 8.5pt, 7.5pt).slice(int(full-page)).find(size => at(size).map(width => width.least).sum() <= text-width)
    let size = if size == none { 8.5pt } else { size }
    let widths = at(size)
    let groups = split-columns(widths, stub)
    for (part, indexes) in groups.enumerate() {
      block(above: if part > 0 { 1.4em } else { 0pt }, below: 0pt, breakable: breakable, {
        if name != none {
          block(sticky: true, below: 0.7em, {
            if part == 0 { caption-text(name, caption) } else { caption-text([#name (#continued)], none) }
            if breakable { open-table.update([#name (#continued)]) }
          })
        }
        set text(size: size, number-width: "tabular")
        set par(justify: false, leading: 0.45em)
        // An empty box lets a long name break.
        show raw: it => { show regex("[_,\\[]"): mark => if mark.text == "[" { box() + mark } else { mark + box() }; it }
        let (last, noted) = (rows.len(), note != none and part == groups.len() - 1)
        show table.cell: it => if it.y == 0 { set text(weight: "bold", fill: navy, hyphenate: false); it } else if total and it.y == last { set text(weight: "semibold"); it } else { it }
        // Typst calls a function for each cell, but reads an array once.
        let shown = indexes.map(index => columns.at(index))
        let inset(column, y) = (left: (0.42 + column.indent) * size, right: 0.42 * size, y: y * size)
        let header-cell(column) = table.cell(align: column.align + bottom, inset: inset(column, 0.55), column.header)
        table(
          columns: share-width(indexes.map(index => widths.at(index))) + if breakable { (0pt,) },
          align: shown.map(column => column.align + top),
          inset: shown.map(column => inset(column, if last > 20 { 0.25 } else if last > 14 { 0.3 } else { 0.42 })),
          fill: (x, y) => if last > 5 and y > 0 and y <= last and calc.even(y) { mist },
          stroke: (x, y) => (top: if y in (0, last + 1) { 0.8pt + navy } else if y == 1 or (total and y == last) { 0.4pt + navy }, bottom: if y == 0 { 0.4pt + navy } else if y == last { 0.8pt + navy }),
          table.header(..shown.map(header-cell), ..if breakable { (table.cell(inset: 0pt, none),) }),
          ..rows.enumerate().map(((line, row)) => indexes.map(index => table.cell(breakable: false, row.at(index))) + keeper(line, noted)).flatten(),
          // As a row, the note stays on the page of the rows before it.
          ..if noted { (table.cell(colspan: indexes.len(), align: left, fill: none, inset: (x: 0pt, top: 0.6em, bottom: 0pt), text(size: 8.5pt, fill: grey, note)),) },
        )
      })
    }
  }
  if label == none { block(above: 1.4em, below: 1.4em, body) } else {
    numbered("quarto-float-tbl", label, name, number, short, breakable or columns.len() > 9, body)
  }
}

#let fip-lead(body) = block(sticky: true, width: 100%, { body; parbreak() })
#let fip-equation(body, label: none, number: none) = [#block(above: 1.15em, below: 1.15em, breakable: false, grid(
  columns: (1fr, 2.2em), align: (center + horizon, right + horizon), body, [(#number)],
))#label]

#let fip-callout(kind, title, body) = {
  let alarm = kind in ("warning", "caution", "flagged")
  let colour = if alarm { rust } else { teal }
  block(
    width: 100%, above: 1.3em, below: 1.3em, breakable: false, inset: (x: 12pt, y: 11pt),
    fill: if alarm { rgb("#fdf2e9") } else { mist }, stroke: (left: 2.5pt + colour),
    { block(below: 0.8em, text(weight: "bold", fill: if alarm { rust } else { navy }, title)); body },
  )
}

#let fip-references(body) = { set text(size: 10pt); body }
#let fip-reference(body) = block(breakable: false, spacing: 0.8em, par(hanging-indent: 1.5em, justify: false, leading: 0.55em, body))

$body$
