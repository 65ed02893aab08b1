// The lesson in hand, and the edits that are made with it.

import { showHighlighted, unfold } from "../grids/main.js";
import { applyView } from "../grids/view.js";
import { $, $$, cardsOf, editor, onBoard } from "./page.js";
import { weekOf } from "./places.js";
import { preview } from "./preview.js";
import { selected, selectNone } from "./selection.js";
import { ask } from "./server.js";
import { clearSlots, explain, showHints, showSlots } from "./slots.js";

const POLL_EVERY = 400; // milliseconds

export const hand = { card: null, chosen: null, pointed: null };

let picks = 0; // an answer that comes after the next pick is dropped
let loads = 0;
let changes = Promise.resolve();

export const busy = () => editor.ariaBusy === "true";
export const movable = (card) => !card.matches(".pinned, .foreign");

const about = (card) => ({ lesson: card.dataset.lesson, name: weekOf(card).dataset.name });
const show = (part, innerHTML) => Object.assign($(part), { innerHTML, hidden: !innerHTML.trim() });

/** Once work on a conflict begins, the other lessons get their colours back. */
export function endHighlight() {
  for (const card of $$(".highlighted")) card.classList.remove("highlighted");
}

/** A card may be behind another, in a crowded cell or in the tray. */
function reveal(card) {
  if (card.checkVisibility()) return;
  unfold(card.closest(".stack"), true);
  if (card.closest("#tray")) card.parentElement.hidden = false;
}

/** Where the panel lies over the page, it takes the half of the window that `item` is not in. */
function openPanel(item) {
  const { top, bottom } = item.getBoundingClientRect();
  $("#workspace").classList.add("holding");
  $(".editor-hand").classList.toggle("at-top", (top + bottom) / 2 > innerHeight * 0.55);
}

export async function pickUp(card) {
  release();
  const pick = picks;
  hand.card = card;
  card.classList.add("in-hand");
  endHighlight();
  if (onBoard() && card.closest("#tray")) weekOf(card).querySelector("th").scrollIntoView({ block: "nearest", behavior: "instant" });
  openPanel(onBoard() ? weekOf(card) : card);
  if (movable(card)) showSlots(card);
  const answer = await ask("hints", about(card));
  if (pick !== picks) return;
  if (!answer) return release();
  if (answer.stale) return redraw(answer.text);
  const { panel, beside, together, slots } = JSON.parse(answer.text);
  show("#lesson", panel);
  show("#beside", beside);
  for (const own of $$("#beside .own")) {
    const frame = own.closest("#beside > div");
    frame.scrollTop += own.getBoundingClientRect().top - frame.getBoundingClientRect().top - frame.clientHeight / 2;
  }
  for (const other of together.flatMap(cardsOf)) other.classList.add("carried");
  showHints(slots);
  if (hand.chosen) choose(hand.chosen);
  else if (hand.pointed) point(hand.pointed);
  if ($("[data-stuck]") && !hand.chosen) load("chains", {}, false);
}

export function release() {
  picks += 1;
  for (const card of $$(".in-hand, .carried")) card.classList.remove("in-hand", "carried");
  Object.assign(hand, { card: null, chosen: null, pointed: null });
  preview(null);
  clearSlots();
  for (const part of ["#lesson", "#beside", "#more"]) show(part, "");
  $("#why").hidden = true;
  $("#workspace").classList.remove("holding");
}

export function point(slot) {
  hand.pointed = slot;
  if (slot !== hand.chosen) preview(null);
  explain(slot, hand.card, slot === hand.chosen);
}

/** Stays on a slot without moving yet. For a conflict, looks for clean ways to get there. */
export function choose(slot) {
  hand.chosen = slot;
  preview(null);
  point(slot);
  if (slot.hint?.verdict === "conflict") load("chains", { day: slot.dataset.day, period: slot.dataset.period });
}

/** Fetches a list about the lesson in hand. If it was `asked` for, its first chain is previewed at once. */
export async function load(route, fields = {}, asked = true) {
  const [pick, turn] = [picks, (loads += 1)];
  preview(null);
  Object.assign($("#more"), { textContent: editor.dataset.wait, hidden: false });
  const answer = await ask(route, { ...about(hand.card), ...fields });
  if (pick !== picks || turn !== loads) return;
  if (answer?.stale) return redraw(answer.text);
  show("#more", answer?.text ?? "");
  if (!asked) return;
  $("#more").scrollIntoView({ block: "nearest", behavior: "instant" });
  preview($("#more .chain"));
}

/** Asks a worker for a better place for the selected lessons, and waits for it. */
export async function replan() {
  release();
  const pick = picks;
  openPanel($(".selected"));
  Object.assign($("#more"), { textContent: editor.dataset.wait, hidden: false });
  let answer = await ask("replan", { value: [...selected].join(" ") }, "POST");
  for (let shown; pick === picks; ) {
    if (!answer) return release();
    if (answer.stale) return redraw(answer.text);
    const { run, done, html } = JSON.parse(answer.text);
    if (html !== shown) show("#more", (shown = html));
    if (done) {
      preview($("#more .chain"));
      return $("#more").focus({ preventScroll: true });
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_EVERY));
    if (pick === picks) answer = await ask("replan", { value: run });
  }
}

export function drop(slot) {
  edit("move", { day: slot.dataset.day, period: slot.dataset.period });
}

/** Requests that redraw the page go one after the other, so that pressing Ctrl+Z three times undoes three. */
function inTurn(change) {
  release();
  editor.ariaBusy = "true";
  const turn = (changes = changes.then(async () => {
    await change().catch(reportError);
    if (turn === changes) editor.ariaBusy = "false";
  }));
  return turn;
}

export function edit(action, fields = {}, card = hand.card) {
  const lesson = card ? about(card) : {};
  const focused = card ?? document.activeElement.closest(".lesson");
  const [target, id] = [focused && about(focused), document.activeElement.id];
  inTurn(async () => {
    const answer = await ask("edit", { action, ...lesson, ...fields }, "POST");
    if (answer) redraw(answer.text);
    const cards = target ? cardsOf(target.lesson) : [];
    const same = cards.find((one) => about(one).name === target.name) ?? cards[0];
    if (same) reveal(same);
    (same ?? document.getElementById(id))?.focus({ preventScroll: true });
  });
}

/** Goes to another grid without loading the page again, which would end full screen. */
export function turnTo(search, remember = true) {
  const { id } = document.activeElement;
  const query = new URLSearchParams(search);
  return inTurn(async () => {
    const answer = await ask("page", { part: 1 }, "GET", query);
    if (!answer) return;
    redraw(answer.text, false);
    if (remember) history.pushState(null, "", `?${$("#workspace").dataset.query}`);
    document.getElementById(id)?.focus({ preventScroll: true });
    showHighlighted();
  }).then(() => takeUp(query.get("lesson")));
}

/** A link to a lesson opens with it in hand. */
export function takeUp(lesson) {
  const card = document.getElementById(`lesson-${lesson}`);
  if (!card) return;
  reveal(card);
  card.focus();
  pickUp(card);
}

function redraw(html, inPlace = true) {
  release();
  const { scrollLeft, scrollTop } = (inPlace && $(".grid-scroll")) || { scrollLeft: 0, scrollTop: 0 };
  editor.innerHTML = html;
  applyView();
  selectNone();
  $(".grid-scroll")?.scrollTo({ left: scrollLeft, top: scrollTop, behavior: "instant" });
  if ($("#news").matches(".alert")) $("#news").scrollIntoView({ block: "nearest" });
  else document.getElementById("editor-voice").textContent = `${$("#news").textContent}. ${$("#score").innerText}`;
}
