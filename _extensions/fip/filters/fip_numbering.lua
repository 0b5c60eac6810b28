-- Number sections, figures, tables and equations, and resolve the references to them.
--
-- Leaves in the context `targets`, by label, and the ordered lists `sec`, `fig` and `tbl`. A target has a kind, a label,
-- a number and a title.
local numbering = {}

local function kind_of(label)
  local kind = label:match("^(%a+)%-")
  return kind and ({ sec = true, fig = true, tbl = true, eq = true })[kind:lower()] and kind:lower() or nil
end

numbering.kind_of = kind_of

function numbering.label_words(label) return pandoc.Inlines((label:gsub("^%a+%-", ""):gsub("%-", " "))) end

-- Markdown's own captioned image and table become the block that report.figure and report.table write.
local AS_FLOAT = {
  Figure = function(figure)
    local caption = pandoc.Para(pandoc.utils.blocks_to_inlines(figure.caption.long))
    return kind_of(figure.identifier) and pandoc.Div(figure.content .. { caption }, { id = figure.identifier }) or nil
  end,
  Table = function(tbl)
    local label, caption = tbl.identifier, pandoc.Para(pandoc.utils.blocks_to_inlines(tbl.caption.long))
    -- Quarto's reader leaves the label at the end of the caption.
    local last = caption.content[#caption.content]
    if label == "" and last and last.t == "Str" and last.text:match("^{#tbl%-.+}$") then
      label, caption.content = last.text:sub(3, -2), { table.unpack(caption.content, 1, #caption.content - 2) }
    end
    if kind_of(label) then
      tbl.identifier, tbl.caption = "", pandoc.Caption()
      return pandoc.Div({ tbl, caption }, { id = label })
    end
  end,
}

-- A numbered equation becomes a block of its own, between the parts of its paragraph.
local function split_equations(paragraph)
  local blocks, text, inlines, index = pandoc.Blocks({}), pandoc.Inlines({}), paragraph.content, 1
  while index <= #inlines do
    local inline, after = inlines[index], inlines[index + 2]
    local label = inline.t == "Math" and after and after.t == "Str" and after.text:match("^{#(eq%-.+)}$")
    if label then
      blocks:extend(#text > 0 and { pandoc.Para(text) } or {})
      blocks:insert(pandoc.Div({ pandoc.Plain({ inline }) }, { id = label }))
      text, index = pandoc.Inlines({}), index + 4
    else
      text:insert(inline)
      index = index + 1
    end
  end
  return #blocks > 0 and blocks .. (#text > 0 and { pandoc.Para(text) } or {}) or nil
end

local function section_counter()
  local counts, annexes, in_annex, numbered = { 0 }, 0, false, true
  return function(header)
    if header.level == 1 then
      in_annex, numbered = header.classes:includes("annex"), not header.classes:includes("unnumbered")
    end
    if not numbered or header.classes:includes("unnumbered") or header.level > 3 then
      return "", in_annex
    end
    if header.level == 1 and in_annex then
      annexes = annexes + 1
    else
      counts[header.level] = (counts[header.level] or 0) + 1
    end
    local parts = { in_annex and string.char(64 + annexes) or counts[1] }
    for level = 2, 3 do
      counts[level] = level <= header.level and counts[level] or 0
      parts[level] = level <= header.level and counts[level] or nil
    end
    return table.concat(parts, "."), in_annex
  end
end

function numbering.assign(blocks, context)
  context.targets, context.sec, context.fig, context.tbl, context.eq = {}, pandoc.List(), pandoc.List(), pandoc.List(), pandoc.List()
  local function register(target)
    if context.targets[target.label] then
      context.fault("the label " .. target.label .. " is defined twice.", "#" .. target.label)
    end
    context.targets[target.label] = target
    context[target.kind]:insert(target)
  end
  local next_section, unnumbered = section_counter(), 0
  return blocks:walk(AS_FLOAT):walk({ Para = split_equations }):walk({
    traverse = "topdown",
    Div = function(div)
      local kind = kind_of(div.identifier)
      if kind and kind ~= "sec" then
        register({ kind = kind, label = div.identifier, number = tostring(#context[kind] + 1) })
      elseif div.classes[1] and div.classes[1]:match("^callout") and div.content[1] and div.content[1].t == "Header" then
        div.attributes.title = pandoc.utils.stringify(div.content:remove(1))
        return div
      end
    end,
    Header = function(header)
      -- Repeated titles get the same automatic label, and the two engines spell those differently.
      header.identifier = kind_of(header.identifier) == "sec" and header.identifier or "section-" .. (#context.sec + 1)
      local number, in_annex = next_section(header)
      local annex = in_annex and header.level == 1
      unnumbered = unnumbered + (header.level == 1 and number == "" and 1 or 0)
      register({
        kind = "sec", label = header.identifier, number = number, level = header.level, annex = annex,
        title = header.content, unnumbered = unnumbered,
      })
      return header
    end,
  })
end

local function reference(citation, context)
  local target = context.targets[citation.id:sub(1, 1):lower() .. citation.id:sub(2)]
  if not target and context.uncounted and kind_of(citation.id) then
    target = { kind = kind_of(citation.id), number = "", title = numbering.label_words(citation.id), elsewhere = true }
  elseif not target then
    context.fault("nothing has the label of the reference @" .. citation.id .. ".", "@" .. citation.id)
    return pandoc.Inlines({})
  end
  target.referenced = true
  local word = context.words[target.annex and "annex" or target.level == 1 and "chapter" or target.kind]
  if citation.id:match("^%u") then
    word = pandoc.text.upper(pandoc.text.sub(word, 1, 1)) .. pandoc.text.sub(word, 2)
  end
  local text = citation.mode == "SuppressAuthor" and target.number or word .. "\u{a0}" .. target.number
  local content = target.number == "" and { pandoc.Quoted("DoubleQuote", target.title) } or text
  if target.elsewhere then
    local name = target.number == "" and target.level ~= 1 and word .. " " or ""
    return pandoc.Inlines(name) .. pandoc.Inlines(content) .. pandoc.Inlines(" " .. context.words.elsewhere)
  end
  return pandoc.Inlines({ pandoc.Link(content, "#" .. context.writer.anchor(target.label)) })
end

function numbering.resolve(blocks, context)
  return blocks:walk({
    Cite = function(cite)
      if not cite.citations:find_if(function(citation) return kind_of(citation.id) end) then
        return nil
      end
      local inlines = pandoc.Inlines({})
      for index, citation in ipairs(cite.citations) do
        inlines:extend(index > 1 and pandoc.Inlines(", ") or {})
        inlines:extend(#citation.prefix > 0 and citation.prefix .. { pandoc.Space() } or {})
        inlines:extend(reference(citation, context) .. citation.suffix)
      end
      return inlines
    end,
  })
end

return numbering
