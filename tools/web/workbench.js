// The workbench: carries the fields to quartet_nb.workbench, and shows what comes back.
// Only the package's own pictures are set as markup. All else, a link's content too, is text.
import { examples, mostCharacters } from "./built.js";
import { run, start } from "./python.js";

const $ = (id) => document.getElementById(id);
const form = $("case");
const SINGLE = ["groups", "tol", "inside", "unlisted", "layout", "columns", "triangle", "similarity"];
const LISTS = { texts: "text", names: "name", changes: "change" }; // and their keys in a link
let changes = new Map(); // of the board, by row
let shown = {};
let frames = [];
let turn = 0; // counts the edits and requests, so that a late answer is dropped

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// The fields

const textFields = () => [...$("texts").querySelectorAll("textarea")];

function addText(text = "", name = "") {
  const rows = Math.max(4, text.split("\n", 9).length);
  const field = make("textarea", { value: text, rows, wrap: "off" });
  field.dataset.name = name || `input${textFields().length + 1}.txt`;
  const words = textFields().length ? "More input " : "Quartets, distances or a tree ";
  $("texts").append(make("label", {}, words, make("code", {}, field.dataset.name), field));
  return field;
}

function currentCase() {
  return {
    texts: textFields().map((field) => field.value),
    names: textFields().map((field) => field.dataset.name),
    changes: [...changes.values()],
    ...Object.fromEntries(SINGLE.map((name) => [name, form.elements[name].value])),
  };
}

function fill(given) {
  $("texts").replaceChildren();
  (given.texts?.length ? given.texts : [""]).forEach((text, k) => addText(text, given.names?.[k]));
  for (const name of SINGLE) form.elements[name].value = given[name] ?? "";
  const options = form.querySelector("details");
  options.open = [...options.querySelectorAll("[name]")].some((field) => field.value);
  outdate();
  changes = new Map((given.changes ?? []).entries());
}

// What is on the page no longer belongs to the fields.
function outdate() {
  turn++;
  changes.clear();
  $("error").textContent = "";
  $("board").replaceChildren();
  for (const id of ["result", "fitting", "stepping", "link"]) $(id).hidden = true;
}

// Links

function linkTo(given) {
  const parts = new URLSearchParams();
  for (const [list, key] of Object.entries(LISTS)) given[list].forEach((x) => parts.append(key, x));
  for (const name of SINGLE) if (given[name]) parts.set(name, given[name]);
  return new URL(`${location.pathname}#${parts}`, location).href;
}

// So a reload keeps the input. Some browsers refuse a long address, or many in a row.
function keepInAddress(given) {
  try {
    history.replaceState(null, "", linkTo(given));
  } catch {}
}

function openLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const chapter = parseInt(new URLSearchParams(location.search).get("chapter"));
  const example = !parts.has("text") && examples.find(({ chapters }) => chapters.includes(chapter));
  if (!example && !parts.has("text")) return;
  const lists = Object.entries(LISTS).map(([list, key]) => [list, parts.getAll(key)]);
  fill(example ? example.case : Object.fromEntries([...parts, ...lists]));
  if (example) $("examples").elements.example.value = example.title;
  solve();
}

async function share() {
  const [note, field] = $("link").children;
  field.value = linkTo(currentCase());
  $("link").hidden = false;
  try {
    await navigator.clipboard.writeText(field.value);
    note.textContent = "Copied. The link holds the whole input:";
  } catch {
    note.textContent = "Copy this link. It holds the whole input:";
    field.select();
  }
}

// Asking the package

async function ask(name, given, place) {
  try {
    return await run(name, given, place);
  } catch (error) {
    return { error: error.message };
  }
}

// The package has the same limit. Here it saves the wait for Python.
function tooLarge(size, unit) {
  const [found, most] = [size, mostCharacters].map((x) => x.toLocaleString("en"));
  return size > mostCharacters && { error: `${found} ${unit} on the workbench: the limit is ${most}` };
}

function complain(message) {
  $("error").textContent = message;
  $("error").scrollIntoView({ block: "nearest" });
}

async function solve(place = $("solve")) {
  const [given, mine] = [currentCase(), ++turn];
  const size = [...given.texts, given.groups, ...given.changes].join("").length;
  const refusal = tooLarge(size, "characters");
  if (!refusal) keepInAddress(given);
  if (place == $("solve")) place.scrollIntoView({ block: "nearest" }); // the sign of progress is there
  $("error").textContent = "";
  $("link").hidden = true;
  const answer = refusal || (await ask("solve", given, place));
  if (mine != turn) return;
  show(answer);
  if (answer.error) complain(answer.error);
  else if (place == $("solve")) $("result").scrollIntoView({ block: "nearest" });
}

async function openFiles(files, asGroups) {
  const texts = [];
  const notices = [];
  const refusal = tooLarge(files.reduce((sum, file) => sum + file.size, 0), "bytes");
  if (refusal) return complain(refusal.error);
  for (const file of files) {
    const bytes = await file.arrayBuffer().catch(() => null);
    if (!bytes) return complain(`${file.name} could not be read; is it a folder?`);
    const content = [...new Uint8Array(bytes)];
    const answer = await ask("file_text", { name: file.name, content }, $("choose"));
    if (answer.error) return complain(answer.error);
    texts.push(answer.text);
    notices.push(...answer.notices.map((notice) => `${file.name}: ${notice}`));
  }
  const names = files.map((file) => file.name);
  fill({ ...currentCase(), changes: [], ...(asGroups ? { groups: texts.join("\n") } : { texts, names }) });
  await solve();
  $("notices").prepend(...notices.map((notice) => make("li", {}, notice)));
}

