// Starts the page. `session` holds what the user is working on, `results` keeps the `views` in step
// with it, and each other module is one part of the page.

import { call } from "./api.js";
import { setUpAppearance } from "./appearance.js";
import { setUpDivider } from "./divider.js";
import { keepDrafts } from "./drafts.js";
import { setUpEditor } from "./editor.js";
import { setUpEntries } from "./entries.js";
import { setUpGallery } from "./gallery.js";
import { setUpHelp } from "./help.js";
import { attempt } from "./notices.js";
import { setUpPalette } from "./palette.js";
import { setUpPresenting } from "./presenting.js";
import { setUpRenaming } from "./renaming.js";
import { setUpResults } from "./results.js";
import { setUpSaving } from "./saving.js";
import { setUpSharing, takeLinkedWork } from "./share/sharing.js";
import { setUpGrid } from "./sheet/grid.js";
import { setUpStart, showStart } from "./start.js";
import { setUpUndo } from "./undo.js";
import { chooseApriori, setUpUploads } from "./uploads.js";
import { setUpDownloads } from "./views/exports.js";

setUpAppearance();
setUpDivider();
attempt(async () => {
  /** @type {import("./types.js").Start} */
  const start = await call("start");
  keepDrafts();
  setUpEditor(start);
  setUpGrid(chooseApriori);
  setUpUndo();
  setUpPalette();
  setUpEntries();
  setUpSaving();
  setUpRenaming();
  setUpSharing();
  setUpDownloads();
  setUpPresenting();
  setUpResults();
  setUpUploads();
  setUpStart(start);
  setUpHelp(start.libraries);
  // Whoever follows a link has chosen already, and must see what is wrong with it if it fails.
  const hasLink = location.hash !== "";
  if ((await setUpGallery(start, await takeLinkedWork())) && !hasLink) showStart();
  document.body.classList.add("ready");
});
