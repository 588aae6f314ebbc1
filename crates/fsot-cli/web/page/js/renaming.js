// The document's name, and giving it another.

import { byId, formField } from "./dom.js";
import { discard, isOwn, keyOf, ownCopy, ownDrafts, tidyName } from "./drafts.js";
import { toast } from "./notices.js";
import { announce, currentWork, on, open } from "./session.js";

/** @param {string} typed @returns {string} Why it cannot be that, or nothing. */
function rename(typed) {
  const work = currentWork();
  const hasEnding = work.kind === "tableaux" || /\.ot$/i.test(typed.trim());
  const name = tidyName(typed) + (hasEnding ? "" : ".ot");
  if (!typed.trim() || name === work.name) return "";
  const isTaken = ownDrafts().some((other) => other.name === name && keyOf(other) !== keyOf(work));
  if (isTaken) return `You have a ${name} already`;
  if (isOwn(work)) {
    work.name = name;
    announce("base");
    announce("source");
  } else {
    open(ownCopy({ ...work, name }));
    discard(work);
    toast(`${name} is now under Your work, and the example is as it was`);
  }
  return "";
}

function askForName() {
  const [label, asker] = [byId("name"), byId("rename")];
  const field = formField("New name", { value: currentWork().name, id: "new-name" });
  const finish = () => {
    field.onblur = null;
    field.remove();
    label.hidden = asker.hidden = false;
  };
  field.onblur = () => {
    finish();
    const objection = rename(field.value);
    if (objection) toast(objection);
  };
  field.oninput = () => field.setCustomValidity("");
  field.onkeydown = (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    field.setCustomValidity(event.key === "Enter" ? rename(field.value) : "");
    if (!field.reportValidity()) return;
    finish();
    asker.focus();
  };
  label.hidden = asker.hidden = true;
  label.after(field);
  field.focus();
  field.setSelectionRange(0, field.value.replace(/\.[^.]*$/, "").length);
}

export function setUpRenaming() {
  byId("rename").onclick = askForName;
  on(["open"], () => (byId("rename").hidden = currentWork().kind === "file"));
}
