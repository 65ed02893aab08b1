// Shows a chain of moves on the grid before it is made: each lesson fades where it is, and is drawn where it would go.

import { $, $$, cardsOf, make } from "./page.js";
import { cover, uncover } from "./places.js";

/** Takes an element with `data-moves`, or null to show none. */
export function preview(chain) {
  uncover(".arriving");
  for (const item of $$(".leaving, .previewed")) item.classList.remove("leaving", "previewed");
  $("#workspace").classList.toggle("previewing", Boolean(chain));
  if (!chain) return;
  chain.classList.add("previewed");
  const weeks = $$("tbody[data-name]");
  const boxes = new Map(); // lessons that would share a cell, as options do, share a box
  for (const move of JSON.parse(chain.dataset.moves)) {
    for (const card of [...cardsOf(move.lesson), ...$$(`[data-number="${move.lesson}"]`)]) card.classList.add("leaving");
    weeks.forEach((week, number) => {
      if (!move.owners.some(([by, name]) => by === week.dataset.by && name === week.dataset.name)) return;
      const key = [number, move.day, move.period].join();
      if (boxes.has(key)) return boxes.get(key)[0].append("+");
      const box = make("div", "arriving", move.labels[week.dataset.by]);
      box.dataset.colour = move.colour;
      boxes.set(key, [box, week, move]);
    });
  }
  cover([...boxes.values()]);
}
