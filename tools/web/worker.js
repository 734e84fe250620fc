// Runs the package in Pyodide. A message names a function, and both ways the data go as JSON.
import { loadPyodide } from "../python/pyodide.mjs";
import { bytesToLoad } from "./built.js";

const folder = new URL("../python/", import.meta.url).href;
const fail = (error) => postMessage({ failure: String(error.message ?? error) });

// Pyodide tells nothing of its progress, and waits for ever if a part of it fails. So we listen in.
const [plainFetch, instantiate] = [fetch, WebAssembly.instantiateStreaming];
let loaded = 0;

async function count(response) {
  const reader = response.body.getReader();
  for (let part; !(part = await reader.read()).done; ) {
    postMessage({ progress: Math.min(1, (loaded += part.value.length) / bytesToLoad) });
  }
}

self.fetch = async (address, options) => {
  const response = await plainFetch(address, options).catch(() => null);
  if (!response?.ok) {
    fail(`${String(address).split("/").pop()} could not be fetched`);
    return new Promise(() => {});
  }
  count(response.clone()).catch(fail);
  return response;
};
WebAssembly.instantiateStreaming = (...given) => instantiate(...given).catch(fail);

async function start() {
  const download = async (name) => (await fetch(`${folder}${name}.zip`)).arrayBuffer();
  const archives = ["numpy", "networkx", "quartet_nb"].map(download);
  const pyodide = await loadPyodide({ indexURL: folder });
  const [numpy, networkx, ours] = await Promise.all(archives);
  for (const archive of [numpy, ours]) pyodide.unpackArchive(archive, "zip", { extractDir: "/book" });
  pyodide.FS.writeFile("/networkx.zip", new Uint8Array(networkx)); // seldom used, so it stays packed
  return pyodide.runPython(`
import json, sys
sys.path += ["/book", "/networkx.zip"]
from quartet_nb.classroom.attempts import attempt
from quartet_nb.workbench import file_text, homework, solve, trace

lambda name, given: json.dumps(globals()[name](**json.loads(given)))`);
}

const ready = start();
ready.then(() => postMessage({ ready: true }), fail);

onmessage = async ({ data: { name, given } }) => {
  const call = await ready;
  try {
    postMessage({ result: JSON.parse(call(name, JSON.stringify(given))) });
  } catch (error) {
    fail(error.message.trim().split("\n").pop());
  }
};