// The result

function show(answer) {
  shown = answer;
  $("result").hidden = $("stepping").hidden = Boolean(answer.error);
  $("fitting").hidden = !answer.fit;
  for (const id of ["verdict", "witness", "newick", "family", "system", "fit"]) {
    $(id).textContent = answer[id] ?? "";
  }
  for (const id of ["tree", "grid"]) $(id).innerHTML = answer[id] ?? "";
  if (answer.error) return;
  $("result").dataset.compatible = answer.compatible;
  $("found").hidden = !answer.compatible;
  $("notices").replaceChildren(...answer.notices.map((notice) => make("li", {}, notice)));
  showBoard(answer.board);
  showRuns(answer.runs);
}

function boardRow({ four, options, given }, k) {
  const buttons = options.map(([value, words]) => {
    const radio = make("input", { type: "radio", name: `four-set ${k}`, value });
    radio.onchange = () => {
      if (value == given) changes.delete(k);
      else changes.set(k, value);
      solve($("undo"));
    };
    return make("label", {}, radio, words);
  });
  return make("div", { role: "radiogroup", ariaLabel: `The quartet on ${four}` }, ...buttons);
}

// The rows stay while quartets change, and so does the keyboard's place among them.
function showBoard(rows) {
  $("changes").hidden = !rows.length;
  if (!$("board").children.length) $("board").append(...rows.map(boardRow));
  changes.clear();
  rows.forEach(({ chosen, given, blamed }, k) => {
    const row = $("board").children[k];
    for (const radio of row.querySelectorAll("input")) radio.checked = radio.value == chosen;
    row.ariaInvalid = blamed;
    row.classList.toggle("changed", chosen != given);
    if (chosen != given) changes.set(k, chosen);
  });
}

function save(name, type, text) {
  const href = URL.createObjectURL(new Blob([text, "\n"], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Stepping

function showRuns(titles) {
  const menu = $("runs").elements.run;
  const chosen = menu.value;
  menu.replaceChildren(...titles.map((title) => new Option(title)));
  if (titles.includes(chosen)) menu.value = chosen;
  $("runs").hidden = !titles.length;
  $("player").hidden = true;
  $("no-frames").textContent = titles.length ? "" : "This input is too large to step through.";
}

async function watch() {
  const [menu, mine] = [$("runs").elements.run, turn];
  const answer = await ask("trace", { ...currentCase(), run: menu.selectedIndex }, $("runs").lastElementChild);
  if (mine != turn) return;
  frames = answer.frames ?? [];
  $("no-frames").textContent = answer.error ?? (frames.length ? "" : "This run has nothing to do.");
  $("player").hidden = !frames.length;
  $("position").max = frames.length;
  showFrame(1);
  $("position").focus();
  $("stepping").scrollIntoView({ block: "start" });
}

function showFrame(wanted) {
  $("position").value = wanted; // which the browser keeps within its ends
  const number = $("position").valueAsNumber;
  $("frame").innerHTML = frames[number - 1] ?? "";
  // Not `disabled`, which would take the keyboard's focus away at either end.
  $("back").ariaDisabled = number == 1;
  $("forward").ariaDisabled = number == frames.length;
}

// Wiring

function onSubmit(id, act) {
  $(id).onsubmit = (event) => {
    event.preventDefault();
    act($(id).elements);
  };
}

onSubmit("case", () => solve());
onSubmit("runs", watch);
onSubmit("examples", ({ example }) => (fill(examples[example.selectedIndex].case), solve()));
onSubmit("homework", async ({ seed, needs }) => {
  const answer = await ask("homework", { seed: seed.value, needs: needs.value }, $("homework").lastElementChild);
  if (answer.error) return complain(answer.error);
  fill(answer);
  solve();
});
form.oninput = outdate;
form.addEventListener("input", start, { once: true }); // Python loads while the reader types
form.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key == "Enter" && (ctrlKey || metaKey)) solve();
};
$("add").onclick = () => addText().focus();
$("choose").onclick = () => $("files").click();
$("files").oninput = (event) => event.stopPropagation(); // not an edit yet: it may be refused
$("files").onchange = ({ target }) => {
  if (target.files.length) openFiles([...target.files], false);
  target.value = ""; // so that the same file can be chosen again
};
$("workbench").ondragover = (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
};
$("workbench").ondrop = (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files], $("groups").contains(event.target));
};
$("share").onclick = share;
$("skip").onclick = () => $("verdict").focus();
$("undo").onclick = () => (changes.clear(), solve($("undo")));
$("save-newick").onclick = () => save("tree.nwk", "text/plain", shown.newick);
$("save-svg").onclick = () => save("tree.svg", "image/svg+xml", shown.tree);
$("position").oninput = () => showFrame($("position").value);
$("back").onclick = () => showFrame($("position").valueAsNumber - 1);
$("forward").onclick = () => showFrame($("position").valueAsNumber + 1);
onhashchange = openLink;

$("examples").elements.example.append(...examples.map(({ title }) => new Option(title)));
fill(examples[0].case);
document.querySelector(".needs-scripts").remove();
$("workbench").hidden = false;
openLink();
