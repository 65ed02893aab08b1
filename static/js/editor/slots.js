// The slots of the lesson in hand: how good each would be, and why.

import { $, $$, editor, make } from "./page.js";
import { cover, timesOf, uncover, weekOf } from "./places.js";

const SIGNS = { better: "▲", equal: "=", worse: "▼", conflict: "✕" };
const words = editor.dataset;

export function slotAt(day, period) {
  return $(`.slot[data-day="${day}"][data-period="${period}"]`);
}

/** Where the lesson starts if its period number `grip` is put on `slot`, without leaving the day. */
export function landing(slot, card, grip = 0) {
  const day = $$(`.slot[data-day="${slot.dataset.day}"]`);
  return day[Math.max(0, Math.min(day.indexOf(slot) - grip, day.length - card.dataset.length))];
}

/** The slots come before their hints, so that a quick drag has somewhere to land. */
export function showSlots(card) {
  const week = weekOf(card);
  const { day, period, length } = card.dataset;
  const slots = timesOf(week).map((time) => {
    const slot = Object.assign(make("button", "slot"), { type: "button", tabIndex: -1, ariaLabel: time.when });
    Object.assign(slot.dataset, time);
    const into = time.day === day ? time.period - period : -1;
    slot.classList.toggle("own", into >= 0 && into < length);
    slot.classList.toggle("here", into === 0);
    return [slot, week, time];
  });
  cover(slots);
  (slotAt(day, period) ?? $(".slot"))?.setAttribute("tabindex", 0);
  week.classList.add("aimed");
}

export function showHints(hints) {
  for (const hint of hints) {
    const slot = slotAt(hint.day, hint.period);
    if (!slot) continue;
    slot.hint = hint;
    slot.classList.add(hint.verdict);
    const badge = make("b", "", SIGNS[hint.verdict]);
    if (hint.swap && hint.verdict !== "conflict") badge.prepend(make("span", "swap", "⇄ "));
    if (hint.cost) badge.append(make("span", "cost", ` ${hint.cost}`));
    slot.append(badge);
    const sentences = [...hint.reasons.map(({ text }) => text), ...hint.moves];
    slot.ariaLabel = [`${slot.dataset.when}: ${words[hint.verdict]} ${hint.cost}`.trim(), ...sentences].join(". ");
  }
  $("#workspace").classList.add("hinted");
}

export function clearSlots() {
  uncover(".slot, .footprint");
  $("#workspace").classList.remove("hinted");
  for (const item of $$(".aimed")) item.classList.remove("aimed");
}

/** Outlines where the lesson would stand, in the weeks beside it too, and says why. With `chosen`, offers the move. */
export function explain(slot, card, chosen) {
  uncover(".footprint");
  const time = { ...slot.time, length: card.dataset.length };
  cover([slot.week, ...$$("#beside tbody")].map((week) => [make("div", "footprint"), week, time]));
  const { hint } = slot;
  const lines = (hint?.reasons ?? []).map(({ text, cost, gain }) => {
    const line = make("li", gain ? "better" : "worse");
    line.append(make("span", "", text), make("b", "", cost));
    return line;
  });
  lines.push(...(hint?.moves ?? []).map((text) => make("li", "text-secondary", `⇄ ${text}`)));
  const pending = $("#workspace").matches(".hinted") ? words.tooLong : words.wait;
  const verdict = hint
    ? make("span", `verdict ${hint.verdict}`, `${words[hint.verdict]} ${hint.cost}`.trim())
    : make("span", "fw-normal", slot.matches(".here") ? words.here : pending);
  $("#why h2").replaceChildren(`${slot.dataset.when} `, verdict);
  $(".why-list").replaceChildren(...lines);
  $(".why-actions").hidden = !(chosen && hint);
  $('[data-drop="clean"]').hidden = hint?.verdict === "conflict";
  $('[data-drop="conflict"]').hidden = hint?.verdict !== "conflict";
  $("#why").hidden = false;
}
