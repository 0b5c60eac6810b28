-- Note what `caleta check` asks about the text that is printed.
local audit = {}

local function has_alt(image, in_float)
  return (image.attributes["fig-alt"] or in_float and "" or pandoc.utils.stringify(image.caption)):match("%S")
end

function audit.note(blocks, context)
  local findings = context.findings
  findings.fits, findings.without_alt, findings.unreferenced = pandoc.List(), pandoc.List(), pandoc.List()
  for _, target in ipairs(context.tbl .. context.fig) do
    findings.unreferenced:extend(target.referenced and {} or { target.label })
  end
  local function pictures(label)
    return function(image)
      findings.without_alt:extend(has_alt(image, label) and {} or { label or image.src })
    end
  end
  blocks:walk({
    traverse = "topdown",
    Image = pictures(),
    Div = function(div)
      local target, given = context.targets[div.identifier], div.attributes
      if given.fit then
        findings.fits:insert({ key = given.fit, acknowledged = given.acknowledged, where = given.where })
      elseif target then
        if target.kind == "fig" then
          div:walk({ Image = pictures(target.label) })
        end
        return div, false
      end
    end,
  })
end

return audit
