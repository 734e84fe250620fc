-- In a notebook a statement is a heading, "#### Lemma 2.8", and the quotations under it. Here it
-- becomes a box with the anchor `lemma-2.8`, and each mention of it becomes a link.

local KINDS = {
  Lemma = "Lemmas", Proposition = "Propositions", Theorem = "Theorems", Corollary = "Corollaries",
  Algorithm = "Algorithms", Example = "Examples", Rule = "Rules",
}
local SINGULAR = {}
for one, many in pairs(KINDS) do SINGULAR[many] = one end

local function anchor(name)
  return (name:lower():gsub(" ", "-"))
end

local function is_statement(name)
  return KINDS[name:match("^(%a+) %d[%w.]*$")] ~= nil
end

local function box(name, blocks)
  local label = pandoc.Link(pandoc.Strong(name .. "."), "#" .. anchor(name), "", { class = "label" })
  if blocks[1] and blocks[1].t == "Para" then
    blocks[1].content = pandoc.Inlines({ label, pandoc.Space() }) .. blocks[1].content
  else
    blocks:insert(1, pandoc.Para(label))
  end
  return pandoc.Div(blocks, { id = anchor(name), class = "statement" })
end

local function boxes(blocks)
  local result, k = pandoc.Blocks({}), 1
  while k <= #blocks do
    local block = blocks[k]
    local name = block.t == "Header" and block.level == 4 and pandoc.utils.stringify(block)
    k = k + 1
    if name and is_statement(name) then
      local body = pandoc.Blocks({})
      while blocks[k] and blocks[k].t == "BlockQuote" do
        body:extend(blocks[k].content)
        k = k + 1
      end
      block = box(name, body)
    end
    result:insert(block)
  end
  return result
end

-- The address of each statement of the book, by its name.
local function addresses()
  local found, folder = {}, quarto.project.directory .. "/paper/"
  for _, file in ipairs(pandoc.system.list_directory(folder)) do
    if file:match("%.ipynb$") then
      local notebook = assert(io.open(folder .. file))
      for name in notebook:read("a"):gmatch("#### (%a+ %d[%w.]*)") do
        found[name] = "/paper/" .. file .. "#" .. anchor(name)
      end
      notebook:close()
    end
  end
  return found
end

-- Links "Lemma 2.8", and each number of "Lemmas 1A, 1B and 3B" or "Algorithms 1 to 4".
local function link_mentions(inlines, known)
  local result, plural = pandoc.Inlines({}), nil
  local function mention(words, name)
    result:insert(pandoc.Link(words, known[name], "", { class = "mention" }))
  end
  for k, inline in ipairs(inlines) do
    local text = inline.t == "Str" and inline.text or ""
    local number, rest = text:match("^(%d[%w.]-)([^%w]*)$")
    local before = k > 2 and inlines[k - 1].t == "Space" and inlines[k - 2].text or ""
    local opening, kind = before:match("^(%A*)(%a+)$")
    plural = SINGULAR[kind] or plural
    if number and KINDS[kind] and known[kind .. " " .. number] then
      result:remove()
      result[#result] = pandoc.Str(opening)
      mention(kind .. " " .. number, kind .. " " .. number)
      result:insert(pandoc.Str(rest))
    elseif number and plural and known[plural .. " " .. number] then
      mention(number, plural .. " " .. number)
      result:insert(pandoc.Str(rest))
      if rest ~= "" and rest ~= "," then plural = nil end
    else
      result:insert(inline)
      if inline.t ~= "Space" and text ~= "and" and text ~= "to" and text ~= "or" then plural = nil end
    end
  end
  return result
end

function Pandoc(document)
  if not quarto.doc.is_format("html") or quarto.doc.is_format("gfm") then return nil end
  local known = addresses()
  local function leave(element) return element, false end
  document.blocks = document.blocks:walk({ Blocks = boxes }):walk({
    traverse = "topdown",
    Header = leave,
    Link = leave,
    Image = leave,
    Inlines = function(inlines) return link_mentions(inlines, known) end,
  })
  return document
end
