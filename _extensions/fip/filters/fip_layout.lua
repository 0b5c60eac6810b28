-- Hand each numbered or boxed element to the writer of the output format.
local layout = {}

-- Decimal points in a formula follow the language. As text, a comma takes no space after it.
local function localise_math(math, context)
  math.text = math.text:gsub("%[([^%[%]]*)%]{%.result [^}]*}", "%1"):gsub("(%d){,}(%d)", "%1.%2")
  if context.words.decimal ~= "." then
    math.text = math.text:gsub("\\text(%b{})", function(text) return "\\text" .. text:gsub("%.", "\0") end)
      :gsub("(%d+)%.(%d+)", "{\\text{%1" .. context.words.decimal .. "%2}}"):gsub("%z", ".")
  end
  return math
end

-- The lists of figures and tables show a caption's first sentence, without links.
local function first_sentence(caption)
  local sentence = pandoc.Inlines({})
  for index, inline in ipairs(caption) do
    local following = caption[index + 2]
    local is_end = not following or following.t ~= "Str" or pandoc.text.lower(following.text) ~= following.text
    if inline.t == "Str" and inline.text:match("%.$") and not inline.text:match("^%u%.$") and is_end then
      sentence:insert(pandoc.Str(inline.text:sub(1, -2)))
      break
    end
    sentence:insert(inline)
  end
  return sentence:walk({ Link = function(link) return link.content end, Note = function() return {} end })
end

local function float(div, target, context)
  local caption = div.content:remove().content
  target.title, target.name = first_sentence(caption), context.words[target.kind] .. "\u{a0}" .. target.number
  local parts = { caption = caption, images = pandoc.List(), note = pandoc.Blocks({}), attributes = div.attributes }
  div.content:walk({
    Image = function(image) parts.images:insert(image) end,
    Table = function(tbl) parts.table = tbl end,
    Div = function(note) parts.note = note.classes:includes("table-note") and note.content or parts.note end,
  })
  if parts.table and target.kind == "tbl" then
    return context.writer.table(require("fip_tables").read(parts.table, div.attributes, context), target, parts, context)
  end
  local image = assert(parts.images[1], target.label .. " holds neither a picture nor a table")
  parts.alt = image.attributes["fig-alt"] or ""
  return context.writer.figure(target, parts, context)
end

function layout.apply(blocks, context)
  local writer = context.writer
  blocks = blocks:walk({ Math = function(math) return localise_math(math, context) end })
  blocks = blocks:walk({
    traverse = "topdown",
    Header = function(header)
      local target = context.targets[header.identifier]
      target.title = header.content
      target.new_page = header.classes:includes("new-page") or (target.annex and target.number == "A")
      target.name = target.annex and context.words.annex .. "\u{a0}" .. target.number .. "." or target.number
      return writer.heading(header, target, context), false
    end,
    Table = function(tbl) return writer.table(require("fip_tables").read(tbl, {}, context), nil, {}, context), false end,
    Div = function(div)
      local target = context.targets[div.identifier]
      if target and target.kind == "eq" then
        return writer.equation(div.content[1].content[1], target), false
      elseif target then
        return float(div, target, context), false
      end
    end,
  })
  return blocks:walk({
    Div = function(div)
      local callout = div.classes[1] and div.classes[1]:match("^callout%-(%a+)")
      if callout then
        return writer.callout(callout, div.attributes.title or context.words[callout] or "", div.content)
      elseif div.identifier == "contents" then
        return writer.contents(context)
      elseif div.identifier == "refs" then
        return writer.references(div)
      elseif div.attributes.lang then
        return writer.language(div)
      end
    end,
  })
end

return layout
