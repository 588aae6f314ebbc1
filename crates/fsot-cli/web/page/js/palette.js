// IPA symbols, typed into the editor or whichever field had the cursor last.

import { byId, h, rove } from "./dom.js";
import { editorView, typeInEditor } from "./editor.js";
import { session } from "./session.js";

const GROUPS = {
  Vowels: "ɪ ʏ ɨ ʉ ɯ ʊ ø ɘ ɵ ɤ ə ɛ œ ɜ ɞ ʌ ɔ æ ɐ ɶ ɑ ɒ ɚ",
  Stops: "ʈ ɖ ɟ ɡ ɢ ʔ t͡s d͡z t͡ʃ d͡ʒ ɓ ɗ ʄ ɠ ʛ ʘ ǀ ǃ ǂ ǁ",
  Fricatives: "ɸ β θ ð ʃ ʒ ʂ ʐ ɕ ʑ ç ʝ ɣ χ ʁ ħ ʕ ɦ ɬ ɮ ʍ",
  Sonorants: "ɱ ɳ ɲ ŋ ɴ ʙ ʀ ⱱ ɾ ɽ ʋ ɹ ɻ ɰ ɥ ɭ ʎ ʟ ɫ",
  Diacritics: "ʰ ʷ ʲ ˠ ˤ ⁿ ʼ ◌̃ ◌̥ ◌̬ ◌̩ ◌̯ ◌̪ ◌̤ ◌̰ ◌̘ ◌̙ ◌̚ ◌͡",
  Prosody: "ː ˑ ˈ ˌ ◌́ ◌̀ ◌̄ ◌̂ ◌̌ ˥ ˦ ˧ ˨ ˩ σ μ α □ ∅",
};

/** The `data-key` of a field, since the field itself may be drawn anew. @type {string | undefined} */
let fieldKey;

/** @param {string} text @param {boolean} isClick Whether the focus should go back to the text. */
function type(text, isClick) {
  const field = [...document.querySelectorAll("input")].find(
    (input) => fieldKey && input.dataset.key === fieldKey,
  );
  if (field) {
    field.setRangeText(text, field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
    field.dispatchEvent(new Event("input"));
  } else if (!session.tableaux) {
    typeInEditor(text);
  }
  if (isClick) (field ?? editorView).focus();
}

export function setUpPalette() {
  document.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement && target.matches("input.form, [contenteditable]")) {
      fieldKey = target.dataset.key;
    }
  });
  const key = (/** @type {string} */ symbol) => {
    const onclick = (/** @type {MouseEvent} */ event) =>
      type(symbol.replace("◌", ""), event.detail > 0);
    return h("button", { class: "form", onclick }, symbol);
  };
  const [palette, toggle] = [byId("palette"), byId("show-palette")];
  const rows = Object.values(GROUPS).map((symbols) => symbols.split(" ").map(key));
  Object.keys(GROUPS).forEach((name, row) => {
    palette.append(h("span", { class: "muted" }, name), h("div", {}, rows[row]));
  });
  rove(palette, rows);
  toggle.onclick = () => {
    palette.hidden = !palette.hidden;
    toggle.ariaPressed = String(!palette.hidden);
  };
}
