-- One passage of a report as a Jupyter notebook shows it. Nothing is numbered there, so labels stand for numbers.
local folder = pandoc.path.directory(PANDOC_SCRIPT_FILE)
-- Lua's own loader cannot open a path with accents on Windows.
table.insert(package.searchers, 1, function(name)
  local path = pandoc.path.join({ folder, name .. ".lua" })
  return name:match("^fip_") and assert(load(pandoc.system.read_file(path), "@" .. path)) or nil
end)

local kind_of = require("fip_numbering").kind_of

function Pandoc(document)
  local context = {
    folder = pandoc.path.directory(folder),
    words = require("fip_words")[pandoc.utils.stringify(document.meta.lang or "es"):sub(1, 2)],
    findings = { faults = pandoc.List(), guards = pandoc.List() },
  }
  function context.fault(message) error(message, 0) end
  local function name(label) return context.words[kind_of(label)] .. " «" .. label:gsub("^%a+%-", "") .. "»" end

  document.blocks = require("fip_paragraphs").select(document.blocks, context):walk({
    Span = function(span) return span.content end,
    Image = function(image) return pandoc.Image(image.attributes["fig-alt"] or image.caption, image.src) end,
    Str = function(word) return word.text:match("^{#eq%-.+}$") and "(" .. name(word.text:sub(3, -2)) .. ")" or nil end,
    Header = function(header) return pandoc.Header(header.level, header.content) end,
    Cite = function(cite)
      if kind_of(cite.citations[1].id) then
        return table.concat(cite.citations:map(function(citation) return name(citation.id) end), ", ")
      end
    end,
    Div = function(div)
      if kind_of(div.identifier) then
        div.content[#div.content].content:insert(1, pandoc.Strong(name(div.identifier) .. ". "))
      elseif div.attributes.title then
        return pandoc.BlockQuote(pandoc.Blocks({ pandoc.Para({ pandoc.Strong(div.attributes.title) }) }) .. div.content)
      end
      return div.content
    end,
  })
  document.meta["suppress-bibliography"], document.meta.nocite = true, nil
  return require("fip_citations").resolve(document, context):walk({
    Link = function(link) return link.target:match("^#") and link.content or nil end,
  })
end
