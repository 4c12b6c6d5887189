// It uses only what every browser has, so that an old one can still say that it is too old.
(function () {
  function hasModuleWorkers() {
    var asked = false;
    try {
      new Worker("blob:", { get type() { asked = true; throw new Error("only asking"); } });
    } catch (error) {}
    return asked;
  }

  var said = "";
  if (location.protocol === "file:") {
    said = "This page must be opened from a web server, and not as a file.";
  } else if (typeof WebAssembly !== "object" || !WebAssembly.Tag || !window.structuredClone || !hasModuleWorkers()) {
    said = "This browser is too old for this page, or has WebAssembly turned off. Use a current Edge, Chrome, Firefox or Safari.";
  }
  if (!said) return;
  window.cannotRun = true;
  var note = document.getElementById("loading");
  note.className = "verdict bad problem";
  note.setAttribute("role", "alert");
  note.textContent = said;
})();
