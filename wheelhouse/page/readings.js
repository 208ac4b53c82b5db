// A run that was taken with a stopwatch.
import { ask } from "./daemon.js";
import { question, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";
import { named, t, unit } from "./words.js";

/** @import {Sheet} from "./types.js" */

/**
 * @param {string} label
 * @param {string} name
 * @param {string[]} choices
 */
function choice(label, name, choices) {
  const input = el("select", { name, required: true }, ...choices.map((value) => el("option", { value }, named("term", value))));
  return { input, label: el("label", {}, label, input) };
}

/** @param {Sheet} sheet */
function enter(sheet) {
  const isStop = sheet.kind === "stopping";
  const values = sheet.readings.map((r) => textEntry(`${r.label} (${unit(r.unit)})${r.needed ? " *" : ""}`, r.name, r.needed && !isStop));
  const side = choice(`${t("helm-went-first")} *`, "side", ["", "starboard", "port"]);
  const direction = choice(t("moving"), "direction", ["downstream", "upstream"]);
  const marks = el("textarea", { name: "marks", rows: 4, placeholder: "time_s; river_km; point", spellcheck: false });
  const at = textEntry(t("sailed-at"), "at", false);
  const by = textEntry(`${t("read-by")} *`, "by", true, localStorage.getItem("by") ?? "");
  question(`${sheet.title}, ${named("term", "by-hand")}`, [el("p", "dim", t("how-to-type-a-time")), sheet.has_side && side.label, sheet.has_direction && direction.label,
    ...values.map((entry) => entry.label), isStop && el("label", {}, t("paste-table-bank-marks"), marks), at.label, by.label],
  t("judge-and-store"), async () => {
    localStorage.setItem("by", by.input.value);
    await ask("readings", { kind: sheet.kind, side: side.input.value, upstream: direction.input.value === "upstream", marks: marks.value,
      at: at.input.value, by: by.input.value, values: Object.fromEntries(values.map(({ input }) => [input.name, input.value])) });
    location.hash = "runs";
  });
}

export async function chooseSheet() {
  const sheets = await ask("readings");
  question(t("which-run-taken-hand"), [el("div", "tasks", ...sheets.map((sheet) => button(sheet.title, () => enter(sheet))))]);
}
