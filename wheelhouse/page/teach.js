// Teaching an analogue or contact signal by doing.
import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";
import { t } from "./words.js";
/** @import {Lesson, Taught} from "./types.js" */

/** @typedef {{values: string[], heard: unknown[]}} Taken */

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 */
function step(lesson, taken) {
  const i = taken.heard.length;
  const { value, unit } = lesson.positions[i];
  const shown = textEntry(t(unit ?? ""), "shown", true, String(Math.abs(value)));
  question(`${lesson.title}: ${t("step {#1} of {#2}", i + 1, lesson.positions.length)}`,
    [el("p", "order", lesson.orders[i]), unit && shown.label, el("p", "dim", t("Keep it there for two seconds first."))], t("It is there"), async () => {
      const more = { values: [...taken.values, shown.input.value], heard: [...taken.heard, await ask("raw-values")] };
      if (more.heard.length < lesson.positions.length) {
        step(lesson, more);
      } else {
        offer(lesson, more, await ask(`lessons/${lesson.name}`, more));
      }
    });
}

/** @param {Taught} s */
const described = (s) => el("p", {}, el("b", {}, [s.source, s.field].filter(Boolean).join(" ")), ` → ${s.channel}: ${t("zero {#1}, scale {#2}", s.zero, s.scale)}`);

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 * @param {Taught[][]} ways
 */
function offer(lesson, taken, ways) {
  /** @param {number} use */
  const save = (use) => ask(`lessons/${lesson.name}`, { ...taken, use }).then(() => {
    closeDialog();
    tell(t("Saved in the set-up"));
  }, tell);
  question(lesson.title, [
    ways.length === 0 && el("p", "problem", t("No value followed these steps, clearly and in proportion. Check the wiring under Raw lines, and hold each position still.")),
    ways.length > 1 && el("p", {}, t("Several values followed. Choose the one that is wired to this instrument.")),
    ...ways.map((way, i) => el("div", "offer", el("div", {}, ...way.map(described)), button(t("Use this"), () => save(i), "primary"))),
    el("p", {}, button(t("Begin again"), () => step(lesson, { values: [], heard: [] }))),
  ]);
}

export async function chooseLesson() {
  const lessons = await ask("lessons");
  question(t("Which signal?"), [el("div", "tasks", ...lessons.map((lesson) => button(lesson.title, () => step(lesson, { values: [], heard: [] }))))]);
}
