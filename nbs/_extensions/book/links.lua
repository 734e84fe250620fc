-- The notebooks link to a section as JupyterLab names it, "#Wider-cuts". The site's anchor is
-- "#wider-cuts". Only the entries of the reference keep their case: `qn.Fit` is not `qn.fit`.

local function is_python_name(text)
  return text:match("^qn%.[%w_]+$")
end

local function anchor(fragment)
  local heading = fragment:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
  if is_python_name(heading) then return heading end
  return pandoc.read("# " .. heading, "markdown").blocks[1].identifier
end

function Header(header)
  local text = pandoc.utils.stringify(header)
  if is_python_name(text) then
    header.identifier = text
    header.classes:insert("entry")
    return header
  end
end

local function is_relative(address)
  return not address:match("^%a+:") and not address:match("^#")
end

-- The README stands one folder above its notebook.
local function from_top(address)
  return is_relative(address) and "nbs/" .. address or address
end

function Link(link)
  local page, fragment = link.target:match("^([^:]-)#(.+)$")
  if quarto.doc.is_format("gfm") then
    link.target = from_top(link.target)
  elseif fragment and (page == "" or page:match("%.ipynb$")) then
    link.target = page .. "#" .. anchor(fragment)
  end
  return link
end

function Image(image)
  if quarto.doc.is_format("gfm") then
    image.src = from_top(image.src)
    return image
  end
end
