"use strict";
// The server writes every view. This keeps the choices, and asks again when one changes.

const $ = (id) => document.getElementById(id);
const noRules = () => ({ version: "", modifications: [], parameters: {} });
const fresh = () => ({ pack: "", rules: noRules(), to: noRules(), tables: [], references: {}, columns: {} });
let choices = JSON.parse(sessionStorage.getItem("choices")) ?? fresh();
let place = { view: "check" };
let queue = Promise.resolve();
let waiting = 0;
let redrawing = false;
let released = Promise.resolve();

// One thing at a time and in order, so that an older answer never replaces a newer one.
function run(job) {
  const slow = setTimeout(() => ($("busy").firstChild.hidden = false), 300);
  waiting += 1;
  $("view").ariaBusy = "true";
  queue = queue
    .then(() => ($("problem").replaceChildren(), job()))
    .catch((error) => {
      if (error.html) return void ($("problem").innerHTML = error.html);
      const note = { className: "verdict bad problem", role: "alert", textContent: "capcode serve does not answer. Start it again." };
      $("problem").replaceChildren(Object.assign(document.createElement("p"), note));
    })
    .finally(() => {
      clearTimeout(slow);
      if ($("problem").firstChild) $("problem").scrollIntoView({ block: "nearest" });
      if ((waiting -= 1)) return;
      $("busy").firstChild.hidden = true;
      $("view").ariaBusy = "false";
    });
}

async function send(address, method, body) {
  const response = await fetch(address, { method, body });
  if (!response.ok) throw { html: response.status === 403 ? "" : await response.text() };
  return response;
}

const file = (name, method, body) => send(`file?name=${encodeURIComponent(name)}`, method, body);

function ask(view, more = {}) {
  const { view: _, ...where } = place;
  return send(`view/${view}`, "POST", JSON.stringify({ choices, ...where, ...more }));
}

const isText = (element) => element.matches("input:not([type])");
const isUnsent = (input) => input.value !== (input.dataset.sent ?? input.defaultValue);

async function show(target, view, more) {
  const html = await (await ask(view, more)).text();
  await released; // a button that is replaced while it is pressed loses its click
  const active = document.activeElement;
  const { value, selectionStart, selectionEnd } = active;
  const typed = isText(active) && isUnsent(active);
  const open = new Map([...target.querySelectorAll("details")].map((each) => [each.id, each.open]));
  redrawing = true; // taking an input away counts as leaving it, and would send half a number
  target.innerHTML = html;
  redrawing = false;
  target.querySelectorAll("details").forEach((each) => (each.open = open.get(each.id) ?? each.open));
  if (active.isConnected) return;
  const again = active.id && $(active.id);
  if (again && typed) again.value = value;
  (again || $("view")).focus({ preventScroll: true });
  if (!again || !isText(again)) return;
  if (again.value === value) again.setSelectionRange(selectionStart, selectionEnd);
  else again.select();
}

async function showView() {
  document.body.dataset.task = place.view === "compare" ? "compare" : "check";
  for (const task of ["check", "compare"]) $(`task-${task}`).ariaCurrent = task === document.body.dataset.task ? "page" : null;
  $("view").classList.add("stale"); // a verdict must not outlive the choices that gave it
  await show($("view"), place.view);
  $("view").classList.remove("stale");
}

async function refresh() {
  sessionStorage.setItem("choices", JSON.stringify(choices));
  $("view").classList.add("stale");
  await show($("choices"), "choose");
  await showView();
}

const go = (next) => run(async () => ((place = next), await showView(), scrollTo(0, 0)));
const leaveRecord = () => (place = { view: place.view === "compare" ? "compare" : "check" });

async function save(response) {
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function upload(found) {
  run(async () => {
    leaveRecord();
    try {
      for (const [name, content] of await found) await file(name, "PUT", content);
    } finally {
      await refresh();
    }
  });
}

async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((done, fail) => entry.file(done, fail))]];
  const [reader, found] = [entry.createReader(), []];
  for (let batch; (batch = await new Promise((done, fail) => reader.readEntries(done, fail))).length; ) found.push(...batch);
  return (await Promise.all(found.map(filesUnder))).flat();
}

