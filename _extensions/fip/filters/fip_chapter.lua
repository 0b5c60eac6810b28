-- A chapter built alone. The others arrive as outlines, in `elsewhere` blocks, which are numbered and then dropped.
local numbering = require("fip_numbering")
local chapter = {}

function chapter.add_references(document, context)
  local cites, listed = false, false
  document.blocks:walk({
    traverse = "topdown",
    Cite = function(cite) cites = cites or not numbering.kind_of(cite.citations[1].id) end,
    Div = function(div)
      listed = listed or div.identifier == "refs"
      return div, not div.classes:includes("elsewhere")
    end,
  })
  document.meta.nocite = nil
  if cites and not listed then
    document.blocks:extend({ pandoc.Header(1, context.words.references, { class = "unnumbered" }), pandoc.Div({}, { id = "refs" }) })
  end
end

-- Past an `uncounted` block a number could be wrong, so a reference there gives the title instead.
function chapter.drop_outlines(blocks, context)
  local function leave_out(element, title)
    local target = context.targets[element.identifier]
    if target then
      target.elsewhere, target.title = true, #title > 0 and title or numbering.label_words(target.label)
      target.number = context.uncounted and target.level ~= 1 and "" or target.number
    end
  end
  blocks = blocks:walk({
    Div = function(outline)
      if outline.classes:includes("elsewhere") then
        for _, block in ipairs(outline.content) do
          if block.t == "Header" then
            leave_out(block, block.content)
          elseif block.t == "Div" then
            context.uncounted = context.uncounted or block.classes:includes("uncounted")
            leave_out(block, pandoc.utils.blocks_to_inlines(block.content))
          end
        end
        return {}
      end
    end,
  })
  for _, kind in ipairs({ "sec", "fig", "tbl" }) do
    context[kind] = context[kind]:filter(function(target) return not target.elsewhere end)
  end
  return blocks
end

return chapter
