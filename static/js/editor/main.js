// Mouse, touch and keyboard for the editor.
//
// A drag moves the lesson wherever it ends. A click or Enter moves it at once to a clean slot; on a conflict, and on
// any slot by touch (which has no hover), the first press shows why and the second moves.

import { busy, choose, drop, edit, endHighlight, hand, load, movable, pickUp, point, release, replan, takeUp, turnTo } from "./hand.js";
import { $, $$, editor, onBoard } from "./page.js";
import { preview } from "./preview.js";
import { selected, selectNone, toggle } from "./selection.js";
import { landing, slotAt } from "./slots.js";

const DRAG_FROM = 6; // pixels
const NARROW = matchMedia("(max-width: 575.98px)");
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

let press = null;
let touching = false;
let swallowClick = false;
let previewedBefore = null; // the chain that was on show when the pointer went down

const elementUnder = (event) => document.elementFromPoint(event.clientX, event.clientY);
const slotUnder = (event) => elementUnder(event)?.closest(".slot");
const selecting = (event) => event.ctrlKey || event.metaKey || event.shiftKey || selected.size > 0;

function aimedAt(event, grip) {
  const slot = slotUnder(event);
  return slot && landing(slot, hand.card, grip);
}

editor.addEventListener("pointerdown", (event) => {
  touching = event.pointerType !== "mouse";
  previewedBefore = $(".previewed");
  if (event.button !== 0 || busy() || selecting(event)) return;
  const card = event.target.closest(".lesson");
  // A finger on a lesson may be scrolling, so it picks up on the click instead.
  const picked = card && card !== hand.card && !touching;
  if (picked) pickUp(card);
  const grabbed = hand.card && (card === hand.card || event.target.closest(".slot.own")) && movable(hand.card);
  const grip = grabbed && hand.card.dataset.day ? (slotUnder(event)?.dataset.period ?? 0) - hand.card.dataset.period : 0;
  press = { x: event.clientX, y: event.clientY, picked, grabbed, grip: Math.max(0, grip), ghost: null };
});

document.addEventListener("pointermove", (event) => {
  if (!hand.card) return;
  if (press?.grabbed && !press.ghost && Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_FROM) {
    press.ghost = document.body.appendChild(hand.card.cloneNode(true));
    Object.assign(press.ghost, { id: "", className: "lesson ghost", ariaHidden: "true" });
  }
  if (press?.ghost) {
    Object.assign(press.ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    $("#tray").classList.toggle("aimed", Boolean(elementUnder(event)?.closest("#tray")));
    const edge = Math.min(0, event.clientY - 40) + Math.max(0, event.clientY - innerHeight + 40);
    if (!onBoard()) scrollBy({ top: edge / 2, behavior: "instant" });
    const frame = $(".grid-scroll");
    const { left, right } = frame.getBoundingClientRect();
    const beyond = event.clientX > right + 20 ? 0 : Math.min(0, event.clientX - left - 90) + Math.max(0, event.clientX - right + 30);
    frame.scrollBy({ left: beyond / 2, behavior: "instant" });
  }
  const slot = aimedAt(event, press?.grip) ?? (event.target.closest?.(".chain") ? null : hand.chosen);
  if (slot && slot !== hand.pointed) point(slot);
});

function endPress(event) {
  const { ghost, picked, grip } = press ?? {};
  press = null;
  ghost?.remove();
  swallowClick = Boolean(ghost || picked);
  setTimeout(() => (swallowClick = false));
  if (!ghost || !hand.card || event.type === "pointercancel") return;
  const slot = aimedAt(event, grip);
  if (slot && !slot.matches(".here")) drop(slot);
  else if (elementUnder(event)?.closest("#tray") && hand.card.dataset.day) edit("park");
  else $("#tray").classList.remove("aimed");
}
document.addEventListener("pointerup", endPress);
document.addEventListener("pointercancel", endPress);

function previewUnder({ target, pointerType }) {
  const chain = target.closest(".chain:not(.previewed)");
  if (chain && pointerType !== "touch") preview(chain);
}
editor.addEventListener("pointerover", previewUnder);
editor.addEventListener("focusin", previewUnder);

editor.addEventListener("click", (event) => {
  const byKeyboard = event.detail === 0;
  const link = event.target.closest('a[href^="?"]');
  const chain = event.target.closest(".chain");
  const button = event.target.closest("button, [data-select-row]");
  if (swallowClick) return;
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    turnTo(link.search);
  } else if (chain && touching && !byKeyboard && chain !== previewedBefore) preview(chain); // a finger has not seen it yet
  else if (button) pressButton(button, event, byKeyboard);
});

