"use strict";
// The transport of a static site: each request goes to the engine, in a worker of this tab.

const transport = (() => {
  if (window.cannotRun) throw new Error("this browser cannot run the page");
  const worker = new Worker(new URL("engine.js", document.currentScript.src), { type: "module" });
  const waiting = [];
  let isBroken = false;

  function showProgress({ loaded, total }) {
    const bar = document.getElementById("progress");
    if (!bar) return;
    bar.value = loaded / total;
    if (loaded >= total) document.getElementById("stage").textContent = "Starting the rules engine…";
  }

  function giveUp() {
    isBroken = true;
    document.getElementById("loading")?.remove();
    for (const { reject } of waiting.splice(0)) reject(new Error("the engine has stopped"));
  }

  worker.onerror = giveUp;
  worker.onmessage = ({ data }) => {
    if (data.progress) showProgress(data.progress);
    else if (data.failed) giveUp();
    else waiting.shift().resolve({ ...data, content: new Blob([data.content]) });
  };

  return {
    keepsFiles: false,
    failure:
      "The rules engine could not be loaded, or has stopped. Check your connection, and load the page again. " +
      "If it fails again, this browser may be too old or may not allow WebAssembly.",

    async request(method, address, body) {
      const bytes = new Uint8Array(await new Blob([body ?? ""]).arrayBuffer());
      if (isBroken) throw new Error("the engine has stopped");
      return new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        worker.postMessage({ method, address, bytes }, [bytes.buffer]);
      });
    },
  };
})();
