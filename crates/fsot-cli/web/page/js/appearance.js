// Light and dark, the size of text, and the layout for a projector.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

const SIZES = [80, 90, 100, 112, 125, 150, 175, 200];
const PRESENTING_SCALE = 1.3;

export function setUpAppearance() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @type {{theme?: string, size: number}} */
  const chosen = recall("appearance") ?? { size: SIZES.indexOf(100) };
  let isPresenting = false;
  const isDark = () => (chosen.theme ? chosen.theme === "dark" : system.matches);
  const apply = () => {
    const root = document.documentElement;
    root.dataset.theme = isDark() ? "dark" : "light";
    root.style.fontSize = `${SIZES[chosen.size] * (isPresenting ? PRESENTING_SCALE : 1)}%`;
    document.body.classList.toggle("presenting", isPresenting);
    byId("theme").textContent = isDark() ? "Light" : "Dark";
    byId("present").ariaPressed = String(isPresenting);
  };
  /** @type {Record<string, () => unknown>} */
  const changes = {
    theme: () => (chosen.theme = isDark() ? "light" : "dark"),
    smaller: () => (chosen.size = Math.max(chosen.size - 1, 0)),
    larger: () => (chosen.size = Math.min(chosen.size + 1, SIZES.length - 1)),
    present: () => (isPresenting = !isPresenting),
  };
  for (const [id, change] of Object.entries(changes)) {
    byId(id).onclick = () => {
      change();
      remember("appearance", chosen);
      apply();
    };
  }
  system.onchange = apply;
  apply();
}
