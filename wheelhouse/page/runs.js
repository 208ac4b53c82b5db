// The list of runs, and one run in full.

import { drawDiagrams } from "./charts.js";
import { ask } from "./daemon.js";
import { question, tell, textEntry } from "./dialog.js";
import { button, byId, el, figureList, fill, listed, refill, verdict } from "./dom.js";
import { answers, isDisputed, witnessTable } from "./witnesses.js";

/** @import {Run} from "./types.js" */

/** @type {?string} null follows the latest run */
let chosenId = null;
let freeCharts = () => {};

/** @param {Run} run */
const route = (run) => `runs/${encodeURIComponent(run.result.id)}`;

/** @param {Run} run */
const when = (run) => run.result.start?.slice(0, 19).replace("T", " ") ?? "time unknown";

/**
 * A download that shows a refusal instead of saving it.
 * @param {string} label
 * @param {string} path
 */
export const download = (label, path) => button(label, async () => {
  try {
    const answer = await fetch(`api/${path}`);
    if (!answer.ok) {
      throw new Error((await answer.json()).error);
    }
    const link = el("a", { href: URL.createObjectURL(await answer.blob()), download: answer.headers.get("Content-Disposition")?.split("filename=")[1] });
    link.click();
    setTimeout(URL.revokeObjectURL, 60000, link.href);
  } catch (error) {
    tell(/** @type {Error} */ (error));
  }
});

/**
 * Asks who makes a change and why.
 * @param {string} title
 * @param {string} change
 * @param {() => Run[]} chosen
 * @param {Node[]} content
 */
function revise(title, change, chosen, content = [], more = {}) {
  const by = textEntry("Your name", "by", true, localStorage.getItem("by") ?? "");
  const why = textEntry("Reason", "why");
  question(title, [...content, by.label, why.label], title, async () => {
    localStorage.setItem("by", by.input.value);
    for (const run of chosen()) {
      await ask(`${route(run)}/${change}`, { by: by.input.value, why: why.input.value, ...more });
    }
  });
}

/**
 * @param {Run[]} runs
 * @param {{chosen?: Run, all?: boolean, sameVessel?: boolean}} how
 */
export function judgeAgain(runs, { chosen, all = false, sameVessel = false }) {
  const outdated = runs.filter((run) => all || run.outdated.length > 0 || run === chosen).reverse();
  const boxes = outdated.map((run) => el("input", { type: "checkbox", checked: all || run === chosen }));
  const choices = outdated.map((run, i) => el("label", "row", boxes[i], `${when(run).slice(5, 16)}  ${run.result.title}`));
  revise("Judge again", "judge-again", () => outdated.filter((_, i) => boxes[i].checked).reverse(), [
    el("p", {}, "The runs that you choose are judged under the set-up as it is now. Their earlier results are kept."),
    el("p", {}, button("Choose all", () => boxes.forEach((box) => (box.checked = true)))), ...choices,
  ], { same_vessel: sameVessel });
}

/**
 * @param {Run} run
 * @param {Run[]} runs
 */
function detail(run, runs) {
  const r = run.result;
  const diagrams = el("div");
  freeCharts();
  ask(`${route(run)}/diagrams`).then((list) => diagrams.isConnected && (freeCharts = drawDiagrams(diagrams, list)), (error) => fill(diagrams, error.message));
  return [
    el("h2", {}, r.title), el("p", "dim", [`${when(run)} UTC`, r.formation, r.steering_drive === "second" && "on the second drive", r.simulated && "simulated data", r.by_hand && "taken by hand"].filter(Boolean).join(" · ")),
    r.set_aside && el("p", "notice", `Set aside: ${r.set_aside}`),
    run.outdated.length > 0 && el("p", "notice", `The set-up has changed since: ${run.outdated.slice(0, 6).join("; ")}`),
    verdict(r.verdict, r.marginal), run.margin && el("p", "headline", run.margin), ...r.reasons.map((reason) => el("p", {}, reason)),
    isDisputed(r) && answers(r),
    el("div", "row", download("Report", `${route(run)}/export/report.pdf`), download("Run file", `${route(run)}/export/run.zip`),
      button("Judge again", () => judgeAgain(runs, { chosen: run })),
      r.set_aside ? button("Restore", () => revise("Restore", "restore", () => [run])) : button("Set aside", () => revise("Set aside", "set-aside", () => [run]))),
    diagrams, el("h3", {}, "Figures"), figureList(run.figures), listed("Largest terms of the uncertainty", run.budget ? run.budget.split("; ") : []),
    listed("Notes", r.notes), Boolean(r.witnesses?.length) && el("div", {}, el("h3", {}, "Witnesses"), witnessTable(r.witnesses ?? [])),
    listed("Marks", r.marks.map((m) => `${m.t_s.toFixed(1)} s: ${m.kind.replace("-", " ")} ${m.text}`)), listed("History", run.history),
  ];
}

export function followLatest() {
  chosenId = null;
}

/** @param {Run[]} runs */
export function showRuns(runs) {
  const chosen = runs.find((run) => run.result.id === chosenId) ?? runs[runs.length - 1];
  fill(byId("run-list"), ...[...runs].reverse().map((run) => {
    const r = run.result;
    const entry = el("button", { type: "button", className: r.set_aside ? "aside" : "", ariaCurrent: run === chosen ? "true" : null },
      el("span", "row", verdict(r.verdict, r.marginal), el("span", "dim", when(run).slice(5, 16))), el("b", {}, r.title),
      r.set_aside ? "Set aside" : run.measured + (r.by_hand ? ", by hand" : ""), run.outdated.length > 0 && el("span", "dim", "Under an earlier set-up"));
    entry.onclick = () => {
      chosenId = r.id;
      showRuns(runs);
    };
    return entry;
  }));
  const look = [document.documentElement.dataset.theme, innerWidth, runs.map((run) => run.outdated.length)];
  refill(byId("run-detail"), [chosen, look], () => (chosen ? detail(chosen, runs) : [el("h2", {}, "No run yet")]));
}
