// Lays cells copied from a spreadsheet over the matrix, from the cell in focus to the right and down.

import { inputsOf } from "./saving.js";

const HOURS = /^[\d½][\d½+x×*,.\s]*?(?=$|\s*[-–:(]|\s+[^\d\s+])/i;

// Spreadsheets put quotes round a cell that has a line break.
function tableOf(text) {
  const flat = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*)"(?=$|[\t\r\n])/g, (_, cell) =>
    cell.replace(/\s+/g, " ").replaceAll('""', '"'),
  );
  return flat.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
}

// "4", "Ana", "4 Ana" or "Ana (4)": a part that is not there leaves the cell's as it is.
function partsOf(text) {
  const turned = text.match(/^(\D+?)\s*[-–:(\s]\s*(\d[\d+x×*,.]*)\)?$/);
  if (turned) return [turned[2], turned[1]];
  const hours = text.match(HOURS)?.[0] ?? "";
  return [hours.trim(), text.slice(hours.length).replace(/^[\s\-–:(]+|[\s)]+$/g, "")];
}

export const isTable = (text) => /[\t\n]/.test(text.trim()) || partsOf(text.trim()).every(Boolean);

// Returns the cells that were filled, and how many values had no place.
export function paste(first, text) {
  const rows = [...first.closest("tbody").rows].slice(first.parentElement.sectionRowIndex);
  const filled = [];
  let skipped = 0;
  tableOf(text).forEach((line, down) =>
    line.forEach((value, across) => {
      const cell = rows[down]?.cells[first.cellIndex + across];
      if (!value || /^[-–—]$/.test(value)) return;
      if (!cell?.dataset.key) return void skipped++;
      const parts = partsOf(value);
      inputsOf(cell).forEach((input, place) => (input.value = parts[place] || input.value));
      filled.push(cell);
    }),
  );
  return { filled, skipped };
}
