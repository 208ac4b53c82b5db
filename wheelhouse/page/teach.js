// Teaching an analogue or contact signal by doing.
import { ask } from "./daemon.js";
import { closeDialog, question, tell, textEntry } from "./dialog.js";
import { button, el } from "./dom.js";
/** @import {Lesson, Taught} from "./types.js" */

/** @typedef {{values: string[], heard: unknown[]}} Taken */

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 */
function step(lesson, taken) {
  const i = taken.heard.length;
  const { value, unit } = lesson.positions[i];
  const shown = textEntry(unit ?? "", "shown", true, String(Math.abs(value)));
  question(`${lesson.title}: step ${i + 1} of ${lesson.positions.length}`,
    [el("p", "order", lesson.orders[i]), unit && shown.label, el("p", "dim", "Keep it there for two seconds first.")], "It is there", async () => {
      const more = { values: [...taken.values, shown.input.value], heard: [...taken.heard, await ask("raw-values")] };
      if (more.heard.length < lesson.positions.length) {
        step(lesson, more);
      } else {
        offer(lesson, more, await ask(`lessons/${lesson.name}`, more));
      }
    });
}

/** @param {Taught} s */
const described = (s) => el("p", {}, el("b", {}, [s.source, s.field].filter(Boolean).join(" ")), ` → ${s.channel}: zero ${s.zero}, scale ${s.scale}`);

/**
 * @param {Lesson} lesson
 * @param {Taken} taken
 * @param {Taught[][]} ways
 */
function offer(lesson, taken, ways) {
  /** @param {number} use */
  const save = (use) => ask(`lessons/${lesson.name}`, { ...taken, use }).then(() => {
    closeDialog();
    tell("Saved in the set-up");
  }, tell);
  question(lesson.title, [
    ways.length === 0 && el("p", "problem", "No value followed these steps, clearly and in proportion. Check the wiring under Raw lines, and hold each position still."),
    ways.length > 1 && el("p", {}, "Several values followed. Choose the one that is wired to this instrument."),
    ...ways.map((way, i) => el("div", "port", el("div", {}, ...way.map(described)), button("Use this", () => save(i), "primary"))),
    el("p", {}, button("Begin again", () => step(lesson, { values: [], heard: [] }))),
  ]);
}

export async function chooseLesson() {
  const lessons = /** @type {Lesson[]} */ (await ask("lessons"));
  question("Which signal?", [el("div", "tasks", ...lessons.map((lesson) => button(lesson.title, () => step(lesson, { values: [], heard: [] }))))]);
}
