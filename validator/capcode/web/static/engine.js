// The worker that runs the engine, under Pyodide. It fetches the site's own files, and then nothing.
import { loadPyodide } from "./pyodide.js";
import createPyodideModule from "./pyodide.asm.js";

const ZIP = "application/zip";
const LARGE = { "pyodide.asm.wasm": "application/wasm", "stdlib.zip": ZIP, "engine.zip": ZIP, "auction.zip": ZIP };
const here = (name) => new URL(name, import.meta.url).href;

function fail(error) {
  console.error(error);
  postMessage({ failed: true });
}

// Each large file is counted as it comes, and is given the type that a server may not know.
function downloads(sizes) {
  const total = Object.keys(LARGE).reduce((sum, name) => sum + sizes[name], 0);
  let loaded = 0;

  async function download(name) {
    const response = await fetch(here(name));
    if (!response.ok) throw new Error(`${name} is missing`);
    const counter = new TransformStream({
      transform(piece, onward) {
        loaded += piece.length;
        postMessage({ progress: { loaded, total } });
        onward.enqueue(piece);
      },
    });
    return new Response(response.body.pipeThrough(counter), { headers: { "Content-Type": LARGE[name] } });
  }

  return new Map(Object.keys(LARGE).map((name) => [here(name), download(name)]));
}

async function start() {
  const [sizes, lockFileContents] = await Promise.all(
    ["sizes.json", "pyodide-lock.json"].map(async (name) => (await fetch(here(name))).json()),
  );
  const started = downloads(sizes);
  self.fetch = (address) => started.get(String(address)) ?? Promise.reject(new Error("the engine fetches nothing more"));
  Promise.all(started.values()).catch(fail); // Pyodide would wait for a missing file for ever
  const archives = ["engine.zip", "auction.zip"].map(async (name) => (await started.get(here(name))).arrayBuffer());
  const pyodide = await loadPyodide({
    indexURL: here("./"),
    stdLibURL: here("stdlib.zip"),
    lockFileContents,
    createPyodideModule,
    env: /Windows/.test(navigator.userAgent) ? { CAPCODE_ON_WINDOWS: "1" } : {},
  });
  for (const archive of await Promise.all(archives)) pyodide.unpackArchive(archive, "zip", { extractDir: "/engine" });
  return pyodide.runPython(`
import gc, sys
gc.disable()  # nothing that is imported is garbage
sys.path.insert(0, "/engine/site-packages")
from capcode.web import browser
answer = browser.start("/engine").answer
gc.freeze()
gc.enable()
lambda method, address, body: tuple(answer(method, address, body.to_bytes()))
`);
}

const ready = start();
ready.catch(fail);

onmessage = async ({ data: { method, address, bytes } }) => {
  try {
    const reply = (await ready)(method, address, bytes);
    const [content, status, filename] = reply.toJs();
    reply.destroy();
    postMessage({ status, content, filename }, [content.buffer]);
  } catch (error) {
    fail(error);
  }
};
