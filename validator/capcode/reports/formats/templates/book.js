"use strict";
const search = document.getElementById("search");
const clauses = [...document.querySelectorAll(".clause")];
const tidy = (text) => text.toLowerCase().replace(/\s+/g, " ");
const words = new Map(clauses.map((clause) => [clause, tidy(clause.textContent)]));

function filter() {
  const wanted = tidy(search.value).trim();
  // A clause's number finds that clause and those under it, and not every one that mentions it.
  const isNamed = (title) => title.replace(/(?<=\d)[a-z]$/, "").endsWith(" " + wanted) || `${title}.`.includes(` ${wanted}.`);
  const named = clauses.filter((clause) => isNamed(tidy(clause.dataset.title)));
  const found = named.length ? named : clauses.filter((c) => words.get(c).includes(wanted));
  for (const clause of clauses) clause.hidden = !found.includes(clause);
  document.getElementById("front").hidden = wanted !== "";
  document.getElementById("count").textContent = wanted ? `${found.length} of ${clauses.length} clauses` : "";
}

search.form.hidden = false;
search.form.addEventListener("submit", (event) => event.preventDefault());
search.addEventListener("input", filter);
// A link may lead to a clause that the search hides.
document.addEventListener("click", (event) => {
  if (event.target.closest("a[href^='#']") && search.value) {
    search.value = "";
    filter();
  }
});
let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll(".card details:not([open])")];
  for (const details of opened) details.open = true;
});
addEventListener("afterprint", () => opened.forEach((details) => (details.open = false)));
