// Runs compile.py under Pyodide, on a copy of the engine that stands where it will in a browser.
import { readFileSync } from "node:fs";
import { loadPyodide } from "./pyodide/pyodide.mjs";

const pyodide = await loadPyodide();
pyodide.mountNodeFS("/build", process.cwd());
pyodide.runPython(`${readFileSync("compile.py", "utf-8")}\nmain()`);
