-- Which paragraphs are printed and which are flagged, from the marks that report.only_if and report.guard leave.
local paragraphs = {}

local function is_mark(inline, class)
  return inline.t == "Span" and inline.classes:includes(class)
end

local function is_excluded(block)
  return block ~= nil and (block.t == "Para" or block.t == "Plain") and block.content:find_if(function(inline)
    return is_mark(inline, "only-if") and inline.attributes.holds == "false"
  end) ~= nil
end

-- A mark alone in the first paragraph of a block governs the whole block.
local function drop_excluded(blocks)
  local function drop_items(list)
    list.content = list.content:filter(function(item) return not is_excluded(item[1]) end)
    return list
  end
  local function drop(block) return is_excluded(block) and {} or nil end
  return blocks:walk({
    BulletList = drop_items,
    OrderedList = drop_items,
    Div = function(div) return is_excluded(div.content[1]) and #div.content[1].content == 1 and {} or nil end,
  }):walk({ Para = drop, Plain = drop })
end

local function unwrap_cell(div)
  if div.classes:includes("cell") or div.classes:includes("cell-output") or div.classes:includes("cell-output-display") then
    return div.content
  end
end

local function strip_marks(block, context)
  local failed, kept, marked = pandoc.List(), pandoc.Inlines({}), false
  for _, inline in ipairs(block.content) do
    if is_mark(inline, "guard") then
      local guard = { holds = inline.attributes.holds == "true", claim = inline.attributes.claim, where = inline.attributes.where }
      context.findings.guards:insert(guard)
      failed:extend(guard.holds and {} or { guard.claim })
    end
    if is_mark(inline, "guard") or is_mark(inline, "only-if") or is_mark(inline, "nothing") then
      marked = true
    elseif #kept > 0 or (inline.t ~= "Space" and inline.t ~= "SoftBreak") then
      kept:insert(inline)
    end
  end
  if not marked then
    return nil
  end
  block.content = kept
  if #failed > 0 then
    local title = context.words.flagged .. " " .. table.concat(failed, "; ") .. "."
    return pandoc.Div({ block }, { class = "callout-flagged", title = title, claims = table.concat(failed, "; ") })
  end
  return #kept > 0 and block or {}
end

-- What a template leaves for its author: the places to write, and the notice of sample data.
local function note_unfinished(div, context)
  context.has_sample = context.has_sample or div.classes:includes("sample-data")
  if div.classes:includes("to-write") then
    return pandoc.Div(div.content, { class = "callout-flagged", title = context.words.to_write, claims = context.words.to_write })
  end
end

function paragraphs.select(blocks, context)
  local function strip(block) return strip_marks(block, context) end
  local function note(div) return note_unfinished(div, context) end
  return drop_excluded(blocks:walk({ Div = unwrap_cell })):walk({ Para = strip, Plain = strip, Div = note })
end

return paragraphs
