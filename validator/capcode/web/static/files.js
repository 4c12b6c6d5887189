// Files in, and files out.

const file = (method, name, body) => send(method, `file?name=${encodeURIComponent(name)}`, body);

async function save(reply) {
  const href = URL.createObjectURL(reply.content);
  Object.assign(document.createElement("a"), { href, download: reply.filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  await showChoices();
}

function upload(found) {
  run(async () => {
    const names = [];
    try {
      for (const [name, content] of await found) {
        if (await file("PUT", name, content)) names.push(name);
      }
    } finally {
      if (names.length) await adopt(names);
    }
  });
}

async function adopt(names) {
  leaveSample();
  leaveDetail();
  const answer = JSON.parse(await (await ask("adopt", { names })).content.text());
  choices = answer.choices;
  if (answer.preview) moveTo({ view: "table", name: answer.preview });
  await refresh();
}

function remove(name) {
  run(async () => {
    if (!(await file("DELETE", name))) return;
    forget(name);
    leaveSample();
    leaveDetail();
    await refresh();
  });
}

function openSample(name, suited) {
  run(async () => {
    if (!(await file("POST", name))) return;
    choices = { ...fresh(), ...suited, to: suited.to ? { ...noRules(), ...suited.to } : null };
    isSample = true;
    moveTo({ view: suited.to ? "compare" : "check" });
    await refresh();
  });
}

async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((done, fail) => entry.file(done, fail))]];
  const reader = entry.createReader();
  const found = [];
  for (;;) {
    const batch = await new Promise((done, fail) => reader.readEntries(done, fail));
    if (!batch.length) return (await Promise.all(found.map(filesUnder))).flat();
    found.push(...batch);
  }
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const each = found.map(([entry, plain]) => (entry ? filesUnder(entry) : [[plain.name, plain]]));
  upload(Promise.all(each).then((lists) => lists.flat()));
});

// In a browser the files live only as long as the tab.
addEventListener("beforeunload", (event) => {
  if (!transport.keepsFiles && document.querySelector("[data-unsaved]")) event.preventDefault();
});
