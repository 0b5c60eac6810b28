-- Author-date citations and the list of references, from the report's BibTeX file.
local citations = {}

function citations.resolve(document, context)
  local known = {}
  local readable, references = pcall(pandoc.utils.references, document)
  if not readable then
    context.fault("the bibliography cannot be read: " .. tostring(references), "bibliography")
    return document
  end
  for _, entry in ipairs(references) do
    known[entry.id] = true
  end
  document:walk({
    Cite = function(cite)
      for _, citation in ipairs(cite.citations) do
        if not known[citation.id] and citation.id ~= "*" then
          context.fault("the bibliography has no entry for the citation @" .. citation.id .. ".", "@" .. citation.id)
        end
      end
    end,
  })
  if #references > 0 and #context.findings.faults == 0 then
    document.meta.references, document.meta.bibliography = references, nil
    document.meta.csl = pandoc.path.join({ context.folder, "fip.csl" })
    document.meta["link-citations"] = true
    document = pandoc.utils.citeproc(document):walk({ Cite = function(cite) return cite.content end })
  end
  -- With these gone, Quarto does not process the citations again.
  document.meta.references, document.meta.bibliography, document.meta.csl, document.meta.nocite = nil, nil, nil, nil
  return document
end

return citations
