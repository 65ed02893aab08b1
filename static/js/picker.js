// Turns a <select multiple> into a search box with chips. The select stays the truth, chosen options first.

import { plain, spellings } from "./searching.js";

const MOST_SHOWN = 50;

function make(tag, properties = {}, attributes = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

class NamePicker extends HTMLElement {
  connectedCallback() {
    if (this.select) return;
    this.select = this.querySelector("select");
    this.all = [...this.select.options].map((option) => ({ option, text: spellings(option.text) }));
    this.chosen = [...this.select.selectedOptions];
    const id = this.select.id;
    this.select.removeAttribute("id");
    this.select.hidden = true;
    this.chips = make("ul", { className: "picker-chosen" });
    this.list = make(
      "ul",
      { className: "picker-found", id: `${id}-found`, hidden: true, tabIndex: -1 },
      { role: "listbox", "aria-label": this.dataset.search },
    );
    this.input = make(
      "input",
      { id, className: "form-control", placeholder: this.dataset.search, autocomplete: "off" },
      { role: "combobox", "aria-expanded": false, "aria-controls": this.list.id, "aria-autocomplete": "list" },
    );
    this.input.disabled = this.select.disabled;
    this.append(this.chips, this.input, this.list);
    for (const name of ["input", "click"]) this.input.addEventListener(name, () => this.search());
    this.input.addEventListener("blur", () => this.open(false));
    this.input.addEventListener("keydown", (event) => this.key(event));
    this.list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the box
    this.draw();
  }

  choose(options) {
    const kept = new Set(options);
    for (const option of [...this.chosen, ...options]) option.selected = kept.has(option);
    this.chosen = options;
    this.select.prepend(...options);
    this.draw();
    this.select.dispatchEvent(new Event("change", { bubbles: true }));
  }

  draw() {
    this.chips.replaceChildren(...this.chosen.map((option, place) => this.chip(option, place)));
  }

  chip(option, place) {
    const chip = make("li", { textContent: option.text });
    const offer = (symbol, words, result) => {
      const label = `${words}: ${option.text}`;
      const button = make("button", { type: "button", textContent: symbol, title: label }, { "aria-label": label });
      button.disabled = this.select.disabled;
      button.addEventListener("click", () => {
        this.choose(result());
        this.input.focus();
      });
      chip.append(button);
    };
    if (this.dataset.earlier && place > 0) {
      offer("←", this.dataset.earlier, () => this.chosen.toSpliced(place - 1, 2, option, this.chosen[place - 1]));
    }
    offer("×", this.dataset.remove, () => this.chosen.toSpliced(place, 1));
    return chip;
  }

  search() {
    const words = plain(this.input.value).split(/\s+/).filter(Boolean);
    const found = this.all
      .filter(({ option, text }) => !option.selected && words.every((word) => text.includes(word)))
      .map(({ option }) => option);
    const rows = found.slice(0, MOST_SHOWN).map((option) => [option.text, [option]]);
    if (words.length && found.length > 1) rows.push([`${this.dataset.all} (${found.length})`, found]);
    if (!found.length) rows.push([this.dataset.none, []]);
    this.list.replaceChildren(...rows.map(([text, options], place) => this.row(text, options, place)));
    this.open(true);
    this.point(0);
  }

  row(textContent, options, place) {
    const row = make("li", { textContent, id: `${this.list.id}-${place}` }, { role: "option" });
    row.addEventListener("click", () => {
      this.choose([...this.chosen, ...options]);
      this.input.value = "";
      this.open(false);
    });
    return row;
  }

  open(shown) {
    this.list.hidden = !shown;
    this.input.setAttribute("aria-expanded", shown);
    if (!shown) this.input.removeAttribute("aria-activedescendant");
  }

  point(place) {
    const rows = [...this.list.children];
    this.place = (place + rows.length) % rows.length;
    rows.forEach((row, other) => row.setAttribute("aria-selected", other === this.place));
    this.input.setAttribute("aria-activedescendant", rows[this.place].id);
    rows[this.place].scrollIntoView({ block: "nearest" });
  }

  key(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.list.hidden) this.search();
    else if (step) this.point(this.place + step);
    else if (event.key === "Enter" && !this.list.hidden) this.list.children[this.place].click();
    else if (event.key === "Escape") this.open(false);
    if (step || event.key === "Enter") event.preventDefault();
  }
}

customElements.define("name-picker", NamePicker);
