-- A chapter's page shows the code that carries an argument. The rest stays in the notebook.

local function is_drawing(output)
  return output.classes:includes("cell-output-display") and output.content[1].t ~= "CodeBlock"
end

-- The code without its imports and assertions, and with only the summary of each docstring.
local function argument(code)
  local kept, is_noise = pandoc.List(), false
  for line in (code:gsub('\n\n    Args:.-"""', '"""') .. "\n"):gmatch("(.-)\n") do
    if line:match("^[^%s)%]}]") then
      is_noise = line:match("^assert ") or line:match("^import ") or line:match("^from ")
    end
    if not is_noise then kept:insert(line) end
  end
  return table.concat(kept, "\n"):match("^%s*(.-)%s*$")
end

function Div(cell)
  local is_chapter = quarto.doc.input_file:match("[/\\]paper[/\\][^/\\]*$")
  if not (is_chapter and cell.classes:includes("cell")) then return nil end
  local outputs = cell.content:filter(function(part) return part.t == "Div" and part.classes:includes("cell-output") end)
  cell.content = cell.content:filter(function(part)
    if part.t ~= "CodeBlock" or not part.classes:includes("cell-code") then return true end
    part.text = argument(part.text)
    local is_check = part.text:match("\n +assert ")
    local defines = ("\n" .. part.text):match("\ndef ") or ("\n" .. part.text):match("\nclass ")
    return not is_check and not outputs:find_if(is_drawing) and (#outputs > 0 or defines)
  end)
  return #cell.content > 0 and cell or {}
end
