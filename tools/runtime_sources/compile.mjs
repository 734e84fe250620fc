// node compile.mjs FOLDER OPTIMIZE: put a .pyc beside each module, for the browser's own Python.
import { loadPyodide } from "pyodide";

const [root, optimize] = process.argv.slice(2);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/source", root);
const options = { quiet: 1, legacy: true, optimize: Number(optimize), stripdir: "/source" };
process.exitCode = pyodide.pyimport("compileall").compile_dir.callKwargs("/source", options) ? 0 : 1;
