// Rearrange the pages of the site, which tools/book.py has joined, for printing.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// A link that ends in the number of its target's page, once writePageNumbers knows it.
function pageLink(target, className, ...words) {
  const link = make("a", className, ...words, make("span", "page-number"));
  link.setAttribute("href", `#${target.id}`);
  return link;
}

function writePageNumbers(numbers) {
  for (const blank of all(".page-number")) {
    const id = blank.parentElement.getAttribute("href").slice(1);
    if (!(id in numbers)) throw new Error(`no page has #${id}`);
    blank.textContent = numbers[id];
  }
}

// Ids get their page's name in front. Other signs than these would be escaped in the PDF.
const idInBook = (article, id) => `${article.id}--${id.replace(/[^\w-]/g, "_")}`;

function joinLinks(articles) {
  const address = (article) => new URL(article.dataset.path, location);
  for (const article of articles) {
    for (const element of all("section[id], .statement", article)) {
      element.id = idInBook(article, element.id);
    }
    for (const image of all("img", article)) {
      image.src = new URL(image.getAttribute("src"), address(article));
    }
    for (const link of all("a[href]", article)) {
      const url = new URL(link.getAttribute("href"), address(article));
      if (url.protocol != "file:") continue;
      const target = articles.find((other) => address(other).pathname == url.pathname);
      const fragment = decodeURIComponent(url.hash.slice(1));
      if (target) link.setAttribute("href", `#${fragment ? idInBook(target, fragment) : target.id}`);
      else link.replaceWith(make("span", "elsewhere", ...link.childNodes));
    }
  }
}

// Move each hint and solution to the end, with a reference there and a reference back.
function moveAnswers(article) {
  const title = article.querySelector("h1").textContent;
  const ends = { Hint: "hints", Solution: "solutions" };
  let question, name, references;
  for (const [k, element] of all("h1, h2, p > strong:first-child, summary", article).entries()) {
    const words = element.textContent.trim();
    const exercise = element.matches("strong") && words.match(/^(\d+)\. (\w+)\.$/);
    if (exercise || element.matches("h1, h2")) {
      references = make("p", "references");
      if (exercise) element.parentElement.classList.add("exercise");
      question = exercise ? element.parentElement : references;
      name = exercise ? `Exercise ${parseInt(title)}.${exercise[1]}` : `In “${words}”`;
    } else if (element.matches("summary") && words in ends) {
      const details = element.parentElement;
      const folded = details.closest(".cell") ?? details; // a cell takes its outputs along
      question.id ||= `${article.id}--question-${k}`;
      const heading = make("p", "answer-heading", make("b", "", name), " ");
      heading.append(pageLink(question, "reference", "from page "));
      const answer = make("div", "answer", heading);
      answer.id = `${article.id}--${ends[words]}-${k}`;
      references.append(pageLink(answer, "reference", `${words} on page `), " ");
      folded.replaceWith(references);
      answer.append(folded);
      element.remove();
      details.replaceWith(...details.childNodes);
      document.getElementById(ends[words]).append(answer);
    }
  }
}

// On paper, the reply to an exercise's blank answer says nothing.
function dropRepliesToBlanks() {
  for (const cell of all(".cell")) {
    if (/^check\(/m.test(cell.querySelector(".cell-code")?.textContent)) {
      const isBlank = cell.querySelector("pre").textContent.includes("...");
      if (isBlank) all(".cell-output", cell).forEach((output) => output.remove());
    }
  }
}

function unfold(details) {
  const summary = details.querySelector("summary");
  const isCode = details.matches(".code-fold");
  const box = make("div", isCode ? "" : "unfolded", ...details.childNodes);
  if (isCode) summary.remove();
  else summary.replaceWith(make("p", "label", ...summary.childNodes));
  details.replaceWith(box);
}

// A trace is one tall picture. Make each frame a picture, so that a page can end between two.
function cutIntoFrames(strip) {
  const count = Number(strip.dataset.frames);
  const { width, height: total } = strip.viewBox.baseVal;
  const height = total / count;
  const shared = all("defs", strip);
  shared.forEach((defs) => defs.remove());
  const parts = [...strip.querySelector("g").children].map((part) => [part, part.getBBox()]);
  const frames = make("div", "frames");
  for (let k = 0; k < count; k++) {
    const frame = document.createElementNS(strip.namespaceURI, "svg");
    frame.setAttribute("viewBox", `0 ${k * height} ${width} ${height}`);
    for (const [part, box] of parts) {
      const shows = box.y < (k + 1) * height && box.y + box.height > k * height;
      if (shows) frame.append(part.cloneNode(true));
    }
    frames.append(frame);
  }
  frames.firstChild.prepend(...shared);
  frames.id = strip.id; // the picture's style rules name it
  strip.closest(".plate")?.classList.add("trace");
  strip.replaceWith(frames);
}

function writeContents() {
  for (const article of all("article")) {
    const title = article.querySelector("h1").textContent;
    const entry = (target, level, words) => pageLink(target, level, make("span", "words", ...words));
    const entries = [entry(article, "chapter", [title])];
    if (article.dataset.path?.startsWith("paper/")) {
      for (const heading of all("section:not([id$=--summary]) > h2", article)) {
        entries.push(entry(heading.parentElement, "section", heading.cloneNode(true).childNodes));
      }
    }
    document.querySelector("#contents > div").append(make("div", "entries", ...entries));
    // A page of its own kind for each chapter, whose head has the chapter's title.
    const rule = `@page in-${article.id} { @top-center { content: ${JSON.stringify(title)} } }`;
    document.head.append(make("style", "", rule));
    article.style.page = `in-${article.id}`;
  }
}

// Code wraps, but a formula or a table cannot.
function shrinkToFit(element) {
  for (let zoom = 1; zoom > 0.4 && element.scrollWidth > element.clientWidth + 1; zoom *= 0.95) {
    element.firstElementChild.style.zoom = zoom;
  }
}

async function makeBook() {
  const articles = all("article[data-path]");
  all("article :is(nav, button, pre a, .needs-scripts, .to-workbench)").forEach((control) => control.remove());
  all("a.label").forEach((link) => link.replaceWith(...link.childNodes));
  setFormulas();
  joinLinks(articles);
  dropRepliesToBlanks();
  articles.forEach(moveAnswers);
  all("#hints, #solutions").forEach((end) => end.querySelector(".answer") || end.remove());
  all("details").forEach(unfold);
  all("svg[data-frames]").filter((svg) => svg.dataset.frames > 1).forEach(cutIntoFrames);
  for (const pre of all("pre")) pre.classList.toggle("short", pre.textContent.split("\n").length < 24);
  for (const table of all("table.table")) table.parentNode.insertBefore(make("div", ""), table).append(table);
  writeContents();
  await Promise.all([...document.fonts].map((font) => font.load()));
  await Promise.all(all("img").map((image) => image.decode()));
  all(".katex-display, :has(> table:only-child)").forEach(shrinkToFit);
}
