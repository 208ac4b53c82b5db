// The checklist of what the vessel has shown and has still to show.

import { sail, verb } from "./actions.js";
import { button, byId, el, listed, refill, verdict } from "./dom.js";
import { download } from "./runs.js";
import { propose } from "./setup.js";

/** @import {Configuration, Item, Offer, Programme} from "./types.js" */

/** @param {Item} item */
function row({ state, marginal, title, clause, note, result, required, task }) {
  return el("tr", {}, el("td", {}, verdict(state, marginal)), el("td", {}, title, el("small", {}, [clause, note].filter(Boolean).join(" · "))),
    el("td", {}, state !== "open" && result, el("small", {}, required)), el("td", {}, task && button(verb(task), () => sail(task))));
}

/** @param {Configuration} c */
const configuration = (c) => el("section", "panel", el("h2", {}, c.name), el("p", "dim", c.rules), el("table", {}, ...c.items.map(row)),
  listed("Restrictions", c.restrictions), listed("Entries in the certificate", c.certificate_entries));

/** @param {Offer} o */
const offer = (o) => el("p", "notice row", o.text,
  button("Enter it in the set-up", () => propose({ "water.current_mps": String(o.current_mps), "water.downstream_deg": String(o.downstream_deg) })));

/** @param {Programme} programme */
function checklist(programme) {
  const { outcome, summary, next } = programme;
  return [
    el("section", "panel", el("div", "row outcome", verdict(outcome), summary, next && button(`${verb(next)} next: ${next.title}`, () => sail(next), "primary")),
      el("div", "row downloads", download("Report", "export/report.pdf"), download("Workbook", "export/trial.xlsx"), download("CSV", "export/runs.csv"),
        download("Everything, with the run files", "export/all.zip"))),
    programme.offer && offer(programme.offer), ...programme.configurations.map(configuration),
  ];
}

/** @param {?Programme} programme */
export function showProgramme(programme) {
  refill(byId("programme"), programme, () =>
    (programme ? checklist(programme) : [el("p", "notice", "The programme follows from the vessel. Complete the set-up first.")]));
}
