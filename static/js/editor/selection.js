// The lessons that are selected to be planned again: single ones, a day's, or a whole week's.

import { $, $$ } from "./page.js";
import { weeksOf } from "./places.js";

export const selected = new Set(); // of lesson numbers

/** The cards that a control selects, of those that may move. */
function cardsFor(control) {
  const cards = $$(".lesson:not(.pinned, .foreign)");
  if (control.matches("[data-select-day]")) return cards.filter(({ dataset }) => dataset.day === control.dataset.selectDay);
  if (control.matches("[data-select-row]")) return cards.filter((card) => weeksOf(card).includes(control.closest("tbody")));
  return control.matches("[data-select-all]") ? cards : cards.filter((card) => card === control);
}

const allIn = (cards) => cards.length > 0 && cards.every(({ dataset }) => selected.has(dataset.lesson));

/** Takes a card, or the control of a day, a row or the whole page. */
export function toggle(control) {
  const cards = cardsFor(control);
  const drop = allIn(cards);
  for (const { dataset } of cards) selected[drop ? "delete" : "add"](dataset.lesson);
  draw();
}

export function selectNone() {
  selected.clear();
  draw();
}

function draw() {
  for (const card of $$(".lesson")) {
    card.classList.toggle("selected", selected.has(card.dataset.lesson));
    card.ariaPressed = selected.size ? selected.has(card.dataset.lesson) : null;
  }
  for (const control of $$("[data-select-day], [data-select-row], [data-select-all]")) {
    control[control.matches("input") ? "checked" : "ariaPressed"] = selected.size > 0 && allIn(cardsFor(control));
  }
  $("#selection strong").textContent = selected.size;
  $("#selection").hidden = !selected.size;
}
