// What the crew's buttons do.

import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";

/** @import {Task} from "./types.js" */

/**
 * @param {Record<string, unknown>} action
 * @param {string} confirmation
 */
export const act = (action, confirmation) => ask("actions", action).then(() => tell(confirmation), tell);

/** @param {Task} task */
export const verb = (task) => (task.declared ? "Start" : "Arm");

/** @param {Task} task */
export function sail({ kind, title, side, rudder_deg, power_percent, steering_drive, declared, asks = [] }) {
  closeDialog();
  location.hash = "helm";
  const action = { do: declared ? "start" : "arm", kind, side, rudder_deg, power_percent, steering_drive };
  if (asks.length === 0) {
    act(action, declared ? "Started" : "Armed");
    return;
  }
  const method = textEntry("Rudders and engines in the turn", "method", false);
  const rate = textEntry("Rate of turn that is set, °/min", "set_rate_deg_min");
  const second = el("input", { name: "steering_drive", type: "checkbox" });
  /** @type {Record<string, HTMLElement>} */
  const labels = { method: method.label, set_rate_deg_min: rate.label, steering_drive: el("label", "row", second, "On the second steering drive") };
  question(title, asks.map((key) => labels[key]), declared ? "Start" : "Arm", async () => {
    const rateDegMin = Math.abs(Number(rate.input.value.replace(",", ".")));
    if (asks.includes("set_rate_deg_min") && !rateDegMin) {
      throw new Error("Enter a number above 0.");
    }
    await ask("actions", { ...action, method: method.input.value, set_rate_deg_min: side === "port" ? -rateDegMin : rateDegMin, steering_drive: second.checked ? "second" : "" });
  });
}

/** @param {Task[]} tasks */
export function chooseRun(tasks) {
  question("Which run?", [el("div", "tasks", ...tasks.map((task) => button(`${verb(task)}: ${task.title}`, () => sail(task))))]);
}

export function remark() {
  const text = textEntry("Remark", "text");
  question("Note a remark", [text.label], "Note", () => ask("actions", { do: "remark", text: text.input.value }));
}

export function abandon() {
  const reason = textEntry("Reason, if there is time", "text", false);
  question("Abandon this run?", [el("p", {}, "It is stored as one to repeat."), reason.label], "Abandon",
    () => ask("actions", { do: "abandon", text: reason.input.value }));
}
