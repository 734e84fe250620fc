// Gives each cell that calls `check` a field or an editor. The answers stay in this browser.
import { NotLoaded, run, start } from "./python.js";

const KEY = "quartet_nb exercise ";
const cells = [...document.querySelectorAll(".checked-cell")];
const overview = document.createElement("p");

// A browser may refuse to store anything. The exercises then work until the page is closed.
function stored(number) {
  try {
    return { ...JSON.parse(localStorage.getItem(KEY + number)) };
  } catch {
    return {};
  }
}

function store(number, change) {
  try {
    localStorage.setItem(KEY + number, JSON.stringify({ ...stored(number), ...change }));
  } catch {}
}

function showOverview() {
  const links = cells.map(({ id, dataset }) => {
    const done = dataset.done == "true";
    const link = document.createElement("a");
    link.href = `#${id}`;
    link.textContent = dataset.number + (done ? " ✓" : "");
    link.ariaLabel = `Exercise ${dataset.number}, ${done ? "done" : "not done"}`;
    link.classList.toggle("done", done);
    return link;
  });
  const count = links.filter((link) => link.matches(".done")).length;
  overview.firstElementChild.replaceChildren(`${count} of ${cells.length} done: `, ...links);
}

function forget() {
  if (!confirm("Forget your answers to the exercises of this page?")) return;
  for (const { dataset } of cells) localStorage.removeItem(KEY + dataset.number);
  location.reload();
}

// The editor is fetched when it is first wanted. Without it, the plain field still works.
function editLater(field) {
  const load = () => import("../python/editor.js").then(({ replace }) => replace(field), () => {});
  const once = new AbortController();
  for (const type of ["click", "input"]) {
    field.addEventListener(type, () => (once.abort(), load()), { signal: once.signal });
  }
}

function addForm(cell) {
  const { page, number, remark, code } = cell.dataset;
  const form = document.createElement("form");
  form.className = "attempt";
  form.autocomplete = "off";
  const asTyped = `name="answer" id="${cell.id}-field" spellcheck="false" autocapitalize="off" autocorrect="off"`;
  form.innerHTML = `<label for="${cell.id}-field"></label>
    ${code ? `<textarea ${asTyped}></textarea>` : ""}
    <div class="actions">${code ? "" : `<input required ${asTyped}>`}<button class="main">Check</button></div>
    <div role="status"><p class="reply"></p><pre class="printed"></pre></div>`;
  const field = form.elements.answer;
  const [label, button, reply, printed] = form.querySelectorAll("label, button, .reply, .printed");
  label.textContent = `Your ${code ? "code for" : "answer to"} ${number}${remark ? `: ${remark}` : ""}`;

  function show(verdict) {
    reply.textContent = verdict.reply ?? "";
    printed.textContent = verdict.printed ?? "";
    cell.dataset.done = Boolean(verdict.right);
    showOverview();
  }

  const saved = stored(number);
  field.value = saved.text ?? code ?? "";
  show(saved);
  if (code) {
    field.rows = Math.max(3, field.value.split("\n").length);
    editLater(field);
  }
  field.addEventListener("input", start, { once: true }); // Python loads while the reader types
  field.oninput = () => store(number, { text: field.value });

  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.querySelector(".working")) return;
    reply.textContent = printed.textContent = "";
    try {
      const verdict = await run("attempt", { page, number, text: field.value }, button);
      store(number, verdict);
      show(verdict);
      cell.classList.add("live");
    } catch (error) {
      show({ reply: error.message });
      cell.classList.toggle("live", !(error instanceof NotLoaded));
    }
  };
  cell.append(form);
  cell.classList.add("live");
}

overview.className = "overview";
overview.innerHTML = `<span></span> <button type="button">Forget my answers</button>`;
overview.lastChild.onclick = forget;
cells.forEach(addForm);
document.querySelector(".needs-scripts").replaceWith(overview);
