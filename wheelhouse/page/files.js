// The files that are open ashore, each with its check.
import { amendmentPanel } from "./amend.js";
import { ask } from "./daemon.js";
import { tell } from "./dialog.js";
import { byId, el, refill, verdict } from "./dom.js";
import { about, t } from "./words.js";
/** @import {RunFile} from "./types.js" */

/** Checking a long trial takes a while. */
const patienceMs = 300000;

async function open() {
  try {
    return { ...(await ask("files", undefined, "GET", patienceMs)), amendments: await amendmentPanel() };
  } catch (error) {
    tell(/** @type {Error} */ (error), patienceMs);
    return null;
  }
}

const opened = about.mode === "ashore" ? await open() : null;

/** @type {RunFile[]} */
export const files = opened?.files ?? [];

/** @param {RunFile} file */
export const seal = ({ state }) => verdict({ intact: "pass", altered: "fail", missing: "fail", superseded: "waived" }[state] ?? "caution", false, state);

/** @param {RunFile} file */
function meaning({ state, problem, run }) {
  const intact = run ? t("intact-means") : t("sum-is-right");
  return problem || (state === "superseded" ? t("superseded-means") : intact);
}

/** @param {RunFile} file */
export const fileCheck = (file) => el("section", "panel file", el("div", "row", seal(file), el("b", {}, file.name)), el("p", {}, meaning(file)),
  el("p", "dim", [file.key && t("key", { fingerprint: file.key }), file.judged_by && `navtrial ${file.judged_by}`, file.sha256 && `SHA-256 ${file.sha256}`].filter(Boolean).join(" · ")));

export function showFiles() {
  const record = opened?.record;
  refill(byId("files"), [files], () => [
    record && el("section", { className: "panel file", id: "record" }, el("h2", {}, t("trial-fingerprint")), el("p", {}, el("b", {}, record.fingerprint)),
      el("p", "dim", `${t("key", { fingerprint: record.key })} · ${record.place}`)),
    el("p", {}, t("signature-means")), opened?.amendments,
    ...[...files].sort((a, b) => Number(Boolean(b.problem)) - Number(Boolean(a.problem))).map(fileCheck)]);
}
