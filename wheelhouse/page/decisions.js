// What the surveyor decides of a whole formation, or of a loss in the store.
import { ask } from "./daemon.js";
import { question, signedQuestion, tell, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";
import { t } from "./words.js";

/** @import {Configuration} from "./types.js" */

/**
 * Enters values in the [[formation]] with a name.
 * @param {string} formation
 * @param {Record<string, string>} entries
 */
async function enter(formation, entries) {
  const { base, values } = await ask("trial");
  const table = Object.keys(values ?? {}).find((key) => /^formation\[\d+]\.name$/.test(key) && values?.[key].trim() === formation)?.replace(/name$/, "");
  const { saved, problems } = await ask("trial", { base, values: Object.fromEntries(Object.entries(entries).map(([key, value]) => [table + key, value])) }, "PUT");
  if (!saved) {
    throw new Error(problems[0].message);
  }
}

/**
 * @param {Configuration} c
 * @param {string} how
 * @param {string} verb
 */
function withhold(c, how, verb) {
  const why = textEntry(t("reason"), "why");
  question(`${verb}: ${c.formation}`, [el("p", {}, t("withholding-means")), why.label], verb, () => enter(c.formation, { [how]: why.input.value }));
}

/** @param {Configuration} c */
export const formationButtons = (c) => el("p", "row", ...(c.withheld
  ? [button(t("take-up-again"), () => enter(c.formation, { withdrawn: "", postponed: "" }).catch(tell))]
  : [button(t("postpone"), () => withhold(c, "postponed", t("postpone"))), button(t("withdraw"), () => withhold(c, "withdrawn", t("withdraw")))]));

/** @param {number} trial */
export const acknowledgeButton = (trial) => button(t("acknowledge-the-loss"), () =>
  signedQuestion(t("acknowledge-the-loss"), [el("p", {}, t("acknowledging-means"))], t("confirm"), (signed) => ask(`trials/${trial}/acknowledge`, signed)));
