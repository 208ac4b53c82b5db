// The list of trials, and what a change of the set-up means for the runs that were sailed.
import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el, verdict } from "./dom.js";
import { download, judgeAgain } from "./runs.js";
import { about, day, t } from "./words.js";

/** @import {ListedTrial, Logbook} from "./types.js" */

const aboard = about.mode === "aboard";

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
  const from = el("select", { name: "from" }, el("option", { value: "" }, t("An empty set-up")),
    ...trials.filter((own) => own.vessel || own.runs).reverse().map((own) => el("option", { value: own.number }, t("The set-up of trial {#1}: {$2}", own.number, own.vessel))));
  question(t("Start a new trial"), [el("p", {}, t("The present trial keeps its runs and its set-up, and can be continued. Attestations and waivers are never carried over.")),
    el("label", {}, t("Begin with"), from)], t("Start"), () => start(Number(from.value) || undefined));
}

export async function listTrials() {
  const { trials } = await ask("trials");
  const rows = [...trials].reverse().map((own) => el("div", "trial",
    el("div", {}, el("b", {}, `${own.number}. ${own.vessel || t("No vessel yet")}`),
      el("small", {}, [own.current && t("The current trial"), own.first_run && day(own.first_run), own.runs === 1 ? t("1 run") : t("{#1} runs", own.runs)].filter(Boolean).join(" · "))),
    verdict(own.outcome),
    el("div", "row", button(t("Open"), () => open(own.current ? null : own.number)), aboard && !own.current && button(t("Continue"), () => resume(own.number)),
      own.runs > 0 && download(t("Export"), `export/all.zip?trial=${own.number}`))));
  question(t("Trials"), [aboard && el("p", {}, button(t("Start a new trial"), () => newTrial(trials), "primary")), ...rows]);
}

function newLoadState() {
  const earlier = textEntry(t("Name of the earlier load state"), "earlier", true, t("First load"));
  const name = textEntry(t("Name of the new one"), "name");
  question(t("A new load state"), [el("p", {}, t("The earlier runs keep their load. The new load state has a programme of its own.")), earlier.label, name.label],
    t("Make it a load state"), () => ask("trial/load-state", { earlier: earlier.input.value, name: name.input.value }));
}

/**
 * What has changed since the runs, with a button for each thing that it may mean.
 * @param {Logbook} logbook
 * @returns {?{text: string, answers: HTMLElement[], pressing: boolean}}
 */
function change({ runs, parted, programme, trial }) {
  if (parted?.same_vessel) {
    return { text: t("More than 30 days have passed since trial {#1} of this vessel, so its runs do not count here.", parted.trial), pressing: false,
      answers: [button(t("Continue trial {#1}", parted.trial), () => resume(parted.trial)), button(t("It is a new trial"), () => start(trial).catch(tell))] };
  }
  if (parted) {
    return { text: t("The set-up names another vessel than that of trial {#1}, {$2}. Its runs do not count here.", parted.trial, parted.vessel), pressing: true,
      answers: [button(t("It is another vessel: start its trial"), () => start(trial).catch(tell)),
        button(t("Only the name or number is corrected"), () => judgeAgain(runs.filter((run) => run.trial === parted.trial), { all: true, sameVessel: true }))] };
  }
  const outdated = runs.filter((run) => run.outdated.length > 0 && run.trial === trial);
  const differences = [...new Set(outdated.flatMap((run) => run.outdated))];
  const pressing = Boolean(programme?.outdated.length);
  return outdated.length === 0 ? null : { text: t("The set-up has changed since {#1} of the runs: {$2}.", outdated.length, differences.slice(0, 6).join("; ")), pressing,
    answers: [button(pressing ? t("It is a correction: judge the runs again") : t("Judge earlier runs again"), () => judgeAgain(outdated, { all: pressing })),
      ...(pressing && differences.some((d) => /(draught_m|displacement_m3):/.test(d)) ? [button(t("It is a new load state"), newLoadState)] : [])] };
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
    question(t("What does the change mean?"), [el("p", {}, own.text), el("div", "tasks", ...own.answers)]);
  }
  return own && !own.pressing ? own.answers : [];
}

/** @param {Logbook} logbook */
export const trialBar = ({ trial, vessel, current }) => el("div", current ? "row trial-bar" : "row trial-bar notice",
  el("b", {}, t("Trial {#1}", trial) + (vessel && `: ${vessel}`)), !current && el("span", {}, t("This is not the current trial.")),
  !current && button(t("Back to the current one"), () => open(null)), 
  el("span", "row", aboard && el("a", { className: "button", href: "rehearsal/" }, t("Rehearse")), button(t("Trials"), () => listTrials().catch(tell))));
