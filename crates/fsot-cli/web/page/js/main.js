// Starts the page. `session` holds what the user is working on, `results` keeps the `views` in step
// with it, and each other module is one part of the page.

import { call } from "./api.js";
import { setUpAppearance } from "./appearance.js";
import { keepDrafts } from "./drafts.js";
import { setUpEditor } from "./editor.js";
import { setUpEntries } from "./entries.js";
import { setUpGallery } from "./gallery.js";
import { setUpHelp } from "./help.js";
import { attempt } from "./notices.js";
import { setUpPalette } from "./palette.js";
import { setUpResults } from "./results.js";
import { setUpSaving } from "./saving.js";
import { setUpUploads } from "./uploads.js";

setUpAppearance();
attempt(async () => {
  /** @type {import("./types.js").Start} */
  const start = await call("start");
  keepDrafts();
  setUpEditor(start.keywords);
  setUpPalette();
  setUpEntries();
  setUpSaving();
  setUpResults();
  setUpUploads();
  setUpHelp(start.libraries);
  await setUpGallery(start);
  document.body.classList.add("ready");
});
