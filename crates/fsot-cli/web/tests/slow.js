// A grammar that compiles at once, and an input with 2²⁶ contenders: each letter can stay or go.

export const SLOW_INPUT = "abcdefghijklmnopqrstuvwxyz";

const constraints = (letter) =>
  `markedness *${letter} = ${letter}\nfaithfulness Max-${letter} = ${letter}:0\n`;

export const SLOW_GRAMMAR = `segments ${[...SLOW_INPUT].join(" ")}
gen = (same | seg:0)*
${[...SLOW_INPUT].map(constraints).join("")}`;
