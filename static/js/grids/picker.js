// Searches the list from which a grid is chosen. A sub-group that matches is shown under its class.

import { plain, spellings } from "../searching.js";

const found = (picker) => [...picker.querySelectorAll("a, summary")].filter((item) => item.checkVisibility());

function search(picker, text) {
  const words = plain(text).split(/\s+/).filter(Boolean);
  const matches = (link) => Boolean(link) && words.every((word) => spellings(link.textContent).includes(word));
  let any = false;
  for (const item of picker.querySelector("ul").children) {
    const own = matches(item.querySelector(":scope > a"));
    const below = [...item.querySelectorAll("li")];
    for (const row of below) row.hidden = !own && !matches(row.firstElementChild);
    item.hidden = !own && below.every((row) => row.hidden);
    if (below.length) item.querySelector("details").open = words.length > 0 && !own;
    item.classList.toggle("only-below", !own);
    any ||= !item.hidden;
  }
  picker.querySelector("p").hidden = any;
}

document.addEventListener("input", ({ target }) => {
  if (target.matches(".grid-picker input")) search(target.closest(".grid-picker"), target.value);
});

document.addEventListener("shown.bs.dropdown", ({ target }) => target.closest(".grid-picker")?.querySelector("input").focus());

// On the window and in the capture phase, since Bootstrap keeps the arrows of a menu to itself.
addEventListener(
  "keydown",
  (event) => {
    const picker = event.target.closest?.(".grid-picker .dropdown-menu");
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (picker && step) {
      const items = [picker.querySelector("input"), ...found(picker)];
      items[items.indexOf(event.target) + step]?.focus();
    } else if (picker && event.key === "Enter" && event.target.matches("input")) {
      found(picker).find((item) => item.matches("a:not(.only-below > a)"))?.click();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
