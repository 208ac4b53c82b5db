// Teaching an analogue or contact signal by doing.
import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";
import { t, unit } from "./words.js";
/** @import {Lesson, Taught} from "./types.js" */

/** @typedef {{values: string[], heard: unknown[]}} Taken */

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 */
function step(lesson, taken) {
  const i = taken.heard.length;
  const { value, unit: symbol } = lesson.positions[i];
  const shown = textEntry(unit(symbol ?? ""), "shown", true, String(Math.abs(value)));
  question(`${lesson.title}: ${t("step-of", { step: i + 1, steps: lesson.positions.length })}`,
    [el("p", "order", lesson.orders[i]), symbol && shown.label, el("p", "dim", t("keep-there-two-seconds"))], t("it-is-there"), async () => {
      const more = { values: [...taken.values, shown.input.value], heard: [...taken.heard, await ask("raw-values")] };
      if (more.heard.length < lesson.positions.length) {
        step(lesson, more);
      } else {
        offer(lesson, more, await ask(`lessons/${lesson.name}`, more));
      }
    });
}

/** @param {Taught} s */
const described = (s) => el("p", {}, el("b", {}, [s.source, s.field].filter(Boolean).join(" ")), ` → ${s.channel}: ${t("zero-scale", { zero: s.zero, scale: s.scale })}`);

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 * @param {Taught[][]} ways
 */
function offer(lesson, taken, ways) {
  /** @param {number} use */
  const save = (use) => ask(`lessons/${lesson.name}`, { ...taken, use }).then(() => {
    closeDialog();
    tell(t("saved-set-up"));
  }, tell);
  question(lesson.title, [
    ways.length === 0 && el("p", "problem", t("no-value-followed")),
    ways.length > 1 && el("p", {}, t("several-values-followed-choose")),
    ...ways.map((way, i) => el("div", "offer", el("div", {}, ...way.map(described)), button(t("use-this"), () => save(i), "primary"))),
    el("p", {}, button(t("begin-again"), () => step(lesson, { values: [], heard: [] }))),
  ]);
}

export async function chooseLesson() {
  const lessons = await ask("lessons");
  question(t("which-signal"), [el("div", "tasks", ...lessons.map((lesson) => button(lesson.title, () => step(lesson, { values: [], heard: [] }))))]);
}
