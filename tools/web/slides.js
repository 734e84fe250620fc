// Set the formulas, shrink each slide until it fits, and start the deck.
function shrinkToFit(sheet) {
  const overflows = () =>
    sheet.scrollHeight > sheet.clientHeight || sheet.scrollWidth > sheet.clientWidth;
  for (let size = 100; size > 1 && overflows(); size *= 0.95) sheet.style.fontSize = `${size}%`;
}

async function start() {
  setFormulas();
  const sheets = document.querySelectorAll(".sheet");
  const { offsetWidth: width, offsetHeight: height } = sheets[0]; // laying out asks for the fonts
  await document.fonts.ready;
  sheets.forEach(shrinkToFit);
  document.body.classList.add("fitted");
  Reveal.initialize({
    width,
    height,
    center: false,
    controlsLayout: "edges", // in the corner, the arrows would cover text
    hash: true,
    slideNumber: "c/t",
    transition: "none", // the frames of a trace must lie exactly on one another
    scrollActivationWidth: null,
  });
}

start();
