// The run files that are open ashore, each with its check.
import { ask } from "./daemon.js";
import { byId, el, fill, verdict } from "./dom.js";
import { about, t } from "./words.js";
/** @import {RunFile} from "./types.js" */

/** @type {RunFile[]} */
export const files = about.mode === "ashore" ? (await ask("files")).files : [];

/** @param {RunFile} file */
export const seal = ({ state }) => verdict({ intact: "pass", altered: "fail", superseded: "waived" }[state] ?? "caution", false, state);

/** @type {Record<string, string>} */
const meanings = {
  intact: t("intact-means"),
  superseded: t("superseded-means"),
};

/** @param {RunFile} file */
export const fileCheck = (file) => el("section", "panel file", el("div", "row", seal(file), el("b", {}, file.name)), el("p", {}, file.problem || meanings[file.state]),
  el("p", "dim", [file.key && t("key", { fingerprint: file.key }), file.judged_by && `navtrial ${file.judged_by}`, `SHA-256 ${file.sha256}`].filter(Boolean).join(" · ")));

export function showFiles() {
  fill(byId("files"), el("p", {}, t("signature-means")),
    ...[...files].sort((a, b) => Number(Boolean(b.problem)) - Number(Boolean(a.problem))).map(fileCheck));
}
