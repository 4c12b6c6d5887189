// What each control does.

function commit(control) {
  if (redrawing || (isText(control) && !isUnsent(control))) return;
  if (!control.dataset.set && !control.dataset.field) return;
  control.dataset.sent = control.value;
  if (control.dataset.set) choose(control);
  else edit("put", control, { field: control.dataset.field, text: control.value });
}

function showAgain(more) {
  run(() => {
    amend(more);
    return showView();
  });
}

function drawMap() {
  const axes = [1, 2].map((n) => ({ field: $(`axis-${n}`).value, start: $(`from-${n}`).value, stop: $(`to-${n}`).value, step: $(`step-${n}`).value }));
  showAgain({ axes, name: $("sized").value, figure: $("figure").value, price: $("price").value, part: $("change")?.checked ? "change" : "" });
}

function changeChoices(change) {
  change();
  chooseAgain();
}

const BUTTONS = {
  view: (view, { dataset }) => go({ view, name: dataset.name, part: dataset.part }),
  open: (target) => go({ view: "record", target: JSON.parse(target) }),
  start: (start) => showAgain({ start: Number(start) }),
  accept: (field, button) => edit("put", button, { field, text: button.value }),
  edit: (action, button) => edit(action, button),
  paste: (box, button) => edit("paste", button, { text: $(box).value, names: JSON.parse(button.value) }),
  replace: replaceFormula,
  begin: () =>
    run(async () => {
      await ask("begin");
      leaveSample();
      moveTo({ view: "grid" });
      await refresh();
    }),
  download: (view, { dataset }) => run(async () => save(await ask(view, { format: dataset.format }))),
  file: (name) => run(async () => save(await file("GET", name))),
  remove,
  sample: (name, { dataset }) => openSample(name, JSON.parse(dataset.choices)),
  skip: (part) => changeChoices(() => choices.skip.push(part)),
  unskip: (part) => changeChoices(() => (choices.skip = without(choices.skip, part))),
  unname: (head) => changeChoices(() => delete choices.columns[head]),
  rename: () => changeChoices(() => $("own-head").value && (choices.columns[$("own-head").value] = $("own-field").value)),
  use: (name, { dataset }) => changeChoices(() => tickTable(name, true, dataset.real)),
  reset: () => changeChoices(() => (choices = { ...fresh(), columns: choices.columns, skip: choices.skip })),
  draw: drawMap,
  copy: (_, button) => navigator.clipboard.writeText(button.previousElementSibling.textContent),
  cancel: () => transport.cancel(),
};

addEventListener("click", (event) => {
  const link = event.target.closest("#view a[href^='#']");
  if (link) {
    event.preventDefault();
    go({ view: "book", name: link.hash.slice(1) });
  }
  const button = event.target.closest("button");
  const action = button && Object.keys(BUTTONS).find((name) => name in button.dataset);
  if (action) BUTTONS[action](button.dataset[action], button);
});

addEventListener("change", ({ target }) => {
  if (target.type === "file") {
    upload([...target.files].map((each) => [each.webkitRelativePath || each.name, each]));
    target.value = "";
  } else if (target.id === "headroom") showAgain({ headroom: target.value });
  else if (target.id === "part") showAgain({ part: target.value });
  else if (target.id === "sized") showAgain({ name: target.value, axes: [], figure: $("figure").value, price: $("price").value });
  else commit(target);
});

addEventListener("input", ({ target }) => {
  if (target.id !== "search") return;
  const search = target.value;
  run(async () => {
    if (search !== target.value) return;
    amend({ search, start: 0 });
    await draw($("records"), await ask("records"));
  });
});

// Text that was put back after a redraw raises no change of its own.
addEventListener("focusout", ({ target }) => isText(target) && commit(target));

addEventListener("keydown", ({ target, key, shiftKey }) => {
  if (key !== "Enter" || !target.matches("input:not([type])")) return;
  if (target.closest(".sizing")) drawMap();
  commit(target);
  if (target.closest(".grid")) moveInColumn(target, shiftKey ? -1 : 1);
});

history.replaceState(place, "");
run(refresh);
