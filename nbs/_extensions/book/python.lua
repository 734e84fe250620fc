-- Where a page runs Python in the browser: its exercises, the workbench, and a chapter's link to it.

if quarto.doc.is_format("gfm") then return {} end

local page = pandoc.path.make_relative(quarto.doc.input_file, quarto.project.directory):gsub("\\", "/")
local script = nil

-- The script takes this note away, so it stays whenever the script cannot run.
local function needs_scripts(what)
  local why = " needs JavaScript, and a site that was built with npm and comes from a web server."
  return pandoc.RawBlock("html", '<p class="needs-scripts">' .. what .. why .. "</p>")
end

-- A cell that ends in check("1.1", ...) or check("1.2", function), perhaps with a remark.
local function exercise(cell)
  local source = cell.classes:includes("cell") and cell.content[1]
  if not source or source.t ~= "CodeBlock" then return nil end
  local code, number, answer, rest = ("\n" .. source.text):match('^(.*)\ncheck%("(%S+)", ([%w_.]+)%)([^\n]*)$')
  if not number then return nil end
  local facts = { page = page, number = number, remark = rest:match("# (.*)") }
  if answer ~= "..." then facts.code = code:match("^%s*(.-)%s*$") end
  local data = {}
  for name, value in pairs(facts) do table.insert(data, { "data-" .. name, value }) end
  table.sort(data, function(a, b) return a[1] < b[1] end)
  script = "exercises"
  return pandoc.Div(cell, pandoc.Attr("answer-" .. number, { "checked-cell" }, data))
end

local function workbench(raw)
  if not raw.text:match("The site puts the workbench here") then return nil end
  local file = assert(io.open(quarto.utils.resolve_path("workbench.html")))
  local controls = pandoc.RawBlock("html", file:read("a"))
  file:close()
  script = "workbench"
  return { needs_scripts("The workbench"), controls }
end

local function note_below_heading(header)
  if script == "exercises" and header.identifier == "exercises" then
    return { header, needs_scripts("Answering on this page") }
  end
end

local function finish(doc)
  local chapter = page:match("^paper/0?(%d+)_")
  if chapter then
    local link = pandoc.Link("Open this chapter’s example in the workbench", "../guides/play.html?chapter=" .. chapter)
    doc.blocks:insert(1, pandoc.Div(pandoc.Para(link), { class = "to-workbench" }))
  end
  if script then
    quarto.doc.include_text("in-header", ([[
<link rel="stylesheet" href="/web/python.css">
<script type="module" src="/web/%s.js"></script>]]):format(script))
  end
  return doc
end

return { { Div = exercise, RawBlock = workbench }, { Header = note_below_heading, Pandoc = finish } }
