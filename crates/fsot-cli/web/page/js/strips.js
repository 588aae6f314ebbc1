// A long automaton is broken into lines, like text, so that all of it can be seen at once.

import { h } from "./dom.js";

/** A taller picture is clearer in one piece. In its own pixels. */
const MAX_HEIGHT = 330;
/** How far a line reaches past the states that it begins and ends with. */
const OVERHANG = 8;
/** The width of a character in a label. */
const CHARACTER = 8;

/** The edges of each state with the labels of its loops, from the picture's left. @param {string} svg */
function stateEdges(svg) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg");
  if (!picture) return [];
  const labels = [...picture.querySelectorAll("text")];
  return [...picture.querySelectorAll("ellipse")].map((state) => {
    const own = labels.filter((label) => label.getAttribute("x") === state.getAttribute("cx"));
    const halves = own.map((label) => ((label.textContent?.length ?? 0) * CHARACTER) / 2);
    const reach = Math.max(state.rx.baseVal.value, ...halves) + OVERHANG;
    const centre = state.cx.baseVal.value - picture.viewBox.baseVal.x;
    return { left: centre - reach, right: centre + reach };
  });
}

/**
 * The picture in lines of at most `room` of its own pixels. Each begins with the states that the
 * last ended with, so no arc's label is cut. Gives nothing if it cannot be broken that way.
 * @param {HTMLImageElement} image @param {string} svg @param {number} room
 * @param {(pixels: number) => string} length Turns the picture's pixels into a CSS length.
 */
export function strips(image, svg, room, length) {
  const [width, states] = [image.naturalWidth, stateEdges(svg)];
  if (width <= room || image.naturalHeight > MAX_HEIGHT) return [];
  const strip = (/** @type {number} */ from, /** @type {number} */ to) => {
    const style = `width: ${length(width)}; margin-left: ${length(-from)}`;
    const part = h("img", { src: image.src, alt: from === 0 ? image.alt : "", style });
    return h("div", { class: "strip", style: `width: ${length(to - from)}` }, part);
  };
  const lines = [];
  let from = 0;
  while (width - from > room) {
    const fitting = states.filter(
      ({ left, right }) => left > from + 4 * OVERHANG && right <= from + room,
    );
    const last = fitting.toSorted((a, b) => b.right - a.right)[0];
    if (!last) return [];
    lines.push(strip(from, last.right));
    from = last.left;
  }
  return [...lines, strip(from, width)];
}