function choose({ dataset, type, value, checked }) {
  const [first, second] = dataset.set.split(".");
  if (first === "pack") choices = { ...fresh(), columns: choices.columns };
  if (first === "rules") choices.pack ||= $("pack").dataset.shown;
  const [holder, key] = second ? [choices[first], second] : [choices, first];
  if (type === "checkbox") holder[key] = [...holder[key].filter((each) => each !== value), ...(checked ? [value] : [])];
  else if (dataset.name === undefined) holder[key] = value;
  else holder[key] = { ...holder[key], [dataset.name]: value };
  leaveRecord();
  run(refresh);
}

function forget(name) {
  const without = (list) => list.filter((each) => each !== name);
  choices.tables = without(choices.tables);
  for (const side of [choices.rules, choices.to]) side.modifications = without(side.modifications);
  choices.references = Object.fromEntries(Object.entries(choices.references).filter(([, each]) => each !== name));
  leaveRecord();
}

function mend(field, text) {
  const { view: _, ...where } = place;
  run(() => show($("view"), "mend", { ...where, field, text }).catch((error) => takeBack(field, text, error)));
}

// A refused value must not stand beside a verdict that it had no part in.
function takeBack(field, text, error) {
  for (const input of document.querySelectorAll("[data-field]")) {
    if (input.dataset.field !== field || input.value !== text) continue;
    input.value = input.defaultValue ?? input.querySelector("[selected]")?.value ?? "";
    delete input.dataset.sent;
  }
  throw error;
}

function commit(target) {
  if (redrawing || (isText(target) && !isUnsent(target))) return;
  target.dataset.sent = target.value;
  if (target.dataset.set) choose(target);
  else if (target.dataset.field) mend(target.dataset.field, target.value);
}

// Text that was put back after a redraw raises no change of its own.
addEventListener("focusout", ({ target }) => isText(target) && commit(target));
addEventListener("keydown", ({ target, key }) => key === "Enter" && isText(target) && commit(target));

addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("button")) return;
  released = new Promise((done) => {
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => setTimeout(done), { once: true });
    setTimeout(done, 2000);
  });
});

addEventListener("change", ({ target }) => {
  if (target.type === "file") {
    upload([...target.files].map((each) => [each.webkitRelativePath || each.name, each]));
    target.value = "";
  } else if (target.id === "headroom") run(() => ((place.headroom = target.value), show($("view"), "record")));
  else commit(target);
});

addEventListener("input", ({ target }) => {
  if (target.id !== "search") return;
  const search = target.value;
  run(() => search === target.value && ((place.search = search), show($("records"), "records")));
});

addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const data = button.dataset;
  if (button.id === "cancel") fetch("cancel", { method: "POST" });
  else if (data.view) go({ view: data.view });
  else if (data.row) go({ view: "record", section: +data.section, row: +data.row });
  else if (data.start) run(() => show($("records"), "records", { start: +data.start }));
  else if (data.accept) mend(data.accept, button.value);
  else if (data.download) run(async () => save(await ask(data.download, { format: data.format ?? "" })));
  else if (data.file) run(async () => save(await file(data.file, "GET")));
  else if (data.remove) run(async () => (await file(data.remove, "DELETE"), forget(data.remove), refresh()));
  else if (data.unname) run(() => (delete choices.columns[data.unname], leaveRecord(), refresh()));
  else if ("copy" in data) navigator.clipboard.writeText(button.previousElementSibling.textContent);
  else if (button.id === "draw") {
    const over = [...document.querySelectorAll("[data-over]")].map((each) => each.value).filter(Boolean);
    run(() => show($("map"), "map", { over, record: $("map-record").value }));
  } else if (data.sample) {
    const suited = JSON.parse(data.choices);
    choices = { ...fresh(), ...suited, to: { ...noRules(), ...suited.to } };
    place = { view: suited.to ? "compare" : "check" };
    run(async () => (await file(data.sample, "POST"), refresh()));
  }
});

addEventListener("dragover", (event) => (event.preventDefault(), document.body.classList.add("dragging")));
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const each = found.map(([entry, plain]) => (entry ? filesUnder(entry) : [[plain.name, plain]]));
  upload(Promise.all(each).then((lists) => lists.flat()));
});

run(refresh);
