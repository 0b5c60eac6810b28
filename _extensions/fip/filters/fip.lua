-- The FIP format. Quarto and the embedded engine both run this filter, so their pages agree.
--
-- `caleta build` passes its options as JSON in CALETA_BUILD. Where they name a findings file, the filter writes there:
--   faults  {message, near}: what stops the build, with texts by which to find it in the source
--   guards  {holds, claim, where}: each guarded paragraph that is printed
-- and, where they ask for an audit, what fip_audit.lua notes.
local folder = pandoc.path.directory(PANDOC_SCRIPT_FILE)
-- Lua's own loader cannot open a path with accents on Windows.
table.insert(package.searchers, 1, function(name)
  local path = pandoc.path.join({ folder, name .. ".lua" })
  return name:match("^fip_") and assert(load(pandoc.system.read_file(path), "@" .. path)) or nil
end)

local paragraphs = require("fip_paragraphs")
local numbering = require("fip_numbering")
local citations = require("fip_citations")
local cover = require("fip_cover")
local chapter = require("fip_chapter")
local review = require("fip_review")
local format = FORMAT:match("typst") or FORMAT:match("docx") or "html"
local writer, is_html = require("fip_" .. format), format == "html"

local function report_findings(context)
  if context.build.findings then
    pandoc.system.write_file(context.build.findings, pandoc.json.encode(context.findings))
  end
  for _, fault in ipairs(context.findings.faults) do
    io.stderr:write("ERROR: " .. fault.message .. "\n")
  end
  if #context.findings.faults > 0 then
    os.exit(1)
  end
end

function Pandoc(document)
  local context = {
    folder = pandoc.path.directory(folder),
    build = pandoc.json.decode(os.getenv("CALETA_BUILD") or "{}", false),
    language = pandoc.utils.stringify(document.meta.lang or "es"):sub(1, 2),
    findings = { faults = pandoc.List(), guards = pandoc.List() },
    writer = writer,
  }
  context.words = require("fip_words")[context.language]
  function context.fault(message, ...)
    context.findings.faults:insert({ message = message, near = pandoc.List({ ... }) })
  end

  context.sources = is_html and review.gather_sources(document.blocks)
  document.blocks = paragraphs.select(document.blocks, context)
  if context.build.chapter then
    chapter.add_references(document, context)
  end
  document.blocks = numbering.assign(document.blocks, context)
  document.blocks = context.build.chapter and chapter.drop_outlines(document.blocks, context) or document.blocks
  document.blocks = numbering.resolve(document.blocks, context)
  document = citations.resolve(document, context)
  if context.build.audit then
    require("fip_audit").note(document.blocks, context)
  end
  report_findings(context)

  document.blocks = is_html and review.mark(document.blocks, context) or document.blocks
  document.blocks = require("fip_layout").apply(document.blocks, context)
  return writer.document(document, cover.read(document.meta, context), context)
end
