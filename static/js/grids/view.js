// How the board is looked at: its zoom and colours, which the browser remembers, and full screen.

const ZOOMS = [0.85, 1, 1.2, 1.45, 1.75, 2.1];
const FITS = [1, 0.93, 0.86, 0.8];
const root = document.documentElement;

/** A browser may refuse to store anything. The choice then lasts as long as the page. */
function remembered(storage, key) {
  let value = null;
  try {
    value = window[storage].getItem(key);
  } catch {}
  return {
    get: () => value,
    set(chosen) {
      value = String(chosen);
      try {
        window[storage].setItem(key, value);
      } catch {}
      applyView();
    },
  };
}

const zoom = remembered("localStorage", "board-zoom");
const colour = remembered("localStorage", "board-colour");
const fullScreen = remembered("sessionStorage", `full-screen ${location.pathname}`);

const zoomStep = () => (ZOOMS.includes(Number(zoom.get())) ? ZOOMS.indexOf(Number(zoom.get())) : ZOOMS.indexOf(1));

/** Slightly smaller type is better than a Friday off the screen. If even that does not fit, the board scrolls. */
function fit() {
  const frame = document.querySelector(".board-scroll");
  const overflows = (scale) => {
    frame.style.setProperty("--fit", scale);
    return frame.scrollWidth > frame.clientWidth + 1;
  };
  if (frame && (ZOOMS[zoomStep()] > 1 || FITS.every(overflows))) frame.style.removeProperty("--fit");
}

export function applyView() {
  const button = document.querySelector("[data-full-screen]");
  const full = fullScreen.get() === "true";
  root.classList.toggle("full-screen", full && Boolean(button));
  if (!button) return;
  button.ariaPressed = full;
  root.style.setProperty("--zoom", ZOOMS[zoomStep()]);
  root.classList.toggle("zoomed-in", ZOOMS[zoomStep()] > 1);
  fit();
  const byTeacher = colour.get() === "teacher";
  document.getElementById("board-colour").value = byTeacher ? "teacher" : "subject";
  root.classList.toggle("by-teacher", byTeacher);
  for (const card of byTeacher ? document.querySelectorAll(".board .lesson[data-teachers]") : []) {
    const number = parseInt(card.dataset.teachers);
    // Steps of the golden angle keep neighbours in the list far apart on the colour wheel.
    card.style.setProperty("--teacher-colour", `hsl(${number * 137.5} 75% ${[42, 56, 30][number % 3]}%)`);
  }
}

document.addEventListener("change", ({ target }) => target.id === "board-colour" && colour.set(target.value));

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-zoom]")) zoom.set(ZOOMS[zoomStep() + Number(target.dataset.zoom)] ?? ZOOMS[zoomStep()]);
  if (!target.matches("[data-full-screen]")) return;
  // The page hides its own frame too, which is all that a phone without the Fullscreen API can do.
  const wanted = fullScreen.get() !== "true";
  fullScreen.set(wanted);
  if (wanted) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
});

document.addEventListener("fullscreenchange", () => document.fullscreenElement || fullScreen.set(false));
addEventListener("resize", fit);
