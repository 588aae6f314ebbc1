// The tab for questions about every input at once.

import { call } from "../api.js";
import { button, formField, h, select } from "../dom.js";
import { setEntries } from "../entries.js";
import { toast } from "../notices.js";
import { currentDocument, entries, inputs, session } from "../session.js";
import { setting } from "../settings.js";
import { oneOf } from "../shapes.js";
import { counted, describe, slashed, visible } from "../text.js";
import { orProblem } from "./asking.js";

/** @import { Diagnostic, View } from "../types.js" */

const [FEW, MANY] = [60, 1000];
const ALL_LENGTHS = "all";
const LENGTHS = [ALL_LENGTHS, "1", "2", "3", "4", "5", "6", "8", "10", "12"];
const SHORT = "3";

/** @param {number | null} upTo */
const range = (upTo) => (upTo === null ? "of any length" : `of up to ${counted(upTo, "segment")}`);

/** @param {string} text */
const form = (text) => h("span", { class: "form" }, text);

/** An input that a click gives a tableau. @param {string} input @param {boolean} isOptimal */
function inputButton(input, isOptimal = false) {
  const add = () => {
    if (!inputs().includes(input)) setEntries([...session.grammar.entries, { input, form: "" }]);
    toast(`${slashed(input)} is among the inputs, and has a tableau`);
  };
  const text = (isOptimal ? "☞ " : "") + slashed(input);
  return button(text, add, { class: "form", title: "Add it to the inputs" });
}

/** @param {Node[]} items @param {boolean} isCut */
function list(items, isCut) {
  const more = isCut && !isLong.get() && button("Show more", () => isLong.set(true));
  const note = isCut && h("span", { class: "muted" }, "… and longer ones ", more);
  return h("div", { class: "forms" }, items, note);
}

/** @param {{form: string, inputs: string[], optimal: string[] | null, is_cut: boolean,
 * up_to: number | null, is_candidate: boolean}} found */
function answerInputs(found) {
  const [heard, optimal] = [form(visible(found.form)), found.optimal ?? []];
  if (found.inputs.length === 0) {
    const cause = found.is_candidate
      ? "It is a candidate, but it always loses."
      : "GEN does not make it. Check that it is written as the tableaux write forms.";
    return [h("h3", {}, `No input ${range(found.up_to)} gives `, heard), h("p", {}, cause)];
  }
  const all = [...new Set([...optimal, ...found.inputs])];
  const buttons = all.map((input) => inputButton(input, optimal.includes(input)));
  const key = "☞ is the choice of lexicon optimization: its mapping is the most harmonic.";
  return [
    h("h3", {}, `The inputs ${range(found.up_to)} that give `, heard),
    list(buttons, found.is_cut),
    ...(optimal.length ? [h("p", { class: "muted" }, key)] : []),
  ];
}

/** @param {{example: [string, string] | null, up_to: number | null, excluded_by: string | null}} found */
function answerOccurrence({ example, up_to, excluded_by }) {
  if (example) {
    const mapping = h("p", {}, inputButton(example[0]), " → ", form(visible(example[1])));
    return [h("h3", {}, "Yes. A shortest input that shows it:"), mapping];
  }
  if (up_to !== null) {
    return [h("h3", {}, `Not for any input ${range(up_to)}`), h("p", {}, "A longer one might.")];
  }
  const cause = excluded_by ? ` The last such candidate loses on ${excluded_by}.` : "";
  return [h("h3", {}, "No, never"), h("p", {}, `That is proved for inputs of any length.${cause}`)];
}

/** @param {{forms: string[], is_cut: boolean, up_to: number | null}} found */
function answerOutputs({ forms, is_cut, up_to }) {
  return [
    h("h3", {}, `The forms that win for some input ${range(up_to)}`),
    list(forms.map(visible).map(form), is_cut),
  ];
}

/** Each `id` is a call. Those with a `label` need a text. */
const QUESTIONS = [
  {
    id: "inputs",
    title: "What gives a form?",
    label: "Form",
    text: setting("asked-form", ""),
    advice: "Type an output form to see every input for which it wins.",
    example: () => entries().find((entry) => entry.form)?.form ?? "",
    answer: answerInputs,
  },
  {
    id: "occurrence",
    title: "Can an output have…?",
    label: "Pattern",
    text: setting("asked-pattern", ""),
    advice:
      "Type a pattern as you would for a markedness constraint. You get an input whose winner " +
      "has it, or a proof that there is none.",
    example: () => "[+voice -sonorant] / _ #",
    answer: answerOccurrence,
  },
  { id: "outputs", title: "What does it allow?", answer: answerOutputs },
];

const question = setting("question", "inputs", oneOf(QUESTIONS.map(({ id }) => id)));
const length = setting("longest-input", ALL_LENGTHS, oneOf(LENGTHS));
const isLong = setting("lists-more", false);

function drawToolbar() {
  const choices = QUESTIONS.map(({ id, title }) =>
    button(title, () => question.set(id), { "aria-pressed": String(id === question.get()) }),
  );
  const lengths = LENGTHS.map(
    (own) => /** @type {[string, string]} */ ([own, range(own === ALL_LENGTHS ? null : +own)]),
  );
  return h(
    "div",
    { class: "bar toolbar" },
    h("div", { class: "steps", role: "group", "aria-label": "Question" }, choices),
    h("span", { class: "spacer" }),
    h("label", {}, "Inputs ", select("Length of inputs", lengths, length.get(), length.set)),
  );
}

/** @type {View} */
export const languageView = {
  id: "language",
  title: "Whole language",
  seconds: 30,
  isOffered: ({ theory = "ot" }) => !session.tableaux && ["ot", "hg"].includes(theory),
  async render(_, work) {
    const asked = QUESTIONS.find(({ id }) => id === question.get()) ?? QUESTIONS[0];
    const [parts, text] = [[drawToolbar()], asked.text?.get().trim()];
    if (asked.text) {
      const ask = () => asked.text.set(field.value);
      const field = formField(asked.label, {
        "data-key": `asked ${asked.id}`,
        value: text,
        placeholder: asked.example(),
        onkeydown: (/** @type {KeyboardEvent} */ event) =>
          event.key === "Enter" && !event.isComposing && ask(),
      });
      const submit = button("Ask", ask, { class: "primary" });
      parts.push(h("div", { class: "bar question" }, field, submit));
      if (!text) return [...parts, h("p", { class: "muted" }, asked.advice)];
    }
    const upTo = length.get() === ALL_LENGTHS ? null : Number(length.get());
    const limit = isLong.get() ? MANY : FEW;
    const request = { document: currentDocument(), text, up_to: upTo, limit };
    const shorten = button(`Try inputs ${range(Number(SHORT))}`, () => length.set(SHORT));
    const caution = (/** @type {Diagnostic} */ own) => h("p", { class: "caution" }, describe(own));
    const answer = call(asked.id, request, work).then((found) => [
      h("article", {}, asked.answer(found)),
      ...found.warnings.map(caution),
    ]);
    return [...parts, ...(await orProblem(answer, upTo === null && shorten))];
  },
};
