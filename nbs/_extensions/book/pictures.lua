-- The `fig-alt` of a cell is also the caption of its pictures. A trace is one picture with its
-- frames stacked, and gets their number, so that web/traces.js can show one at a time.

local function opening_tag(path)
  local file = assert(io.open(path))
  local start = file:read(2000)
  file:close()
  return start:match("<svg[^>]*>")
end

local function captioned(paragraph)
  local image = paragraph.content[1]
  if #paragraph.content ~= 1 or image.t ~= "Image" or not image.src:match("%.svg$") then return nil end
  local tag, caption = opening_tag(image.src), image.attributes["fig-alt"]
  image.classes:insert("picture")
  -- With the size known beforehand, nothing moves under an anchor while the pictures load.
  for _, side in ipairs({ "width", "height" }) do
    local size, unit = tag:match(" " .. side .. '="([%d.]+)(%a*)"')
    image.attributes[side] = tostring(math.ceil(unit == "pt" and size * 4 / 3 or size))
  end
  image.attributes["data-frames"] = tag:match('data%-frames="(%d+)"')
  local parts = { pandoc.Plain(image) }
  if caption then
    local attributes = { class = "picture-caption", ["aria-hidden"] = "true" }
    parts[2] = pandoc.Plain(pandoc.Span(caption .. ".", attributes))
  end
  return pandoc.Div(parts, { class = "plate" })
end

function Div(div)
  if div.classes:includes("cell-output-display") then return div:walk({ Para = captioned }) end
end

-- The words of a picture in a text cell would otherwise be its caption alone.
function Figure(figure)
  if quarto.doc.is_format("gfm") then return nil end
  return figure:walk({
    Image = function(image)
      image.attributes["fig-alt"] = pandoc.utils.stringify(figure.caption.long)
      return image
    end,
  })
end
