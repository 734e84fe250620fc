// What each page of the site does once it has loaded.
function addSkipLink() {
  const main = document.querySelector("main");
  const link = document.createElement("a");
  Object.assign(link, { className: "skip-link", href: `#${main.id}`, textContent: "Skip to the text" });
  main.tabIndex = -1;
  main.style.outline = "none";
  document.body.prepend(link);
}

// Setting the formulas and folding the traces moves everything below them.
function returnToAnchor() {
  const arrived = performance.getEntriesByType("navigation")[0]?.type == "navigate";
  if (arrived) document.querySelector(":target")?.scrollIntoView({ behavior: "instant" });
}

addSkipLink();
setFormulas();
document.querySelectorAll("img.picture").forEach(addControls);
addEventListener("load", () => document.fonts.ready.then(returnToAnchor));
