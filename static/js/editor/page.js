// The editor's element, and small helpers for it.

export const editor = document.getElementById("editor");
export const $ = (selector) => editor.querySelector(selector);
export const $$ = (selector) => [...editor.querySelectorAll(selector)];

export function make(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export const onBoard = () => $("#workspace").matches(".on-board");
export const cardsOf = (lesson) => $$(`.lesson[data-lesson="${lesson}"]`);
