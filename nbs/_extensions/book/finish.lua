-- Quarto runs this in _proc after each rendering. The README needs nothing more.
if (os.getenv("QUARTO_PROJECT_OUTPUT_FILES") or ""):match("%.html") then
  pandoc.system.with_working_directory("..", function()
    assert(os.execute("python -m tools.site"), "tools/site.py failed")
  end)
end
