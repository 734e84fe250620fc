// The page's side of the worker. Nothing is loaded until `start` or `run` is called.
const waiting = []; // the calls without an answer, oldest first
let worker = null;
let loaded = 0; // the share of the download, and null once Python runs

export class NotLoaded extends Error {}

function end(error) {
  worker?.terminate();
  worker = null;
  for (const { reject } of waiting.splice(0)) reject(error);
}

function fail(cause) {
  if (loaded === null) return end(new Error(`Python stopped with an error: ${cause}`));
  end(new NotLoaded(`Python could not be loaded: ${cause}. You can try again, or use the notebook.`));
}

function showProgress() {
  for (const { sign } of waiting) {
    const [text, bar] = sign.children;
    const words = loaded === null ? "Running…" : loaded < 1 ? "Loading Python…" : "Starting Python…";
    if (text.textContent != words) text.textContent = words;
    if (loaded === null || loaded == 1) bar.removeAttribute("value");
    else bar.value = loaded;
  }
}

export function start() {
  if (worker) return;
  loaded = 0;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onerror = (event) => fail(event.message ?? "one of its scripts could not be fetched");
  worker.onmessage = ({ data }) => {
    if ("failure" in data) return fail(data.failure);
    if ("result" in data) return waiting.shift().resolve(data.result);
    if (loaded !== null) loaded = data.ready ? null : data.progress;
    showProgress();
  };
}

// Call a function of the package. Meanwhile a sign of progress and a Stop button stand beside `place`.
export async function run(name, given, place) {
  const sign = document.createElement("span");
  sign.className = "working";
  sign.innerHTML = `<span role="status"></span><progress aria-label="Progress"></progress>
    <button type="button">Stop</button>`;
  sign.lastChild.onclick = () => end(new Error("Stopped."));
  const before = document.activeElement;
  place.parentElement.append(sign);
  try {
    start();
    return await new Promise((resolve, reject) => {
      waiting.push({ resolve, reject, sign });
      showProgress();
      worker.postMessage({ name, given });
    });
  } finally {
    if (sign.contains(document.activeElement)) before.focus();
    sign.remove();
  }
}
