// The list of trials, and what a change of the set-up means for the runs that were sailed.
import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el, verdict } from "./dom.js";
import { download, judgeAgain } from "./runs.js";

/** @import {ListedTrial, Logbook} from "./types.js" */

/** The trial that Runs and Programme show; null is the current one. */
export const opened = { number: /** @type {?number} */ (null), onChange: () => {} };

/** @param {?number} number */
function open(number) {
  opened.number = number;
  closeDialog();
  opened.onChange();
}

/** @param {number} [from] */
async function start(from) {
  await ask("trials", { from });
  open(null);
  location.hash = "setup";
}

/** @param {number} number */
const resume = (number) => ask(`trials/${number}/continue`, {}).then(() => open(null), tell);

/** @param {ListedTrial[]} trials */
function newTrial(trials) {
  const from = el("select", { name: "from" }, el("option", { value: "" }, "An empty set-up"),
    ...trials.filter((t) => t.vessel || t.runs).reverse().map((t) => el("option", { value: t.number }, `The set-up of trial ${t.number}: ${t.vessel}`)));
  question("Start a new trial", [el("p", {}, "The present trial keeps its runs and its set-up, and can be continued. Attestations and waivers are never carried over."),
    el("label", {}, "Begin with", from)], "Start", () => start(Number(from.value) || undefined));
}

export async function listTrials() {
  const { trials } = /** @type {{trials: ListedTrial[]}} */ (await ask("trials"));
  const rows = [...trials].reverse().map((t) => el("div", "trial",
    el("div", {}, el("b", {}, `${t.number}. ${t.vessel || "No vessel yet"}`),
      el("small", {}, [t.current && "The current trial", t.first_run?.slice(0, 10), `${t.runs} ${t.runs === 1 ? "run" : "runs"}`].filter(Boolean).join(" · "))),
    verdict(t.outcome),
    el("div", "row", button("Open", () => open(t.current ? null : t.number)), !t.current && button("Continue", () => resume(t.number)),
      t.runs > 0 && download("Export", `export/all.zip?trial=${t.number}`))));
  question("Trials", [el("p", {}, button("Start a new trial", () => newTrial(trials), "primary")), ...rows]);
}

function newLoadState() {
  const earlier = textEntry("Name of the earlier load state", "earlier", true, "First load");
  const name = textEntry("Name of the new one", "name");
  question("A new load state", [el("p", {}, "The earlier runs keep their load. The new load state has a programme of its own."), earlier.label, name.label],
    "Make it a load state", () => ask("trial/load-state", { earlier: earlier.input.value, name: name.input.value }));
}

/**
 * What has changed since the runs, with a button for each thing that it may mean.
 * @param {Logbook} logbook
 * @returns {?{text: string, answers: HTMLElement[], pressing: boolean}}
 */
function change({ runs, parted, programme, trial }) {
  if (parted?.same_vessel) {
    return { text: `More than 30 days have passed since trial ${parted.trial} of this vessel, so its runs do not count here.`, pressing: false,
      answers: [button(`Continue trial ${parted.trial}`, () => resume(parted.trial)), button("It is a new trial", () => start(trial).catch(tell))] };
  }
  if (parted) {
    return { text: `The set-up names another vessel than that of trial ${parted.trial}, ${parted.vessel}. Its runs do not count here.`, pressing: true,
      answers: [button("It is another vessel: start its trial", () => start(trial).catch(tell)),
        button("Only the name or number is corrected", () => judgeAgain(runs.filter((run) => run.trial === parted.trial), { all: true, sameVessel: true }))] };
  }
  const outdated = runs.filter((run) => run.outdated.length > 0 && run.trial === trial);
  const differences = [...new Set(outdated.flatMap((run) => run.outdated))];
  const pressing = Boolean(programme?.outdated.length);
  return outdated.length === 0 ? null : { text: `The set-up has changed since ${outdated.length} of the runs: ${differences.slice(0, 6).join("; ")}.`, pressing,
    answers: [button(pressing ? "It is a correction: judge the runs again" : "Judge earlier runs again", () => judgeAgain(outdated, { all: pressing })),
      ...(pressing && differences.some((d) => /(draught_m|displacement_m3):/.test(d)) ? [button("It is a new load state", newLoadState)] : [])] };
}

/** @param {Logbook} logbook */
export function changeNotice(logbook) {
  const own = logbook.current ? change(logbook) : null;
  return own && el("div", "notice", el("p", {}, own.text), el("div", "row", ...own.answers));
}

/**
 * Asks at once about a change that bears on the certificate, and gives the buttons for any other.
 * @param {Logbook} logbook
 */
export function askWhatIsMeant(logbook) {
  const own = change(logbook);
  if (own?.pressing) {
    question("What does the change mean?", [el("p", {}, own.text), el("div", "tasks", ...own.answers)]);
  }
  return own && !own.pressing ? own.answers : [];
}

/** @param {Logbook} logbook */
export const trialBar = ({ trial, vessel, current }) => el("div", current ? "row trial-bar" : "row trial-bar notice",
  el("b", {}, `Trial ${trial}${vessel && `: ${vessel}`}`), !current && el("span", {}, "This is not the current trial."),
  !current && button("Back to the current one", () => open(null)), button("Trials", () => listTrials().catch(tell)));
