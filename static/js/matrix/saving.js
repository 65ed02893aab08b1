// Sends the matrix's changed cells to the server, one request at a time, and shows what became of each.

const form = document.getElementById("matrix");
const waiting = new Set(); // keys of the cells to send
const stored = new Map(); // by key, the [hours, teacher] that the server is known to hold
let sending = false;

export const inputsOf = (cell) => [...cell.querySelectorAll("input")];
const cellOf = (key) => form.querySelector(`td[data-key="${key}"]`);
const typedIn = (cell) => inputsOf(cell).map((input) => input.value);
const same = (a, b) => a.every((text, place) => text === b[place]);

function storedIn(cell) {
  const { key } = cell.dataset;
  if (!stored.has(key)) stored.set(key, JSON.parse(cell.closest("[data-seen]").dataset.seen)[key] ?? ["", ""]);
  return stored.get(key);
}

export const isUnsaved = (cell) => !same(typedIn(cell), storedIn(cell));
export const unsavedCells = () => [...form.querySelectorAll("td[data-key].touched, td.wrong")].filter(isUnsaved);

function tell(state) {
  const line = document.getElementById("matrix-state");
  line.textContent = line.dataset[state];
  line.dataset.state = state;
}

export function showError(key, error) {
  const list = document.getElementById("matrix-errors");
  list.querySelector(`[data-key="${key}"]`)?.remove();
  const cell = cellOf(key);
  cell?.classList.toggle("wrong", Boolean(error));
  for (const input of cell ? inputsOf(cell) : []) input.ariaInvalid = error ? "true" : null;
  if (!error) return;
  const link = Object.assign(document.createElement("a"), { href: "#matrix", textContent: error });
  link.dataset.key = key;
  list.append(link);
}

function settle(key, sent, answer) {
  const cell = cellOf(key);
  showError(key, answer?.error);
  if (!cell || !answer?.stored) return;
  stored.set(key, answer.stored);
  const link = cell.querySelector("a");
  link.hidden = !answer.url;
  link.href = answer.url;
  cell.querySelector("small").textContent = answer.weeks;
  if (answer.error) return;
  inputsOf(cell).forEach((input, place) => {
    // What was typed while the request was under way stays.
    if (input.value === sent[place] && input.value !== answer.stored[place]) input.value = answer.stored[place];
  });
}

export function refreshTotals() {
  const classes = [...form.querySelectorAll("[data-class]")].map((heading) => heading.dataset.class);
  htmx.ajax("POST", form.dataset.totals, { source: "#staff", swap: "none", values: { classes } });
}

async function send(keys) {
  const body = new URLSearchParams({ csrfmiddlewaretoken: form.elements.csrfmiddlewaretoken.value });
  const cells = keys.map(cellOf).filter(Boolean);
  const sent = new Map(cells.map((cell) => [cell.dataset.key, typedIn(cell)]));
  for (const [key, [hours, teacher]] of sent) {
    body.set(`hours-${key}`, hours);
    body.set(`teacher-${key}`, teacher);
  }
  body.set("seen", JSON.stringify(Object.fromEntries(cells.map((cell) => [cell.dataset.key, storedIn(cell)]))));
  const response = await fetch(location.pathname, { method: "POST", body, headers: { Accept: "application/json" } });
  const answers = await response.json(); // throws on an error page, and on the sign-in page
  for (const [key, typed] of sent) settle(key, typed, answers[key]);
}

const MOST_AT_ONCE = 400; // two fields each, within the server's limit on the fields of a request

export async function save(cells) {
  for (const cell of cells) waiting.add(cell.dataset.key);
  if (sending || !waiting.size) return;
  sending = true;
  tell("saving");
  while (waiting.size) {
    const keys = [...waiting].slice(0, MOST_AT_ONCE);
    keys.forEach((key) => waiting.delete(key));
    try {
      await send(keys);
    } catch {
      keys.forEach((key) => waiting.add(key));
      sending = false;
      tell("failed");
      return void form.dispatchEvent(new Event("settled"));
    }
  }
  sending = false;
  tell(form.querySelector("td.wrong") ? "wrong" : "saved");
  refreshTotals();
  form.dispatchEvent(new Event("settled"));
}

export const isSending = () => sending;
export const isBusy = () => sending || waiting.size > 0;
