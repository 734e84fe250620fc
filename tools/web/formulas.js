// Quarto writes each formula as MathML, with its source inside. KaTeX sets it better.

// A formula on a line of its own breaks at its wide spaces, if it has any.
function breakable(source) {
  const parts = source.split(/(\\q?quad)\b/);
  if (parts.length == 1 || source.includes("\\begin")) return source;
  return parts.map((part, k) => (k % 2 ? `${part}\\allowbreak` : `{${part}}`)).join("");
}

// No line starts with the stop or comma after a short formula.
function keepPunctuation(formula) {
  const after = formula.nextSibling;
  if (after?.nodeType == Node.TEXT_NODE && /^[,.;:?]/.test(after.data)) {
    after.splitText(1);
    formula.append(after);
    formula.style.whiteSpace = "nowrap";
  }
}

function setFormulas() {
  if (!window.katex) return;
  for (const math of document.querySelectorAll("math")) {
    const displayMode = math.getAttribute("display") == "block";
    const formula = Object.assign(document.createElement("span"), { className: "math" });
    const source = math.querySelector("annotation").textContent;
    katex.render(displayMode ? breakable(source) : source, formula, { displayMode, throwOnError: false });
    math.replaceWith(formula);
    if (!displayMode && source.length <= 36) keepPunctuation(formula);
  }
}
