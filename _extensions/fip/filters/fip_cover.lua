-- What the cover and the running header say, from the report's metadata and the options of the build.
local cover = {}

local function inlines(value)
  if pandoc.utils.type(value) == "Blocks" then
    return pandoc.utils.blocks_to_inlines(value)
  elseif pandoc.utils.type(value) == "List" then
    local joined = pandoc.Inlines({})
    for index, item in ipairs(value) do
      joined:extend(index > 1 and { pandoc.LineBreak() } or {})
      joined:extend(inlines(item))
    end
    return joined
  elseif pandoc.utils.type(value) == "table" then
    return inlines(value.name or value.literal or "")
  end
  return pandoc.Inlines(pandoc.utils.type(value) == "Inlines" and value or tostring(value))
end

local function month_and_year(date, words)
  local year, month = pandoc.utils.stringify(date):match("^(%d%d%d%d)%-(%d%d)")
  local months = pandoc.List(words.months:gmatch("%S+"))
  return year and months[tonumber(month)] and words.month_of_year:format(months[tonumber(month)], year) or date
end

local function changes(build, words)
  local changed = pandoc.List()
  for name, value in pairs(build.overrides or {}) do
    changed:insert(name .. " = " .. value:gsub("%.", words.decimal))
  end
  changed:sort()
  changed:extend(build.data and { words.other_data .. " (" .. pandoc.path.filename(build.data) .. ")" } or {})
  return #changed > 0 and { words.changed .. ": " .. table.concat(changed, "; ") } or {}
end

local function bracket_unwritten(span)
  return span.classes:includes("to-write") and pandoc.Inlines("[") .. span.content .. pandoc.Inlines("]") or nil
end

function cover.read(meta, context)
  meta = pandoc.Pandoc({}, meta):walk({ Span = bracket_unwritten }).meta
  local fip, words = meta.fip or {}, context.words
  local given = { client = fip.client, executor = fip.executor, team = fip.team or meta.author }
  given.date = fip.date and month_and_year(fip.date, words)
  local rows = pandoc.List()
  for _, name in ipairs({ "client", "executor", "team", "date" }) do
    rows:extend(given[name] and { { label = inlines(words[name]), value = inlines(given[name]) } } or {})
  end

  local notices = pandoc.List(context.build.final and {} or { words.draft })
  notices:extend(context.build.chapter and { words.excerpt } or {})
  notices:extend(fip.simulated and { words.simulated } or {})
  notices:extend((context.build.sample or context.has_sample) and { words.sample } or {})
  notices:extend(changes(context.build, words))
  return {
    kind = inlines(words.report .. (fip.source and " · " .. words.reanalysis or "")),
    project = fip.project and inlines(fip.project),
    title = inlines(meta.title or ""),
    subtitle = meta.subtitle and inlines(meta.subtitle),
    running = inlines(fip["short-title"] or meta.title or ""),
    rows = rows,
    source = fip.source and { label = inlines(words.source), value = inlines(fip.source) },
    notice = #notices > 0 and inlines(table.concat(notices, " · ")) or nil,
  }
end

return cover
