// Narrows the public list of classes as the reader types. Enter opens the class when only one is left.

const box = document.getElementById("class-search");

// As `searchable` in timetable/reports/views/public_list.py, which wrote each class's data-words.
const searchable = (text) => text.toUpperCase().toLowerCase().normalize("NFD").replace(/[^\p{L}\p{N}]|[ºª]/gu, "");
const found = () => document.querySelectorAll(".class-list li:not([hidden]) a");

box?.addEventListener("input", () => {
  const words = box.value.split(/\s+/).map(searchable).filter(Boolean);
  for (const item of document.querySelectorAll("[data-words]")) {
    item.hidden = !words.every((word) => item.dataset.words.includes(word));
  }
  for (const course of document.querySelectorAll(".course")) {
    course.hidden = !course.querySelector("li:not([hidden])");
    course.open = words.length > 0 || !("folded" in course.dataset);
  }
  document.getElementById("no-class").hidden = found().length > 0;
});

box?.form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (found().length === 1) found()[0].click();
  else box.blur(); // puts a phone's keyboard away
});
