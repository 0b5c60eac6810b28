-- Write the format's elements as HTML for template.html and style.css.
local review = require("fip_review")
local writer, escaped = {}, review.escaped

local function raw(text) return pandoc.RawBlock("html", text) end

local written = {}

local function by_pandoc(inline)
  local key = tostring(inline)
  written[key] = written[key]
    or pandoc.write(pandoc.Pandoc({ pandoc.Plain({ inline }) }), "html", { html_math_method = "mathml", wrap_text = "none" })
  return written[key]
end

-- Calls to pandoc's writer are slow, so the commonest inlines are written here.
local function html(inlines)
  local parts = {}
  for index, inline in ipairs(inlines) do
    local kind = inline.t
    parts[index] = kind == "Str" and escaped(inline.text)
      or (kind == "Space" or kind == "SoftBreak") and " "
      or kind == "Code" and "<code>" .. escaped(inline.text) .. "</code>"
      or by_pandoc(inline)
  end
  return table.concat(parts)
end

local function caption(target, parts)
  return ('<figcaption><span class="name">%s.</span> %s</figcaption>'):format(target.name, html(parts.caption))
end

local function row(cells, tag, aligns)
  local written = pandoc.List()
  for index, cell in ipairs(cells) do
    local padding = cell.padding == "" and "" or ' data-padding="' .. cell.padding .. '"'
    written:insert(('<%s class="%s"%s%s>%s</%s>'):format(tag, aligns[index], tag == "th" and ' scope="col"' or "",
      padding, cell.plain and escaped(cell.text) or html(cell.content), tag))
  end
  return "<tr>" .. table.concat(written) .. "</tr>"
end

local function index(title, targets, attributes)
  local items = targets:map(function(target)
    return ('<li class="level-%d"><a href="#%s"><span class="name">%s</span> <span>%s</span></a></li>'):format(
      target.level or 0, target.label, target.name, html(target.title))
  end)
  return #items > 0 and ("<details%s><summary>%s</summary><ul>%s</ul></details>"):format(
    attributes or "", title, table.concat(items, "\n")) or ""
end

function writer.anchor(label) return label end

function writer.heading(header, target)
  local number = target.name == "" and "" or '<span class="name">' .. target.name .. "</span> "
  local level = math.min(header.level + 1, 6)
  return raw(('<h%d id="%s">%s%s</h%d>'):format(level, target.label, number, html(header.content), level))
end

function writer.table(tbl, target, parts, context)
  local rows = tbl.rows:map(function(cells) return row(cells, "td", tbl.aligns) end)
  local body = ('<div class="scroll" tabindex="0"><table%s><thead>%s</thead><tbody>%s</tbody></table></div>'):format(
    tbl.total and ' class="total"' or "", row(tbl.header, "th", tbl.aligns), table.concat(rows, "\n"))
  if not target then
    return raw(body)
  end
  local note = #parts.note > 0 and '<p class="table-note">' .. html(pandoc.utils.blocks_to_inlines(parts.note)) .. "</p>" or ""
  parts.attributes["review-csv"] = parts.attributes["review-csv"] or review.printed_csv(tbl)
  return raw(('<figure id="%s" class="tbl">%s%s%s%s</figure>'):format(
    target.label, caption(target, parts), body, note, review.tools(target, parts.attributes, context.words)))
end

function writer.figure(target, parts, context)
  return raw(('<figure id="%s" class="fig"><img src="%s" alt="%s">%s%s</figure>'):format(
    target.label, escaped(parts.images[1].src), escaped(parts.alt), caption(target, parts),
    review.tools(target, parts.attributes, context.words)))
end

function writer.equation(math, target)
  return raw(('<div class="equation" id="%s"><div class="scroll">%s</div><span>(%s)</span></div>'):format(
    target.label, html({ math }), target.number))
end

function writer.callout(kind, title, blocks)
  local opening = ('<div class="box box-%s" role="note"><p class="box-title">%s</p>'):format(kind, escaped(title))
  return pandoc.Blocks({ raw(opening) }) .. blocks .. { raw("</div>") }
end

-- The indexes stand beside the text instead.
function writer.contents() return {} end

function writer.references(div) return div end

function writer.language(div) return div end

local function read(context, name) return pandoc.system.read_file(pandoc.path.join({ context.folder, name })) end

function writer.document(document, cover, context)
  local words = context.words
  cover.style = pandoc.Blocks({ raw("<style>" .. read(context, "style.css") .. "</style>") })
  cover.script = pandoc.Blocks({
    raw(('<script type="application/json" id="review-data">{"words":%s,"sources":%s}</script>\n<script>%s</script>'):format(
      pandoc.json.encode(words.trace), context.sources, read(context, "draft.js"))),
  })
  cover.changes = context.build.against and words.changes .. ": " .. context.changed or nil
  cover.skip, cover.close = words.skip, words.close
  local sections = context.sec:filter(function(target) return target.level <= 2 end)
  cover.indexes = pandoc.Blocks({
    raw(index(words.to_revise, context.flagged, ' class="flagged" open') .. index(words.contents, sections, " open")
      .. index(words.figures, context.fig) .. index(words.tables, context.tbl)),
  })
  cover.contents, cover.language = words.contents, context.language
  cover.plain_title = pandoc.Inlines(pandoc.utils.stringify(cover.title))
  document.meta.cover, document.meta.pagetitle = cover, cover.plain_title
  return document
end

return writer
