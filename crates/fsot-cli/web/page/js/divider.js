// The line between the editor and the results, which moves to give either more room.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

/** In percent of the page's width. */
const [LEAST, USUAL, MOST, STEP] = [20, 42, 75, 3];

export function setUpDivider() {
  const divider = byId("divider");
  let width = USUAL;
  const resize = (/** @type {number} */ wanted) => {
    width = Math.min(Math.max(wanted, LEAST), MOST);
    document.body.style.setProperty("--editor-width", `${width}%`);
    divider.ariaValueNow = String(Math.round(width));
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) resize((100 * clientX) / innerWidth);
  };
  divider.onkeydown = ({ key }) =>
    resize(width + ({ ArrowLeft: -STEP, ArrowRight: STEP }[key] ?? 0));
  divider.onpointerup = divider.onkeyup = () => remember("editor-width", width);
  resize(Number(recall("editor-width")) || USUAL);
}
