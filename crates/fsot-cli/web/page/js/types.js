// The shapes of what the page keeps and of what the server sends.

/**
 * @typedef {{input: string, form: string, frequency?: string}} Entry An input, with its attested form or "".
 * @typedef {{name: string, base64: string}} Upload
 *
 * @typedef {object} GrammarDocument
 * @property {"file" | "example" | "own"} kind
 * @property {string} name
 * @property {string} path What it is kept under; for the opened file, where it is.
 * @property {string} text
 * @property {string} base The text before any edit: that of the file or the example.
 * @property {Entry[]} entries
 * @property {Entry[]} typed The candidates that the user has added to tableaux.
 * @property {Record<string, any>} [settings]
 *
 * @typedef {object} Sheet
 * @property {string[]} names The headings of the columns of marks.
 * @property {string[][]} rows Each has an input, a candidate, a structure, a frequency and marks.
 * @property {number[][]} fixed Pairs of columns, of which the first dominates in every language.
 * @property {string[]} [weights] Those that its file had.
 *
 * @typedef {object} TableauDocument
 * @property {"tableaux"} kind
 * @property {string} name
 * @property {string} path What it is kept under.
 * @property {Sheet} sheet
 * @property {{file: Upload, data?: Upload}} [source] The files that it came from, until it is edited.
 * @property {string} [ranking]
 * @property {string} [theory]
 * @property {string} [weights]
 * @property {Record<string, any>} [settings]
 *
 * @typedef {GrammarDocument | TableauDocument} Draft
 *
 * @typedef {object} Diagnostic
 * @property {string} message
 * @property {string | null} [hint]
 * @property {{file: string, line: number, columns: [number, number]} | null} [place]
 * @property {boolean} [is_warning]
 *
 * @typedef {object} Start
 * @property {{path: string, name: string} | null} opened
 * @property {{name: string, text: string, inputs: Entry[]}[]} examples
 * @property {string[]} keywords
 * @property {Record<string, string>} libraries
 *
 * @typedef {object} Compiled
 * @property {{name: string, is_faithfulness: boolean, is_below_previous: boolean, stratum?: string | null}[]} constraints
 * @property {string} ranking
 * @property {string} [theory]
 * @property {[name: string, weight: number][] | null} [weights]
 * @property {boolean} [is_serial]
 * @property {string[]} [strata]
 * @property {string[]} segments
 * @property {string[]} inputs Those of a tableau file.
 * @property {Diagnostic[]} warnings
 *
 * @typedef {object} Verdict
 * @property {string} form
 * @property {boolean} passes
 * @property {string} reason
 * @property {string[]} [rivals] Unattested forms that win as well.
 * @property {string | null} [printed] The form as the tableau has it.
 *
 * @typedef {{marks: number, fatal: number | null, shaded: boolean, letter: string | null, text?: string}} Cell
 * @typedef {object} Row
 * @property {string} form
 * @property {boolean} winner
 * @property {boolean} attested
 * @property {Cell[]} cells
 * @property {string} [letter]
 * @property {string} [operation] What made it, in a serial grammar.
 * @property {number} [harmony]
 * @property {number} [observed]
 * @property {number} [standard_error]
 * @property {number} [probability]
 * @property {string[]} [tied] In a brief tableau: other forms with the same marks,
 * @property {string} [count] the number of candidates that have them,
 * @property {string | null} [structure] and what tells it from a row that prints alike.
 * @typedef {{column: number, dashed: boolean}} Shown
 * @typedef {{name: string, dashed: boolean, parts?: string[], weight?: number}} Column
 * @typedef {object} Tableau
 * @property {string} input
 * @property {Row[]} rows
 * @property {Shown[]} [shown]
 * @property {number} [omitted]
 * @property {number} [rest] The probability of the forms that have no row.
 * @property {string} [title] With steps or strata: which it is,
 * @property {string} [form] its own input as printed,
 * @property {string | null} [stratum] and its stratum.
 * @typedef {{columns: Column[], tableaux: Tableau[]}} Layout
 *
 * @typedef {{dot?: string, svg?: string, diagnostics?: Diagnostic[]}} Picture
 * @typedef {{signal?: AbortSignal, seconds?: number}} Work How a call is cancelled, and its budget.
 *
 * @typedef {object} View One tab of results.
 * @property {string} id Its name in stored and shared work.
 * @property {string} title
 * @property {(compiled: Compiled) => boolean} [isOffered] Whether it has a tab.
 * @property {number} seconds Its usual budget.
 * @property {(compiled: Compiled, work: Work) => Promise<Node[]>} render
 * @property {() => Node} [controls] Its settings, for when it has nothing else to show.
 * @property {(panel: HTMLElement) => void} [fit] Runs once its elements have their sizes.
 */

export {};
