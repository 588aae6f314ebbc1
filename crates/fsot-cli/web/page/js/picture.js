// Automata and Hasse diagrams. They are shown as images, in which nothing can run.

import { button, h, menu } from "./dom.js";
import { download } from "./export.js";
import { attempt } from "./notices.js";
import { strips } from "./strips.js";
import { problems } from "./text.js";

/** @import { Picture } from "./types.js" */

/** Sharp enough for print, within the canvas size that all browsers allow. */
const PNG_SCALE = 3;
const MAX_PNG_SIDE = 16_000;
const MAX_PNG_AREA = 16e6;
/** How a picture is sized, as a share of its own width at the usual text size. */
const [LEGIBLE, LARGE] = [0.9, 1.25];
let isWhole = false;

/** @param {HTMLImageElement} image @returns {Promise<Blob>} */
function toPng(image) {
  const [width, height] = [image.naturalWidth, image.naturalHeight];
  const scale = Math.min(
    PNG_SCALE,
    MAX_PNG_SIDE / Math.max(width, height),
    Math.sqrt(MAX_PNG_AREA / width / height),
  );
  const canvas = h("canvas", {
    width: Math.ceil(width * scale),
    height: Math.ceil(height * scale),
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("the picture is too large")))),
  );
}

/** @param {Picture} picture @param {string} name For downloads. @param {string} description */
export async function drawPicture({ svg, dot = "", diagnostics = [] }, name, description) {
  const saveDot = () => download(`${name}.dot`, dot);
  if (!svg)
    return h("figure", {}, problems(diagnostics), button("Download it for Graphviz", saveDot));
  const image = h("img", {
    src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`,
    alt: description,
  });
  await image.decode();
  const rems = (/** @type {number} */ pixels) => `${pixels / 16}rem`;
  const width = image.naturalWidth;
  image.style.cssText = `min-width: ${rems(width * LEGIBLE)}; max-width: ${rems(width * LARGE)}`;
  const frame = h("div", { class: "picture", tabindex: 0, "data-key": "picture" }, image);
  const hint = h("span", { class: "muted" }, "Scroll sideways for the rest");
  const runsSideways = dot.split("\n")[1]?.includes("rankdir=LR");
  const layOut = () => {
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const room = frame.clientWidth / zoom / LEGIBLE;
    const lines =
      isWhole || !runsSideways ? [] : strips(image, svg, room, (pixels) => rems(pixels * LEGIBLE));
    frame.classList.toggle("whole", isWhole);
    frame.replaceChildren(...(lines.length ? lines : [image]));
    whole.ariaPressed = String(isWhole);
    hint.hidden = frame.scrollWidth <= frame.clientWidth;
    whole.hidden = !isWhole && hint.hidden && lines.length === 0;
  };
  frame.addEventListener("fit", layOut);
  const toggle = () => {
    isWhole = !isWhole;
    layOut();
  };
  const whole = button("Fit to window", toggle, {
    class: "quiet",
  });
  const downloads = menu("Download picture", [
    ["PNG image", () => attempt(async () => download(`${name}.png`, await toPng(image)))],
    ["SVG drawing", () => download(`${name}.svg`, svg)],
    ...(dot ? [/** @type {[string, () => void]} */ (["DOT for Graphviz", saveDot])] : []),
  ]);
  return h(
    "figure",
    {},
    h(
      "figcaption",
      { class: "bar" },
      h("h3", {}, description),
      hint,
      h("span", { class: "spacer" }),
      whole,
      downloads,
    ),
    frame,
  );
}

/** Lays out the pictures in a view for the room that they have. @param {HTMLElement} panel */
export function fitPictures(panel) {
  for (const frame of panel.querySelectorAll(".picture")) frame.dispatchEvent(new Event("fit"));
}
