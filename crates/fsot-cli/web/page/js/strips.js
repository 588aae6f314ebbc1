// A long automaton is broken into lines, like text, so that all of it can be seen at once.

import { h } from "./dom.js";

/** A taller picture is clearer in one piece. In its own pixels. */
const MAX_HEIGHT = 520;
/** How far a line reaches past the states that it begins and ends with. */
const OVERHANG = 8;

/** The left and right edges of each state, from the picture's left. @param {string} svg */
function stateEdges(svg) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg");
  const origin = picture?.viewBox.baseVal.x ?? 0;
  return [...(picture?.querySelectorAll("ellipse") ?? [])].map(({ cx, rx }) => ({
    left: cx.baseVal.value - rx.baseVal.value - origin - OVERHANG,
    right: cx.baseVal.value + rx.baseVal.value - origin + OVERHANG,
  }));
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
