// The set-up: checks what is entered as it is typed, and saves it.

import { showCalculated } from "./calculated.js";
import { ask } from "./daemon.js";
import { tell } from "./dialog.js";
import { byId, el, figureList, fill } from "./dom.js";
import { changes, sections, showTests } from "./form.js";
import { about, t } from "./words.js";

/** @import {Form} from "./types.js" */

const form = /** @type {HTMLFormElement} */ (byId("form"));
const checkAfterMs = 300;

/** @type {?Form} */
let file = null;
let asText = false;
let dirty = false;
let checkTimer = 0;
let checks = 0;
/** A check must not cross a save, which would outdate the text that it rests on. */
let checking = Promise.resolve();
let saving = false;

/** The further test that is open alone, as in #setup/noise. */
const openTest = () => location.hash.split("/")[1] ?? "";

/** @param {Form} state */
function showOpenTest(state) {
  showTests(form, openTest());
  byId("setup").classList.toggle("alone", Boolean(openTest()));
  byId("calculated").hidden = !openTest();
  if (openTest() && file) {
    showCalculated(state.calculated?.[openTest()], file, { onSaved: () => refreshSetup().catch(tell), propose });
  }
}

function request() {
  const text = form.querySelector("textarea")?.value;
  return { base: file?.base, ...(text === undefined ? changes(form, file?.values ?? {}).change : { text }) };
}

/**
 * @param {Form} state
 * @param {string} whenRight
 */
function showProblems(state, whenRight) {
  const { problems, limits } = state;
  const { controls } = changes(form, file?.values ?? {});
  form.querySelectorAll(".problem").forEach((old) => old.remove());
  controls.forEach((input) => (input.ariaInvalid = null));
  for (const { key, line, message, missing } of problems) {
    const input = controls.get(key);
    const className = `problem ${missing ? "missing" : ""}`;
    if (input) {
      input.ariaInvalid = String(!missing);
      input.closest(".field")?.append(el("div", className, message.replace(/^= /, "").replace(/^is /, about.language === "en" ? "This is " : "is ")));
      input.closest("details")?.setAttribute("open", "");
    } else {
      form.prepend(el("p", className, `${t("line", { line })}: ${key} ${message}`));
    }
  }
  const wrong = problems.filter((p) => !p.missing).length;
  byId("saving").className = wrong ? "problem" : "";
  byId("saving").textContent = wrong ? (wrong === 1 ? t("correct-entry-red") : t("correct-entries-red", { count: wrong }))
    : whenRight + (problems.length ? ` ${t("still-to-enter", { count: problems.length })}` : "");
  fill(byId("limits"), el("h2", {}, t("what-follows")), limits.length ? figureList(limits) : el("p", "dim", t("limits-need-entries")));
  showOpenTest(state);
}

/** @param {string} [message] */
async function load(message = "") {
  const opened = new Set([...form.querySelectorAll("details[open]")].map((section) => section.id));
  const first = form.querySelector("details") === null;
  const loaded = await ask("trial");
  if (dirty) {
    return;
  }
  file = loaded;
  asText ||= !file.values;
  fill(form, ...(asText
    ? [el("textarea", { value: file.text, spellcheck: false, ariaLabel: "trial.toml" })]
    : sections(file, (key) => (first ? ["vessel", "load", "water"].includes(key) : opened.has(`section-${key}`)))));
  byId("as-text").textContent = asText ? t("as-form") : t("as-text");
  showProblems(file, message);
}

function edited() {
  dirty = true;
  showTests(form, openTest());
  clearTimeout(checkTimer);
  const own = ++checks;
  const check = async () => {
    if (own !== checks || saving) {
      return;
    }
    const state = await ask("trial/check", request());
    if (own === checks) {
      showProblems(state, t("not-saved-yet"));
    }
  };
  checkTimer = setTimeout(() => (checking = checking.then(check).catch(tell)), checkAfterMs);
}

/** Shows the file as it is now, unless something is being entered. */
export async function refreshSetup() {
  if (!dirty && (!file || (await ask("trial")).base !== file.base)) {
    await load();
  } else if (file && !dirty) {
    showOpenTest(file);
  } else {
    edited();
  }
}

/**
 * Enters values without saving them.
 * @param {Record<string, string>} values
 */
export async function propose(values) {
  location.hash = "setup";
  if (!dirty) {
    asText = false;
    await load();
  }
  for (const [key, value] of Object.entries(values)) {
    Object.assign(byId(key), { value }).closest("details")?.setAttribute("open", "");
    byId(key).scrollIntoView({ block: "center" });
  }
  edited();
}

/** @param {() => Promise<void>} onSaved */
export function setUpForm(onSaved) {
  /** @param {string} [message] */
  const revert = (message) => {
    [dirty, checks] = [false, checks + 1];
    clearTimeout(checkTimer);
    return load(message);
  };
  form.oninput = edited;
  form.onsubmit = (event) => event.preventDefault();
  byId("revert").onclick = () => revert().catch(tell);
  byId("as-text").onclick = () => {
    if (dirty) {
      tell(new Error(t("save-or-revert-first")));
      return;
    }
    asText = !asText;
    revert().catch(tell);
  };
  const save = async () => {
    await checking;
    const state = await ask("trial", request(), "PUT");
    if (state.saved) {
      await revert(t("saved"));
      onSaved().catch(tell);
    } else {
      showProblems(state, "");
      form.querySelector(".problem:not(.missing)")?.scrollIntoView({ block: "center" });
    }
  };
  byId("save").onclick = () => {
    if (!saving) {
      saving = true;
      save().catch(tell).finally(() => (saving = false));
    }
  };
}
