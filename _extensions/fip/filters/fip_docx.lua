-- Write the format's elements with the styles of reference.docx.
local writer = {}

local PAGE_BREAK = pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>')

local function styled(style, blocks) return pandoc.Div(blocks, { ["custom-style"] = style }) end

local function paragraph(style, inlines) return styled(style, { pandoc.Para(inlines) }) end

-- Under another name, so that Quarto does not number the element again.
function writer.anchor(label) return "fip-" .. label end

local function caption(style, target, parts)
  local name = pandoc.Span({ pandoc.Strong(target.name .. ".") }, { id = writer.anchor(target.label) })
  return paragraph(style, pandoc.Inlines({ name, pandoc.Space() }) .. parts.caption)
end

function writer.heading(header, target)
  local number = pandoc.Inlines(target.name == "" and {} or { pandoc.Str(target.name), pandoc.Space() })
  local heading = pandoc.Header(header.level, number .. header.content, { id = writer.anchor(target.label) })
  return target.new_page and { PAGE_BREAK, heading } or heading
end

function writer.table(tbl, target, parts)
  local source, widths, sum = tbl.source, {}, 0
  for index, header in ipairs(tbl.header) do
    widths[index] = math.min(utf8.len(header.text), 10)
    for _, row in ipairs(tbl.rows) do
      widths[index] = math.max(widths[index], math.min(utf8.len(row[index].text), 40))
    end
    sum = sum + widths[index] + 2
  end
  source.colspecs = pandoc.List(source.colspecs):map(function(specification, index)
    return { specification[1], (widths[index] + 2) / sum }
  end)
  local body = styled(sum > 100 and "Table Text Small" or "Table Text", { source:walk({
    Plain = function(text) return pandoc.Para(text.content) end,
  }) })
  if not target then
    return body
  end
  return { caption("Table Caption", target, parts), body, styled("Table Note", #parts.note > 0 and parts.note or { pandoc.Para("\u{a0}") }) }
end

-- report.figure gives a PNG after its SVG when Word is asked for.
function writer.figure(target, parts)
  local picture = pandoc.Image(parts.alt, parts.images[#parts.images].src, "", { width = "16cm" })
  return { paragraph("Captioned Figure", { picture, pandoc.Str("") }), caption("Image Caption", target, parts) }
end

function writer.equation(math, target)
  local numbered = pandoc.Math("DisplayMath", math.text .. "\\qquad\\text{(" .. target.number .. ")}")
  return pandoc.Para({ pandoc.Span({}, { id = writer.anchor(target.label) }), numbered })
end

function writer.callout(kind, title, blocks)
  local style = (kind == "note" or kind == "tip" or kind == "important") and "Box" or "Warning Box"
  return styled(style, pandoc.Blocks({ pandoc.Para({ pandoc.Strong(title) }) }) .. blocks)
end

function writer.contents(context)
  local blocks = pandoc.Blocks({ PAGE_BREAK })
  for _, index in ipairs({ { "contents", "sec" }, { "figures", "fig" }, { "tables", "tbl" } }) do
    blocks:insert(paragraph("TOC Heading", context.words[index[1]]))
    for _, target in ipairs(context[index[2]]:filter(function(target) return (target.level or 1) <= 2 end)) do
      local text = pandoc.Inlines(target.name == "" and {} or { pandoc.Str(target.name), pandoc.Space() }) .. target.title
      blocks:insert(paragraph("Index Entry", { pandoc.Link(text, "#" .. writer.anchor(target.label)) }))
    end
  end
  return blocks .. { PAGE_BREAK }
end

function writer.references(div) return div end

function writer.language(div) return div end

function writer.document(document, cover)
  local function joined(first, second) return second and first .. pandoc.Inlines(" · ") .. second or first end
  local blocks = pandoc.Blocks({ paragraph("Cover Kind", joined(cover.kind, cover.project)), paragraph("Title", cover.title) })
  blocks:extend(cover.subtitle and { paragraph("Subtitle", cover.subtitle) } or {})
  for _, row in ipairs(cover.rows .. { cover.source }) do
    blocks:extend({ paragraph("Cover Label", row.label), paragraph("Cover Value", row.value) })
  end
  -- The header of every page repeats the paragraph that has this style.
  blocks:extend({ paragraph("Running Head", joined(cover.running, cover.notice)), PAGE_BREAK })
  document.blocks = blocks .. document.blocks
  document.meta.title, document.meta.subtitle, document.meta.author, document.meta.date = nil, nil, nil, nil
  return document
end

return writer
