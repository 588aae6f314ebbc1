// Building elements. Strings only ever become text, never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element. An attribute `onX` is a listener, and one that is false or absent is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...present(children.flat()));
  return element;
}

/** @param {Child[]} children */
function present(children) {
  return children.flatMap((child) => (child ? [child] : []));
}

/** @param {Record<string, unknown>} conditions Whether the element has each class. */
export function classes(conditions) {
  return Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export const dialogById = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * Replaces an element's content. The focus, half-typed text, scrolling and an open menu carry over
 * to the new element with the same `data-key`.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function refill(parent, children) {
  const keyed = () => [...parent.querySelectorAll("[data-key]")];
  const stateOf = (/** @type {Element} */ element) => ({
    element,
    hasFocus: element === document.activeElement,
    scroll: { left: element.scrollLeft, top: element.scrollTop },
  });
  const before = new Map(keyed().map((old) => [old.getAttribute("data-key"), stateOf(old)]));
  parent.replaceChildren(...present(children));
  for (const element of keyed()) {
    const old = before.get(element.getAttribute("data-key"));
    if (!old || !(element instanceof HTMLElement)) continue;
    if (old.element.matches("[open] > summary")) element.parentElement?.setAttribute("open", "");
    if (old.scroll.left || old.scroll.top) element.scrollTo(old.scroll);
    if (element instanceof HTMLInputElement && old.element instanceof HTMLInputElement) {
      element.value = old.element.value;
      if (old.hasFocus && element.type === "text") {
        element.setSelectionRange(old.element.selectionStart, old.element.selectionEnd);
      }
    }
    if (old.hasFocus) element.focus({ preventScroll: true });
  }
}

/**
 * A button that keeps the focus through `refill`.
 * @param {string} label
 * @param {() => unknown} action
 * @param {Parameters<typeof h>[1]} attributes
 */
export function button(label, action, attributes = {}) {
  return h("button", { "data-key": label, onclick: () => action(), ...attributes }, label);
}

/**
 * A field for an input or a form, which the browser must not correct.
 * @param {string} label
 * @param {Parameters<typeof h>[1]} attributes
 */
export function formField(label, attributes) {
  const verbatim = { spellcheck: "false", autocomplete: "off", autocapitalize: "off" };
  return h("input", {
    type: "text",
    class: "form",
    "aria-label": label,
    ...verbatim,
    ...attributes,
  });
}

/**
 * @param {string} label
 * @param {[value: string, text: string][]} options
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function select(label, options, chosen, choose) {
  const element = h(
    "select",
    { "data-key": label, "aria-label": label },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
  element.onchange = () => choose(element.value);
  return element;
}

/** @param {string} label @param {boolean} checked @param {(isChecked: boolean) => void} change */
export function checkbox(label, checked, change) {
  const box = h("input", { type: "checkbox", checked, "data-key": label });
  box.onchange = () => change(box.checked);
  return h("label", {}, box, ` ${label}`);
}

/**
 * A button that opens a list of actions, which close it, and of other controls, which do not.
 * @param {string} label
 * @param {([text: string, action: () => unknown] | HTMLElement)[]} items
 * @param {string} key Tells it from other menus with that label.
 */
export function menu(label, items, key = label) {
  const close = () => {
    element.open = false;
    summary.focus();
  };
  const item = (/** @type {(typeof items)[0]} */ one) =>
    Array.isArray(one) ? h("button", { onclick: () => (close(), one[1]()) }, one[0]) : one;
  const summary = h("summary", { "data-key": key }, label);
  const list = h("div", {}, items.map(item));
  // It opens towards whichever side has room.
  const ontoggle = () => {
    list.className = "";
    const { left, bottom, height } = list.getBoundingClientRect();
    const edge = element.closest("#view, body")?.getBoundingClientRect();
    if (!edge) return;
    const room = summary.getBoundingClientRect().top - Math.max(edge.top, 0);
    const upward = bottom > Math.min(edge.bottom, innerHeight) && room > height;
    list.className = classes({ rightward: left < edge.left, upward });
  };
  const onkeydown = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && close();
  const element = h("details", { class: "menu", onkeydown, ontoggle }, summary, list);
  return element;
}

for (const type of ["pointerdown", "focusin"]) {
  document.addEventListener(type, (event) => {
    for (const open of document.querySelectorAll(".menu[open]")) {
      if (!event.composedPath().includes(open)) open.removeAttribute("open");
    }
  });
}

/**
 * Makes a group one tab stop, within which the arrow keys move.
 * @param {HTMLElement} group
 * @param {HTMLElement[][]} rows
 */
export function rove(group, rows) {
  const all = rows.flat();
  all.forEach((item, index) => (item.tabIndex = index === 0 ? 0 : -1));
  group.onkeydown = (event) => {
    const from = all.find((item) => item === event.target);
    if (!from || event.altKey) return;
    const row = rows.findIndex((items) => items.includes(from));
    const left = (/** @type {Element} */ item) => item.getBoundingClientRect().left;
    const nearest = (/** @type {HTMLElement[]} */ items = []) =>
      items.toSorted((a, b) => Math.abs(left(a) - left(from)) - Math.abs(left(b) - left(from)))[0];
    const to = {
      ArrowLeft: all[all.indexOf(from) - 1],
      ArrowRight: all[all.indexOf(from) + 1],
      ArrowUp: nearest(rows[row - 1]),
      ArrowDown: nearest(rows[row + 1]),
    }[event.key];
    if (!to) return;
    event.preventDefault();
    [from.tabIndex, to.tabIndex] = [-1, 0];
    to.focus();
  };
}