function pressButton(button, event, byKeyboard) {
  const { action, value = "", load: route } = button.dataset;
  if (action) edit(action, { value, instead_of: $("#instead-of")?.value ?? "" });
  else if (busy()) event.preventDefault();
  else if (route) load(route).then(() => byKeyboard && $("#more").focus());
  else if (button.matches("[data-release], .in-hand")) putBack();
  else if (button.matches("[data-drop]")) drop(hand.chosen);
  else if (button.matches("[data-replan]")) replan();
  else if (button.matches("[data-select-none]")) putBack(true);
  else if (button.matches("[data-select-lesson]")) select(hand.card);
  else if (button.matches("[data-select-day], [data-select-row], [data-select-all]")) select(button);
  else if (button.matches(".slot")) pressSlot(landing(button, hand.card), touching && !byKeyboard);
  else if (button.matches(".lesson") && selecting(event)) select(button);
  else if (button.matches(".lesson")) {
    pickUp(button);
    if (byKeyboard) $('.slot[tabindex="0"]')?.focus();
    else if (!onBoard() && NARROW.matches) $(".grid-scroll").scrollIntoView({ behavior: "instant" }); // clear of the panel
  }
}

function select(control) {
  release();
  endHighlight();
  toggle(control);
  control.focus({ preventScroll: true });
}

editor.addEventListener("submit", (event) => {
  event.preventDefault();
  turnTo(new URLSearchParams(new FormData(event.target)));
});
addEventListener("popstate", () => location.search === `?${$("#workspace").dataset.query}` || turnTo(location.search, false));

function pressSlot(slot, cautious) {
  if (slot.matches(".here")) return putBack();
  const sure = slot === hand.chosen || (slot.hint && slot.hint.verdict !== "conflict" && !cautious);
  if (sure) drop(slot);
  else choose(slot);
}

function putBack(deselect = false) {
  const card = hand.card ?? $(".selected");
  release();
  if (deselect) selectNone();
  card?.focus({ preventScroll: true });
}

/** In a week, left and right change the day. In a row of the board they go along it, and up and down change the day. */
function step([across, down]) {
  const from = hand.pointed ?? $('.slot[tabindex="0"]');
  const [days, periods] = onBoard() ? [down, across] : [across, down];
  const slots = $$(".slot").filter((slot) => slot === from || landing(slot, hand.card) === slot);
  const along = slots[slots.indexOf(from) + periods];
  const stays = onBoard() || along?.dataset.day === from.dataset.day;
  const next = days ? slotAt(Number(from.dataset.day) + days, from.dataset.period) : stays && along;
  const slot = landing(next || from, hand.card);
  $('.slot[tabindex="0"]').tabIndex = -1;
  slot.tabIndex = 0;
  slot.focus();
  point(slot);
}

/** With nothing in hand, an arrow goes to the nearest lesson on that side. */
function neighbour(card, [across, down]) {
  const from = card.getBoundingClientRect();
  const ahead = $$(".grid .lesson").flatMap((other) => {
    const to = other.getBoundingClientRect();
    const gaps = across ? [to.left - from.right, from.left - to.right] : [to.top - from.bottom, from.top - to.bottom];
    const gap = gaps[across + down > 0 ? 0 : 1];
    const aside = across ? Math.abs(to.top - from.top) : Math.abs(to.left - from.left);
    const cost = onBoard() === Boolean(across) ? gap + 100 * aside : 3 * gap + aside; // keeps to its row, or its day
    return to.width && gap > -2 ? [[cost, other]] : [];
  });
  return ahead.sort(([a], [b]) => a - b)[0]?.[1];
}

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input:not([type=checkbox]), select, textarea, .grid-picker *") || event.altKey) return;
  const key = event.key.toLowerCase();
  const card = hand.card ?? event.target.closest(".lesson");
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return;
    edit(key === "y" || event.shiftKey ? "redo" : "undo");
  } else if (busy()) return;
  else if (key === "escape") putBack(!$(".holding"));
  else if (key === "n" && $("#next-conflict")) turnTo($(event.shiftKey ? "#previous-conflict" : "#next-conflict").search);
  else if (!card) return;
  else if (key === "delete") edit("park", {}, card);
  else if (key === "p") edit(card.matches(".pinned") ? "unpin" : "pin", {}, card);
  else if (key === "s") select(card);
  else if (!(event.key in ARROWS) || event.target.closest(".editor-hand")) return;
  else if ($(".slot")) step(ARROWS[event.key]);
  else neighbour(card, ARROWS[event.key])?.focus();
  event.preventDefault();
});

takeUp(new URL(location).searchParams.get("lesson"));
history.replaceState(null, "", `?${$("#workspace").dataset.query}${location.hash}`);
