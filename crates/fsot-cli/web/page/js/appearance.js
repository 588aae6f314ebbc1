// Light and dark, and the size of text.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

const SIZES = [80, 90, 100, 112, 125, 150, 175, 200];
const system = matchMedia("(prefers-color-scheme: dark)");
/** @type {{theme?: string, size: number}} */
const chosen = recall("appearance") ?? { size: SIZES.indexOf(100) };
let scale = 1;

const isDark = () => (chosen.theme ? chosen.theme === "dark" : system.matches);

function apply() {
  const root = document.documentElement;
  root.dataset.theme = isDark() ? "dark" : "light";
  root.style.fontSize = `${SIZES[chosen.size] * scale}%`;
  byId("theme-switch").textContent = isDark() ? "Light" : "Dark";
}

/** Enlarges the text beyond the size that the user chose, for a while. @param {number} factor */
export function scaleText(factor) {
  scale = factor;
  apply();
}

export function setUpAppearance() {
  /** @type {Record<string, () => unknown>} */
  const changes = {
    "theme-switch": () => (chosen.theme = isDark() ? "light" : "dark"),
    smaller: () => (chosen.size = Math.max(chosen.size - 1, 0)),
    larger: () => (chosen.size = Math.min(chosen.size + 1, SIZES.length - 1)),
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
