// Quarto writes each formula as MathML, with its source inside. KaTeX sets it better.
function setFormulas() {
  if (!window.katex) return;
  for (const math of document.querySelectorAll("math")) {
    const displayMode = math.getAttribute("display") == "block";
    const formula = Object.assign(document.createElement("span"), { className: "math" });
    const source = math.querySelector("annotation").textContent;
    // A formula on a line of its own may break where it has a wide space.
    const breakable = displayMode ? source.replace(/\\q?quad\b/g, "$&\\allowbreak ") : source;
    katex.render(breakable, formula, { displayMode, throwOnError: false });
    math.replaceWith(formula);
  }
}
