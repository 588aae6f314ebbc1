// Dragging one constraint onto another's place, with a mouse, a finger or a pen.

import { h } from "./dom.js";

/** A press that moves less than this many pixels is a click. */
const SLACK = 5;
/** A drop this near to a constraint counts, since a finger is not exact. */
const REACH = 40;

/** The constraint nearest to the pointer, in the same row of chips or of headings as `element`.
 * @param {HTMLElement} element @param {PointerEvent} event */
function targetOf(element, { clientX: x, clientY: y }) {
  const others =
    element.closest(".stratum, #ranker, tr")?.querySelectorAll("[data-constraint]") ?? [];
  const distances = [...others].map((other) => {
    const { left, right, top, bottom } = other.getBoundingClientRect();
    const distance = Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
    return { other: /** @type {HTMLElement} */ (other), distance };
  });
  const [nearest] = distances.sort((a, b) => a.distance - b.distance);
  return nearest?.distance <= REACH && nearest.other !== element ? nearest.other : null;
}

/** @param {HTMLElement} element @param {PointerEvent} start @param {(onto: string) => void} drop */
function follow(element, start, drop) {
  const ghost = h(
    "span",
    { class: "chip ghost", "aria-hidden": "true" },
    element.dataset.constraint,
  );
  const dragging = new AbortController();
  /** @type {HTMLElement | null} */
  let target = null;
  const unmark = () => target?.classList.remove("drop-before", "drop-after");
  const end = () => {
    dragging.abort();
    unmark();
    ghost.remove();
    element.classList.remove("dragged");
  };
  const move = (/** @type {PointerEvent} */ event) => {
    const moved = Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY);
    if (event.pointerId !== start.pointerId || (moved < SLACK && !ghost.isConnected)) return;
    document.body.append(ghost);
    element.classList.add("dragged");
    Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    unmark();
    target = targetOf(element, event);
    target?.scrollIntoView({ block: "nearest", inline: "nearest" });
    const isLater =
      target && element.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_FOLLOWING;
    target?.classList.add(isLater ? "drop-after" : "drop-before");
  };
  const release = (/** @type {PointerEvent} */ event) => {
    if (event.pointerId !== start.pointerId) return;
    end();
    if (target?.dataset.constraint) drop(target.dataset.constraint);
  };
  const { signal } = dragging;
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", release, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && end(), { signal });
}

/** @param {HTMLElement} element @param {string} name @param {(onto: string) => void} drop */
export function draggable(element, name, drop) {
  element.dataset.constraint = name;
  element.onpointerdown = (event) => {
    if (event.isPrimary && event.button === 0) follow(element, event, drop);
  };
  return element;
}
