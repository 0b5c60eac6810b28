-- Write the format's elements as calls to the functions of template.typ.
local writer = {}

local function raw(text) return pandoc.RawBlock("typst", text) end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", "\\n"):gsub("\r", "") .. '"'
end

local written = {}

local function by_pandoc(inline)
  local key = tostring(inline)
  if not written[key] then
    local literal = pandoc.Plain({ inline }):walk({
      Str = function(word) return pandoc.RawInline("typst", "#" .. quoted(word.text) .. ";") end,
    })
    written[key] = pandoc.write(pandoc.Pandoc({ literal }), "typst", { wrap_text = "none" }):gsub("%s+$", "")
  end
  return written[key]
end

-- Text goes to Typst as string literals, which no character can turn into markup. Calls to pandoc's writer are slow, so
-- the commonest inlines are written here.
local function content(inlines)
  local parts = {}
  for index, inline in ipairs(inlines) do
    local kind = inline.t
    parts[index] = kind == "Str" and "#" .. quoted(inline.text) .. ";"
      or (kind == "Space" or kind == "SoftBreak") and " "
      or kind == "LineBreak" and "#linebreak();"
      or kind == "Code" and "#raw(" .. quoted(inline.text) .. ");"
      or kind == "Span" and inline.classes:includes("unit") and "#fip-unit" .. content(inline.content) .. ";"
      or by_pandoc(inline)
  end
  return "[" .. table.concat(parts) .. "]"
end

local function array(items) return "(" .. table.concat(items, ", ") .. (#items == 1 and ",)" or ")") end

local function wrapped(call, blocks) return pandoc.Blocks({ raw("#" .. call .. "[") }) .. blocks .. { raw("]") } end

local function cell(value)
  local body = value.plain and quoted(value.text) or content(value.content)
  return value.padding == "" and body or "[#" .. body .. ";#hide(" .. quoted(value.padding) .. ")]"
end

local function longest(cells, text_of)
  table.sort(cells, function(first, second) return utf8.len(text_of(first)) > utf8.len(text_of(second)) end)
  return pandoc.List({ table.unpack(cells, 1, math.min(#cells, 3)) })
end

-- Typst measures only a column's longest cells and words, which is enough to size it.
local function column(tbl, index)
  local cells, words = tbl.rows:map(function(row) return row[index] end), pandoc.List()
  local widest = longest(cells, function(value) return value.text .. value.padding end)
  for _, inline in ipairs(tbl.header[index].content) do
    words:extend(inline.t ~= "Space" and { inline.t == "Str" and quoted(inline.text) or content({ inline }) } or {})
  end
  local wraps = tbl.aligns[index] == "left" and widest:find_if(function(value) return value.text:find(" ") end) ~= nil
  local code = #widest > 0 and #widest[1].content == 1 and widest[1].content[1].t == "Code"
  -- Text that follows right-aligned digits needs more air.
  local indent = tbl.aligns[index] == "left" and tbl.aligns[index - 1] == "right" and 1 or 0
  return ("(align: %s, indent: %d, wraps: %s, code: %s, header: %s, words: %s, widest: %s)"):format(
    tbl.aligns[index], indent, wraps, code, cell(tbl.header[index]), array(words), array(widest:map(cell)))
end

local function caption_arguments(target, parts)
  return ("label: <%s>, name: %s, number: %s, short: %s, caption: %s"):format(
    target.label, quoted(target.name), quoted(target.number), content(target.title), content(parts.caption))
end

function writer.anchor(label) return label end

function writer.heading(header, target)
  local numbering = target.name == "" and "none" or "(..) => " .. quoted(target.name)
  return raw(("%s#heading(level: %d, numbering: %s, outlined: %s)%s <%s>"):format(
    target.new_page and "#pagebreak(weak: true)\n" or "",
    header.level, numbering, not header.classes:includes("unlisted"), content(header.content), target.label))
end

function writer.table(tbl, target, parts, context)
  local columns = pandoc.List()
  for index in ipairs(tbl.aligns) do
    columns:insert(column(tbl, index))
  end
  local rows = tbl.rows:map(function(row) return array(row:map(cell)) .. "\n" end)
  local arguments = ("%s, %s, total: %s, stub: %d, continued: %s"):format(
    array(columns), array(rows), tbl.total, tbl.stub, quoted(context.words.continued))
  if target then
    local note = #parts.note > 0 and content(pandoc.utils.blocks_to_inlines(parts.note)) or "none"
    arguments = arguments .. ", note: " .. note .. ", " .. caption_arguments(target, parts)
  end
  return raw("#fip-table(" .. arguments .. ")")
end

function writer.figure(target, parts)
  local image = parts.images[1]
  local source = quoted(image.src)
  if image.src:match("^data:image/svg") then
    source = "bytes(" .. quoted(select(2, pandoc.mediabag.fetch(image.src))) .. ")"
  end
  local width = (image.attributes.width or ""):match("^%d+%%$") or "100%"
  return raw(("#fip-figure(image(%s, width: %s, alt: %s), %s)"):format(
    source, width, quoted(parts.alt), caption_arguments(target, parts)))
end

function writer.equation(math, target)
  return raw(("#fip-equation(%s, label: <%s>, number: %s)"):format(content({ math }), target.label, quoted(target.number)))
end

function writer.callout(kind, title, blocks) return wrapped(("fip-callout(%s, %s)"):format(quoted(kind), quoted(title)), blocks) end

function writer.contents(context)
  local words = context.words
  return raw(("#fip-contents(%s, %s, %s)"):format(quoted(words.contents), quoted(words.figures), quoted(words.tables)))
end

function writer.references(div)
  return wrapped("fip-references", div.content:map(function(entry)
    return raw(("#fip-reference%s <%s>"):format(content(pandoc.utils.blocks_to_inlines(entry.content)), entry.identifier))
  end))
end

function writer.language(div) return wrapped("text(lang: " .. quoted(div.attributes.lang:sub(1, 2)) .. ")", div.content) end

-- A paragraph that leads into an equation stays on its page.
local function keep_with_equations(blocks)
  local kept = pandoc.Blocks({})
  for index, block in ipairs(blocks) do
    local following = blocks[index + 1]
    local leads = block.t == "Para" and following and following.t == "RawBlock" and following.text:match("^#fip%-equation")
    kept:extend(leads and wrapped("fip-lead", pandoc.Blocks({ block })) or { block })
  end
  return kept
end

function writer.document(document, cover, context)
  local function pair(row) return array({ content(row.label), content(row.value) }) end
  local arguments = pandoc.List({ "lang: " .. quoted(context.language), "rows: " .. array(cover.rows:map(pair)) })
  for _, name in ipairs({ "kind", "project", "title", "subtitle", "running", "notice" }) do
    arguments:insert(name .. ": " .. (cover[name] and content(cover[name]) or "none"))
  end
  arguments:insert("source: " .. (cover.source and pair(cover.source) or "none"))
  -- Quarto would colour code with functions that only its own template defines.
  document.blocks = keep_with_equations(document.blocks):walk({
    Code = function(code) return pandoc.RawInline("typst", "#raw(" .. quoted(code.text) .. ");") end,
    CodeBlock = function(code) return raw("#raw(block: true, " .. quoted(code.text) .. ")") end,
  })
  document.blocks:insert(1, raw("#show: fip-report.with(" .. table.concat(arguments, ", ") .. ")"))
  return document
end

return writer
