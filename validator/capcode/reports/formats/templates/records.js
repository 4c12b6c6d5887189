// The searchable list of records. Text only ever enters the page through textContent.
"use strict";
const { texts, lines, cards, kinds } = JSON.parse(document.getElementById("data").textContent);
const [search, verdict, kind, count, listing, more] =
  ["search", "verdict", "kind", "count", "listing", "more"].map((id) => document.getElementById(id));
const PAGE = 100;
const PRINTED = 2000;
const TONES = { pass: "good", fail: "bad", incomplete: "warn", warning: "warn" };
const STYLES = { t: "text", q: "quiet", c: "code" };
let matches = [];
let listed = 0;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function addCard(parent, [label, tone, title, ...body]) {
  const card = add(parent, "article", "", `card ${texts[tone]}`);
  const heading = add(card, "h3");
  add(heading, "span", texts[label], `badge ${texts[tone]}`);
  add(heading, "span", ` ${texts[title]}`);
  for (const [text, style, depth, source] of body.map((line) => lines[line])) {
    const paragraph = add(card, "p", `${texts[text]} `, STYLES[style]);
    paragraph.style.setProperty("--depth", depth);
    if (texts[source]) add(paragraph, "span", texts[source], "source");
  }
}

function toggle(button, row, [, , file, line, steps]) {
  const open = button.getAttribute("aria-expanded") === "true";
  button.setAttribute("aria-expanded", !open);
  if (open) return row.nextElementSibling.remove();
  const working = Object.assign(document.createElement("tr"), { className: "working" });
  const holder = add(Object.assign(add(working, "td"), { colSpan: row.cells.length }), "div");
  add(holder, "p", `${texts[file]}, line ${line}`, "source");
  if (!steps.length) add(holder, "p", "No rule applies to this record.");
  else steps.forEach((step) => addCard(holder, cards[step]));
  row.after(working);
}

function listMore() {
  const buttons = matches.slice(listed, listed + PAGE).map((record) => {
    const [id, state, , line, , ...figures] = record;
    const row = add(listing.tBodies[0], "tr");
    const button = add(add(row, "td"), "button", id, "open");
    button.setAttribute("aria-expanded", false);
    button.addEventListener("click", () => toggle(button, row, record));
    add(add(row, "td"), "span", texts[state], `badge ${TONES[texts[state]] ?? "plain"}`);
    add(row, "td", line, "number");
    figures.forEach((figure) => add(row, "td", texts[figure], "number"));
    return button;
  });
  listed += buttons.length;
  more.hidden = listed === matches.length;
  const total = kinds[kind.value].rows.length.toLocaleString("en");
  count.textContent = `${matches.length.toLocaleString("en")} of ${total} match` +
    (more.hidden ? "." : `; the first ${listed.toLocaleString("en")} are listed.`) +
    " Open one to see its calculation.";
  return buttons;
}

// A record's findings are its first card, where it has any.
function searchable([id, state, file, , steps]) {
  const findings = steps?.length && texts[state] !== "pass" ? cards[steps[0]].slice(3) : [];
  return [id, texts[file], ...findings.map((line) => texts[lines[line][0]])].join("\n").toLowerCase();
}

function refresh() {
  const { name, columns, rows } = kinds[kind.value];
  const wanted = search.value.trim().toLowerCase();
  matches = rows.filter((record) =>
    (!verdict.value || texts[record[1]] === verdict.value) && (!wanted || searchable(record).includes(wanted)));
  listing.tHead.replaceChildren();
  listing.tBodies[0].replaceChildren();
  const head = add(listing.tHead, "tr");
  [name, "verdict", "line", ...columns].forEach((column, index) => {
    add(head, "th", column, index > 1 ? "number" : "").scope = "col";
  });
  listed = 0;
  listMore();
}

kinds.forEach(({ name }, index) => { add(kind, "option", name).value = index; });
for (const state of new Set(kinds.flatMap(({ rows }) => rows.map((record) => texts[record[1]])))) {
  add(verdict, "option", state);
}
search.form.addEventListener("input", refresh);
search.form.addEventListener("submit", (event) => event.preventDefault());
more.addEventListener("click", () => listMore()[0].focus());
addEventListener("beforeprint", () => { while (!more.hidden && listed < PRINTED) listMore(); });
document.querySelectorAll(".without-script").forEach((section) => section.remove());
document.getElementById("records").hidden = false;
refresh();
