// Keeps "What the week must hold" true while a teacher's availability is painted.

const card = document.getElementById("needs");
const input = document.querySelector('week-grid input[name="availability"]');

function update() {
  const marks = input.value.split("/");
  const isOpen = ([day, period]) => marks[day][period] !== "x";
  const needs = [...card.querySelectorAll("[data-need]")].map(({ dataset }) => {
    const open = JSON.parse(dataset.times).filter(isOpen).length;
    return { words: dataset.words.replace("{open}", open), open, lack: Number(dataset.need) - open };
  });
  const whole = needs.pop();
  const short = [...needs.sort((one, other) => other.lack - one.lack), whole].find((need) => need.lack > 0);
  const count = card.querySelector("[data-open]");
  count.textContent = count.dataset.open.replace("{open}", whole.open);
  card.querySelector("[data-shortfall]").textContent = short ? `⚠ ${short.words}` : "";
  card.classList.toggle("border-danger", Boolean(short));
  for (const note of card.querySelectorAll("[data-closed]")) {
    const times = JSON.parse(note.dataset.times);
    note.textContent = times.length && times.every(isOpen) ? "" : `⚠ ${note.dataset.closed}`;
  }
}

input?.addEventListener("change", update);
