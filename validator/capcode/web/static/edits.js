// Edits. Each names its record, and the version of the file that was on show when it was made.

const KEEP_THE_ROWS = ["put", "paste", "fill", "correct"];
let refused = null;

function edit(action, element, more = {}) {
  const holder = element.closest("[data-target]");
  const seen = { id: holder.id, target: JSON.parse(holder.dataset.target), drawings };
  run(() => {
    // This tab's own edits, made while this one waited, have moved the version on.
    // A suggestion that they have outdated keeps its old version, and so is refused.
    const { accept } = element.dataset;
    const isOutdated = accept && document.querySelector(`[data-accept="${accept}"]`)?.value !== element.value;
    const now = drawings === seen.drawings && !isOutdated && $(seen.id);
    return sendEdit(action, { ...more, target: now ? JSON.parse(now.dataset.target) : seen.target, then: place.view });
  });
}

async function sendEdit(action, request) {
  let reply;
  try {
    reply = await ask(action, request);
  } catch (error) {
    refused = { action, request };
    await takeBack(request);
    throw error;
  }
  if (!KEEP_THE_ROWS.includes(action)) drawings += 1;
  await draw($("view"), reply);
  if (action === "add") focusLastRow(request.target.kind);
  const shown = $("view").querySelector("[data-place]");
  if (shown) amend(JSON.parse(shown.dataset.place));
}

function focusLastRow(kind) {
  const rows = [...document.querySelectorAll(".grid tr[data-target]")];
  const box = rows.findLast((row) => JSON.parse(row.dataset.target).kind === kind)?.querySelector("input");
  box?.focus();
  box?.select();
}

// A refused value must not stand beside a verdict that it had no part in.
async function takeBack({ text }) {
  const box = [...document.querySelectorAll("textarea")].find((each) => each.value === text);
  await refresh();
  if (box && $(box.id)) $(box.id).value = text;
}

function replaceFormula() {
  const { action, request } = refused;
  run(() => sendEdit(action, { ...request, over_formula: true }));
}

function columnsFrom(input) {
  const names = [...input.closest("tr").querySelectorAll("[data-field]")].map((each) => each.dataset.field);
  return names.slice(names.indexOf(input.dataset.field));
}

function moveInColumn(input, step) {
  const column = [...input.closest("tbody").querySelectorAll(`[data-field="${input.dataset.field}"]`)];
  const next = column[column.indexOf(input) + step];
  next?.focus();
  next?.select();
}

addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!event.target.matches(".grid input") || !/[\t\n]/.test(text.replace(/\r?\n$/, ""))) return;
  event.preventDefault();
  edit("paste", event.target, { text, names: columnsFrom(event.target) });
});
