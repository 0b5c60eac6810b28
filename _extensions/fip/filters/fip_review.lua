-- What the HTML adds for a reviewer: numbered paragraphs, the origin of each number, and what changed.
local review = {}

function review.escaped(text)
  return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

-- A number's sources may be spelled out only at their first use, which can be in a paragraph that is dropped.
function review.gather_sources(blocks)
  local found, sources = {}, pandoc.List()
  blocks:walk({
    Span = function(span)
      local name, json = (span.attributes["review-sources"] or ""):match("^(%w+) (.*)")
      if name and not found[name] then
        found[name] = true
        sources:insert(('"%s":%s'):format(name, json))
      end
    end,
  })
  sources:sort()
  return "{" .. table.concat(sources, ",\n"):gsub("<", "\\u003c") .. "}"
end

local function mark_number(span, context)
  local given, words = span.attributes, context.words
  local old, kept = given["review-old"], pandoc.List()
  if not (old or given["review-value"]) then
    return nil
  end
  for _, pair in ipairs({ { "key", "key" }, { "value", "review-value" }, { "unit", "review-unit" }, { "old", "review-old" } }) do
    kept:extend(given[pair[2]] and { { "data-" .. pair[1], given[pair[2]] } } or {})
  end
  kept:extend(given["review-sources"] and { { "data-sources", given["review-sources"]:match("%w+") } } or {})
  local marked = pandoc.Span(span.content, pandoc.Attr("", span.classes .. { old and "changed" }, kept))
  if not old then
    return marked
  end
  context.changed = context.changed + 1
  local was = old == "" and words.new or words.was .. " <del>" .. review.escaped(old) .. "</del>"
  return { marked, pandoc.RawInline("html", '<small class="was"> (' .. was .. ")</small>") }
end

-- Paragraphs count from each chapter's start, so an edit or a chapter built alone leaves the other numbers as they are.
local function number_paragraphs(blocks, context)
  local chapter, count = "0", 0
  local function number(paragraph)
    count = count + 1
    local name = chapter .. "." .. count
    paragraph.content:insert(1, pandoc.RawInline("html",
      ('<a class="paragraph-number" id="p%s" href="#p%s" data-number="%s" aria-label="%s %s"></a>'):format(
        name, name, name, context.words.paragraph, name)))
    return paragraph, false
  end
  return blocks:walk({
    traverse = "topdown",
    Para = number,
    Plain = number,
    Table = function(tbl) return tbl, false end,
    Figure = function(figure) return figure, false end,
    Header = function(header)
      local target = context.targets[header.identifier]
      if header.level == 1 then
        chapter, count = target.number ~= "" and target.number or pandoc.utils.to_roman_numeral(target.unnumbered):lower(), 0
      end
    end,
    Div = function(div)
      if div.classes:includes("callout-flagged") then
        local name = chapter .. "." .. (count + 1)
        context.flagged:insert({ label = "p" .. name, name = "¶\u{a0}" .. name, title = pandoc.Inlines(div.attributes.claims) })
      end
      return div, not (context.targets[div.identifier] or div.identifier == "refs")
    end,
  })
end

function review.mark(blocks, context)
  context.changed, context.flagged = 0, pandoc.List()
  return number_paragraphs(blocks:walk({ Span = function(span) return mark_number(span, context) end }), context)
end

-- The code and the download under a table or figure.
function review.tools(target, attributes, words)
  local tools = ""
  if attributes["review-code"] then
    local _, code = pandoc.mediabag.fetch(attributes["review-code"])
    tools = ('<details class="code"><summary>%s</summary><pre tabindex="0"><code>%s</code></pre></details>'):format(
      words.code, review.escaped(code))
  end
  if attributes["review-csv"] then
    tools = ('<a class="download" download="%s.csv" href="%s" aria-label="%s: %s">%s</a>%s'):format(
      target.label, review.escaped(attributes["review-csv"]), words.download, target.name, words.download, tools)
  end
  return tools == "" and "" or '<div class="tools">' .. tools .. "</div>"
end

-- A table written in Markdown has only its printed text to give.
function review.printed_csv(tbl)
  local lines = (pandoc.List({ tbl.header }) .. tbl.rows):map(function(row)
    return table.concat(row:map(function(cell)
      return '"' .. (cell.text:match("^%s*[=+@-]") and "'" or "") .. cell.text:gsub('"', '""') .. '"'
    end), ",") .. "\r\n"
  end)
  return "data:text/csv," .. ("\u{feff}" .. table.concat(lines)):gsub("[^A-Za-z0-9]", function(byte) return ("%%%02X"):format(byte:byte()) end)
end

return review
