// Where a time is on the screen. A "week" here is the <tbody> of one class, teacher or room: a table of its own with
// the days across, or one row of the board. Slots, outlines and previews are laid over it.

import { $$ } from "./page.js";

const inRow = (week) => week.parentElement.matches(".board");

/** The weeks that a card is in or, from the tray, would go to. */
export function weeksOf(card) {
  if (card.closest("tbody")) return [card.closest("tbody")];
  const names = JSON.parse(card.parentElement.dataset.rows);
  return $$(".editor-main tbody").filter((week) => names.includes(week.dataset.name));
}

export const weekOf = (card) => weeksOf(card)[0];

/** Every time that the week shows, day by day. */
export function timesOf(week) {
  const heads = [...week.parentElement.querySelectorAll("th[data-day]")].map(({ dataset }) => dataset);
  if (inRow(week)) return heads.map(({ day, period, name }) => ({ day, period, when: name }));
  const rows = [...week.querySelectorAll("tr[data-period]")].map(({ dataset }) => dataset);
  return heads.flatMap(({ day, name }) => rows.map((row) => ({ day, period: row.period, when: `${name} ${row.name}` })));
}

function edges(week, { day, period, length = 1 }) {
  const table = week.parentElement;
  const along = (at) =>
    inRow(week) ? table.querySelector(`th[data-day="${day}"][data-period="${at}"]`) : week.querySelector(`tr[data-period="${at}"]`);
  const covered = Array.from({ length: Number(length) }, (_, step) => along(Number(period) + step)).filter(Boolean);
  const across = inRow(week) ? week : table.querySelector(`th[data-day="${day}"]`);
  if (!covered.length || !across) return null;
  const [first, last, side] = [covered[0], covered.at(-1), across].map((item) => item.getBoundingClientRect());
  if (inRow(week)) return { left: first.left, right: last.right, top: side.top, bottom: side.bottom };
  return { left: side.left, right: side.right, top: first.top, bottom: last.bottom };
}

/** All are measured before any is moved, so that the browser lays the page out once. */
function position(items) {
  const boxes = items.map(({ week, time }) => {
    const frame = week.closest(".grid-scroll");
    const { left, top } = frame.getBoundingClientRect();
    const at = edges(week, time);
    const [x, y] = [frame.scrollLeft - frame.clientLeft - left, frame.scrollTop - frame.clientTop - top];
    return at && { left: at.left + x, top: at.top + y, width: at.right - at.left, height: at.bottom - at.top };
  });
  items.forEach((item, number) => {
    item.hidden = !boxes[number];
    for (const [name, pixels] of Object.entries(boxes[number] ?? {})) item.style[name] = `${pixels}px`;
  });
}

const resized = new ResizeObserver(() => position($$(".overlay")));

/** Lays each `[element, week, time]` over that time of that week, and keeps it there as the table changes size. */
export function cover(triples) {
  const items = triples.map(([item, week, time]) => Object.assign(item, { week, time }));
  position(items);
  for (const item of items) {
    item.classList.add("overlay");
    item.week.closest(".grid-scroll").append(item);
    resized.observe(item.week.parentElement);
  }
}

export function uncover(selector) {
  for (const item of $$(selector)) item.remove();
  if (!$$(".overlay").length) resized.disconnect();
}
