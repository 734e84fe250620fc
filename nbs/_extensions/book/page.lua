-- What a page of the site has and its notebook has not, and the other way round.

local for_site = not quarto.doc.is_format("gfm")

local HEAD = [[
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/katex/katex.min.css">
<link rel="stylesheet" href="/web/unbuilt.css">
<script src="/katex/katex.min.js" defer></script>
<script src="/web/formulas.js" defer></script>
<script src="/web/pictures.js" defer></script>
<script src="/web/search.js" defer></script>
<script src="/web/site.js" defer></script>
]]

-- Quarto would fetch jQuery and require.js from the web for any output in HTML. Ours need neither.
function Meta(meta)
  if not for_site then return nil end
  local kept = pandoc.List(meta["header-includes"] or {}):filter(function(include)
    return not tostring(include):match("cdn%.jsdelivr%.net")
  end)
  kept:insert(pandoc.Blocks(pandoc.RawBlock("html", HEAD)))
  meta["header-includes"] = kept
  return meta
end

local function downloads()
  local module = assert(io.open(quarto.project.directory .. "/../quartet_nb/__init__.py"))
  local wheel = ("quartet_nb-%s-py3-none-any.whl"):format(module:read("a"):match('__version__ = "(.-)"'))
  module:close()
  local text = ([[
- [The book as a PDF](book.pdf), to print, with the solutions at the end.
- [The notebooks as a zip](notebooks.zip), or [without the solutions](notebooks-without-solutions.zip) for a class.
- [The package as a wheel](%s). With Python 3.11 or later, `pip install "%s[lab]"` installs the library, its command, and JupyterLab to run the notebooks.
]]):format(wheel, wheel)
  local server, repository = os.getenv("GITHUB_SERVER_URL"), os.getenv("GITHUB_REPOSITORY")
  if server and repository then
    text = text .. ("- The source is at <%s/%s>.\n"):format(server, repository)
  end
  return pandoc.read(text, "markdown").blocks
end

-- In this part of the front page the README says how to run a checkout, and the site offers files.
function Div(div)
  if div.identifier == "in-a-checkout" then return for_site and downloads() or div.content end
end

-- Each lecture of the plan gets the link to its deck.
function Header(header)
  local number = header.level == 2 and pandoc.utils.stringify(header):match("^Lecture (%d+)")
  if number then
    local deck = ("../slides/lecture-%s.html"):format(number)
    return { header, pandoc.Para(pandoc.Link("The slides of lecture " .. number, deck)) }
  end
end
