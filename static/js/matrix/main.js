// The matrix: a cell is saved when it is left, Enter moves down a column, and pasted cells are spread out.

import { isTable, paste } from "./pasting.js";
import { inputsOf, isBusy, isSending, refreshTotals, save, showError, unsavedCells } from "./saving.js";

const form = document.getElementById("matrix");
const cellAt = (target) => target.closest("td[data-key]");

if (form) {
  form.addEventListener("input", ({ target }) => cellAt(target)?.classList.add("touched"));
  form.addEventListener("change", ({ target }) => cellAt(target) && save([cellAt(target)]));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    save(unsavedCells());
  });

  form.addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.key !== "Enter" || !target.matches("input")) return;
    event.preventDefault();
    const column = cellAt(target) ? [...form.querySelectorAll(`input[name^="${target.name.replace(/\d+$/, "")}"]`)] : [];
    const next = column[column.indexOf(target) + (event.shiftKey ? -1 : 1)];
    target.blur();
    (next ?? target).focus();
    next?.select();
  });

  form.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!cellAt(event.target) || !isTable(text)) return;
    event.preventDefault();
    const { filled, skipped } = paste(cellAt(event.target), text);
    for (const cell of filled) cell.classList.add("touched");
    showError("pasted", skipped && `${document.getElementById("matrix-state").dataset.skipped} ${skipped}`);
    save(filled);
  });

  form.addEventListener("click", (event) => {
    const key = event.target.closest("#matrix-errors a")?.dataset.key;
    if (!key) return;
    event.preventDefault();
    const cell = form.querySelector(`td[data-key="${key}"]`);
    if (cell) inputsOf(cell)[0].focus();
    else showError(key, null);
  });

  // A band is fetched afresh to add a row, which would take with it what is not saved yet.
  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    const kept = unsavedCells().filter((cell) => detail.target.contains(cell));
    const typed = kept.flatMap(inputsOf).map(({ name, value }) => [name, value]);
    if (!detail.target.matches(".matrix-band, p")) return;
    form.addEventListener("htmx:afterSettle", () => restore(typed), { once: true });
  });

  // Clicking a link leaves the cell in hand, whose save must end first.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!link || !isSending() || event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    form.addEventListener("settled", () => location.assign(link.href), { once: true });
  });

  addEventListener("beforeunload", (event) => {
    if (isBusy() || unsavedCells().length) event.preventDefault();
  });

  // On a slow connection, cells can be typed in and left before this script arrives.
  const early = [...form.querySelectorAll("td[data-key]")].filter((cell) =>
    inputsOf(cell).some((input) => input.value !== input.defaultValue.replace(/[\r\n]/g, "")),
  );
  for (const cell of early) cell.classList.add("touched");
  save(early.filter((cell) => !cell.contains(document.activeElement)));
}

function restore(typed) {
  for (const [name, value] of typed) {
    form.elements[name].value = value;
    cellAt(form.elements[name]).classList.add("touched", "wrong");
  }
  refreshTotals();
}
