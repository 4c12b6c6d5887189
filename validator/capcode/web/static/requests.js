// The engine writes every view. These scripts keep the choices, and ask again when one changes.

const $ = (id) => document.getElementById(id);
const ASKS = 428;
let queue = Promise.resolve();
let waiting = 0;

class Refusal extends Error {
  constructor(html) {
    super("refused");
    this.html = html;
  }
}

function showProblem(error) {
  if (error instanceof Refusal) {
    $("problem").innerHTML = error.html;
  } else {
    const note = { className: "verdict bad problem", role: "alert", textContent: transport.failure };
    $("problem").replaceChildren(Object.assign(document.createElement("p"), note));
  }
  $("problem").scrollIntoView({ block: "nearest" });
}

// One thing at a time and in order, so that an older answer never replaces a newer one.
function run(job) {
  const slow = setTimeout(() => ($("busy").firstChild.hidden = false), 300);
  // A refusal stays until the user acts again, even if other jobs were waiting behind it.
  $("problem").replaceChildren();
  waiting += 1;
  $("view").ariaBusy = "true";
  queue = queue
    .then(job)
    .catch(showProblem)
    .finally(() => {
      clearTimeout(slow);
      waiting -= 1;
      if (waiting) return;
      $("busy").firstChild.hidden = true;
      $("view").ariaBusy = "false";
    });
}

// The answer is null if the engine put a question, and the user said no.
async function send(method, address, body) {
  const reply = await transport.request(method, address, body);
  if (reply.status === ASKS) {
    return confirm(await reply.content.text()) ? send(method, `${address}&force=1`, body) : null;
  }
  if (reply.status >= 400) throw new Refusal(await reply.content.text());
  return reply;
}

function ask(view, more = {}) {
  const { view: _, ...where } = place;
  return send("POST", `view/${view}`, JSON.stringify({ choices, ...where, ...more }));
}
