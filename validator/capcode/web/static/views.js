// Where the page is, and drawing it without disturbing someone who is typing.

const TASKS = { record: "check", table: "check" };
let place = { view: "check" };
let redrawing = false;
let released = Promise.resolve();
// It counts the drawings after which a row may be another record than before.
let drawings = 0;

const isText = (element) => element.matches("input:not([type]), textarea");
const isUnsent = (input) => input.value !== (input.dataset.sent ?? input.defaultValue);

// A box's id gives only its row, in which another record may now stand.
function boxOfSameRecord(box) {
  const recordOf = (each) => {
    const { kind, record } = JSON.parse(each.closest("[data-target]").dataset.target);
    return `${kind} ${record}`;
  };
  const boxes = [...document.querySelectorAll(`[data-field="${box.dataset.field}"]`)];
  const found = boxes.filter((each) => recordOf(each) === recordOf(box));
  return found.length === 1 && found[0];
}

async function draw(holder, reply) {
  const html = await reply.content.text();
  await released; // a button that is replaced while it is pressed loses its click
  const active = document.activeElement;
  const { value, selectionStart, selectionEnd } = active;
  const typed = isText(active) && isUnsent(active);
  const open = new Map([...holder.querySelectorAll("details[id]")].map((each) => [each.id, each.open]));
  const scrolled = [...holder.querySelectorAll(".scroll[id]")].map((each) => [each.id, each.scrollLeft, each.scrollTop]);
  const rowsMayHaveMoved = holder.dataset.drawings !== String(drawings);
  holder.dataset.drawings = drawings;
  redrawing = true; // taking an input away counts as leaving it, and would send half a number
  holder.innerHTML = html;
  redrawing = false;
  for (const each of holder.querySelectorAll("details[id]")) each.open = open.get(each.id) ?? each.open;
  for (const [id, left, top] of scrolled) $(id)?.scrollTo(left, top);
  if (active.isConnected) return;
  const again = rowsMayHaveMoved && active.dataset.field ? boxOfSameRecord(active) : active.id && $(active.id);
  if (again && typed) again.value = value;
  (again || $("view")).focus({ preventScroll: true });
  if (!again || !isText(again)) return;
  if (again.value === value) again.setSelectionRange(selectionStart, selectionEnd);
  else again.select();
}

async function showView() {
  const task = TASKS[place.view] ?? place.view;
  document.body.dataset.task = task;
  for (const button of document.querySelectorAll(".bar [data-view]")) {
    button.ariaCurrent = button.dataset.view === task ? "page" : null;
  }
  $("view").classList.add("stale"); // a verdict must not outlive the choices that gave it
  drawings += 1;
  await draw($("view"), await ask(place.view));
  $("view").classList.remove("stale");
}

const showChoices = async () => draw($("choices"), await ask("choose"));

async function refresh() {
  remember();
  try {
    await showView();
  } finally {
    await showChoices();
  }
}

function moveTo(next) {
  if (JSON.stringify(next) !== JSON.stringify(place)) history.pushState(next, "");
  place = next;
}

function amend(more) {
  place = { ...place, ...more };
  history.replaceState(place, "");
}

function go(next) {
  run(async () => {
    moveTo(next);
    scrollTo(0, 0);
    await showView();
    const cited = place.view === "book" && place.name && $(place.name);
    if (!cited) return;
    cited.classList.add("cited");
    cited.scrollIntoView({ block: "start" });
  });
}

// A record or a table may be gone once the files or the rules have changed.
function leaveDetail() {
  if (place.view in TASKS) moveTo({ view: "check" });
}

addEventListener("popstate", ({ state }) => {
  document.activeElement.blur(); // this sends a value that is still being typed
  run(() => {
    place = state ?? { view: "check" };
    history.replaceState(place, "");
    return showView();
  });
});

addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("button")) return;
  released = new Promise((done) => {
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => setTimeout(done), { once: true });
    setTimeout(done, 2000);
  });
});
