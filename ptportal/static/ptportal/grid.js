// Keyboard movement, paste and a draft that saves itself. The grid works without all of this.
"use strict";
const form = document.querySelector("form.entry");
const lines = [...form.querySelectorAll(".grid tbody tr")];
const cells = lines.map((line) => [...line.querySelectorAll("input.cell")]);
const status = document.getElementById("draft-status");
const placeOf = (input) => {
  const row = lines.indexOf(input.closest("tr"));
  return [row, cells[row].indexOf(input)];
};

form.addEventListener("keydown", (event) => {
  const input = event.target;
  if (!input.matches("input.cell") || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
  const whole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
  const step = {
    Enter: [event.shiftKey ? -1 : 1, 0],
    // In a cell with a drop-down, up and down belong to it.
    ArrowDown: !input.list && [1, 0],
    ArrowUp: !input.list && [-1, 0],
    ArrowLeft: !event.shiftKey && (whole || input.selectionEnd === 0) && [0, -1],
    ArrowRight: !event.shiftKey && (whole || input.selectionStart === input.value.length) && [0, 1],
  }[event.key];
  if (!step) return;
  event.preventDefault();
  const [row, column] = placeOf(input);
  const next = cells[row + step[0]]?.[column + step[1]];
  next?.focus();
  next?.select();
});

// Lines that begin with a measurand's name go to its row. Other blocks fill from the cell that has the focus.
form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!event.target.matches("input.cell") || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const block = text.split(/\r\n?|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const [top, left] = placeOf(event.target);
  const sample = lines[top].dataset.sample;
  const rowsNamed = (name) => lines.filter((line) => line.dataset.measurand === name && line.dataset.sample === sample);
  const byName = block.some((line) => line.length > 1 && rowsNamed(line[0]).length);
  const taken = new Set();
  const targets = block.map((line, at) => {
    if (!byName) return [cells[top + at], line];
    const target = rowsNamed(line[0]).find((row) => !taken.has(row));
    taken.add(target);
    return [cells[lines.indexOf(target)], line.slice(1)];
  });
  const misfit = targets.findIndex(([row, values]) => values.some((value, at) => value && !row?.[left + at]));
  if (misfit >= 0) {
    say(`${form.dataset.misfit} ${block[misfit].join(" ")}`, true);
    return;
  }
  for (const [row, values] of targets) values.forEach((value, at) => row?.[left + at] && (row[left + at].value = value));
  say("", false);
  saveSoon();
});

function say(message, failed) {
  status.textContent = message;
  status.className = failed ? "problem" : "quiet";
}

let timer, saving = Promise.resolve(), busy = false, stopped = !("autosave" in form.dataset);
function saveSoon() {
  clearTimeout(timer);
  if (!stopped) timer = setTimeout(() => (saving = saving.then(save)), 1500);
}

async function save() {
  const body = new URLSearchParams(new FormData(form));
  body.set("autosave", "1");
  busy = true;
  try {
    const response = await fetch(location.href, { method: "POST", body });
    const answer = await response.json();
    if (response.ok) form.elements.version.value = answer.version;
    else stopped = true;
    say(answer.message, !response.ok);
  } catch {
    say(form.dataset.offline, true);
  }
  busy = false;
}

form.addEventListener("input", saveSoon);
form.addEventListener("submit", (event) => {
  clearTimeout(timer);
  if (!busy) return;
  // A save that is under way brings the version that this one must name.
  event.preventDefault();
  saving.then(() => form.requestSubmit(event.submitter));
});
