-- A table as plain lists that each writer can lay out.
--
-- A cell has its inlines (`content`), its `text`, whether it is nothing but text (`plain`), and in a column of numbers
-- the `padding` that would bring its decimal mark in line with the others.
local tables = {}

local function read_row(row)
  return row.cells:map(function(cell)
    -- Nearly every cell is one word, and each call into pandoc is slow.
    local blocks = cell.contents
    local content = #blocks == 1 and blocks[1].t == "Plain" and blocks[1].content or pandoc.utils.blocks_to_inlines(blocks)
    if #content == 1 and content[1].t == "Str" then
      return { content = content, text = content[1].text, plain = true, padding = "" }
    end
    local plain = not content:find_if(function(inline) return inline.t ~= "Str" and inline.t ~= "Space" end)
    return { content = content, text = pandoc.utils.stringify(content), plain = plain, padding = "" }
  end)
end

-- The embedded engine passes runs of plain rows in a file, and leaves a mark in the table for each.
local function rows_of(row, context)
  local block = row.cells[1].contents[1]
  local mark = context.build.rows and block and block.t == "Plain" and block.content[1]
  if not (mark and mark.t == "Span" and mark.classes:includes("rows")) then
    return { read_row(row) }
  end
  context.rows = context.rows or pandoc.json.decode(pandoc.system.read_file(context.build.rows), false)
  return context.rows[tonumber(mark.attributes.run)]:map(function(texts)
    return texts:map(function(text) return { content = {}, text = text, plain = true, padding = "" } end)
  end)
end

local function align_decimals(rows, column, mark)
  local pattern, most, decimals = "^[^%a×]*%d%" .. mark .. "(%d+)$", 0, {}
  for index, row in ipairs(rows) do
    local text = row[column].text:gsub("−", "-")
    decimals[index] = #(text:match(pattern) or "") > 0 and #text:match(pattern) or text:match("^%-?[%d.,]+$") and 0
    most = math.max(most, decimals[index] or 0)
  end
  for index, row in ipairs(rows) do
    if decimals[index] and decimals[index] < most then
      row[column].padding = (decimals[index] == 0 and mark or "") .. ("0"):rep(most - decimals[index])
    end
  end
end

function tables.read(tbl, attributes, context)
  local rows = pandoc.List()
  for _, body in ipairs(tbl.bodies) do
    for _, row in ipairs(body.body) do
      rows:extend(rows_of(row, context))
    end
  end
  local aligns = pandoc.List(tbl.colspecs):map(function(specification)
    return ({ AlignRight = "right", AlignCenter = "center" })[specification[1]] or "left"
  end)
  for column, align in ipairs(aligns) do
    if align == "right" then
      align_decimals(rows, column, context.words.decimal)
    end
  end
  local blank = { content = pandoc.Inlines({}), text = "", plain = true, padding = "" }
  return {
    source = tbl,
    header = tbl.head.rows[1] and read_row(tbl.head.rows[1]) or aligns:map(function() return blank end),
    rows = rows,
    aligns = aligns,
    total = attributes.total == "true",
    stub = tonumber(attributes.stub) or 1,
  }
end

return tables
