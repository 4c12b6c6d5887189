// The rules, tables and other choices of this tab.

const noRules = () => ({ version: "", modifications: [], parameters: {} });
const fresh = () => JSON.parse(document.body.dataset.choices);
const kept = transport.keepsFiles && JSON.parse(sessionStorage.getItem(location.pathname));
let choices = kept?.choices ?? fresh();
let isSample = kept?.isSample ?? false;

function remember() {
  if (transport.keepsFiles) sessionStorage.setItem(location.pathname, JSON.stringify({ choices, isSample }));
}

// A sample's invented factors must not stay on for the user's own files.
function leaveSample() {
  if (isSample) choices = fresh();
  isSample = false;
}

const without = (list, name) => list.filter((each) => each !== name);

function tickTable(name, isTicked, isReal) {
  const boxes = [...document.querySelectorAll("[data-set=tables]")];
  const isAlike = (other) => boxes.find((box) => box.value === other)?.dataset.real === isReal;
  choices.tables = without(choices.tables, name);
  if (isTicked) choices.tables = [...choices.tables.filter(isAlike), name];
}

function choose({ dataset, type, value, checked }) {
  const [first, second] = dataset.set.split(".");
  // A change starts from the rules that hold, which may be those that the files name.
  const holding = JSON.parse($("pack").dataset.holding);
  if (first === "rules" && !choices.pack) Object.assign(choices, holding);
  if (first === "to") choices.to ??= structuredClone(choices.pack ? choices.rules : holding.rules);
  const holder = second ? choices[first] : choices;
  const key = second ?? first;
  if (first === "pack") choices = { ...fresh(), pack: value, rules: noRules(), tables: [], columns: choices.columns, skip: choices.skip };
  else if (first === "tables") tickTable(value, checked, dataset.real);
  else if (type === "checkbox") holder[key] = [...without(holder[key], value), ...(checked ? [value] : [])];
  else if (dataset.name === undefined) holder[key] = value;
  else holder[key] = { ...holder[key], [dataset.name]: value };
  chooseAgain();
}

function chooseAgain() {
  run(() => {
    if (place.view === "record") leaveDetail();
    return refresh();
  });
}

function forget(name) {
  choices.tables = without(choices.tables, name);
  choices.skip = choices.skip.filter((part) => part !== name && !part.startsWith(`${name}:`));
  for (const side of [choices.rules, choices.to ?? noRules()]) side.modifications = without(side.modifications, `./${name}`);
  choices.references = Object.fromEntries(Object.entries(choices.references).filter(([, each]) => each !== name));
}
