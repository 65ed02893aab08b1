// What every page with a grid has. It listens on the document, so it also serves grids that are drawn again.

import "./picker.js";
import { applyView } from "./view.js";

/** A sentence leads to its lessons: on a wide grid they may be far to one side. */
export function showHighlighted() {
  const card = document.querySelector(".lesson.highlighted");
  unfold(card?.closest(".stack"), true);
  card?.scrollIntoView({ block: "nearest", inline: "center", behavior: "instant" });
}

/** Opens or closes a box of the board that holds many lessons. */
export function unfold(stack, open) {
  stack?.querySelector(".unfold")?.setAttribute("aria-expanded", open);
}

document.addEventListener("click", ({ target }) => {
  if (target.matches(".unfold")) unfold(target.parentElement, target.ariaExpanded !== "true");
});

let lit;

/** Pointing at a teacher's name, or at a lesson that has one teacher, lights up all of theirs. */
function light({ target }) {
  const teachers = target.closest?.(".lesson")?.dataset.teachers?.split(" ") ?? [];
  const teacher = target.closest?.("[data-teacher]")?.dataset.teacher ?? (teachers.length === 1 ? teachers[0] : null);
  if (teacher === lit) return;
  lit = teacher;
  for (const card of document.querySelectorAll(".lit")) card.classList.remove("lit");
  for (const card of document.querySelectorAll(`.grid .lesson[data-teachers~="${teacher}"]`)) card.classList.add("lit");
}
// Not "pointerover": that also fires when a grid is drawn again under a pointer at rest.
document.addEventListener("pointermove", light);
document.addEventListener("pointerdown", light);
document.addEventListener("focusin", light);

applyView();
addEventListener("load", () => requestAnimationFrame(showHighlighted));
