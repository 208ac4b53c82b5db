// Draws the trial file's fields, and reads what was entered.

import { latest } from "./daemon.js";
import { tell } from "./dialog.js";
import { button, byId, el } from "./dom.js";
import { decimalSign, named, t, unit } from "./words.js";

/** @import {Field, Form} from "./types.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {Control} control */
export const entered = (control) => (control instanceof HTMLInputElement && control.type === "checkbox" ? (control.checked ? "true" : "") : control.value.trim());

/** @param {string} choice */
const chosen = (choice) => named("choice", { true: "yes", false: "no" }[choice] ?? choice);

/**
 * @param {Field} field
 * @param {string} name
 * @param {string} value
 * @returns {Control}
 */
export function control(field, name, value) {
  if (field.type === "flag" && !field.needed) {
    return el("input", { name, type: "checkbox", checked: value === "true" });
  }
  const choices = field.type === "flag" ? ["true", "false"] : field.choices;
  if (!choices || field.type === "texts") {
    return el("input", { name, value, placeholder: { time: "2026-05-12 08:30:45", date: "2026-05-12" }[field.type] ?? "", autocomplete: "off", hidden: Boolean(choices) });
  }
  const options = [...new Set(["", ...choices, value])].map((choice) =>
    el("option", { value: choice, selected: choice === value }, chosen(choice) || (field.default ? `(${chosen(field.default)})` : "")));
  return el("select", { name }, ...options);
}

/**
 * A button that takes the time or the place from the receiver.
 * @param {Field} field
 * @param {Control} input
 */
function fromReceiver(field, input) {
  const take = () => {
    const { utc, position } = latest.live ?? {};
    if (!utc || !position) {
      tell(new Error(t("there-is-no-fix")));
    } else if (field.type === "time") {
      input.value = `${utc.slice(0, 19)}Z`;
    } else {
      input.value = position.latitude_deg.toFixed(6);
      /** @type {Control} */ (byId(input.name.replace("latitude", "longitude"))).value = position.longitude_deg.toFixed(6);
    }
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return (field.type === "time" || field.key === "latitude_deg") && button(field.type === "time" ? t("take-the-time") : t("here"), take);
}

/** @param {string} list */
export const itemsOf = (list) => list.split(";").map((item) => item.trim().toLowerCase().replace(/[ _]/g, "-")).filter(Boolean);

/**
 * The further tests, to be ticked. They stay folded away until they are asked for.
 * @param {Control} list
 * @param {Form} file
 */
function furtherTests(list, { kinds = {}, suggested }) {
  const boxes = Object.keys(kinds).map((kind) => el("input", { type: "checkbox", value: kind, checked: itemsOf(list.value).includes(kind) }));
  const choices = el("div", { className: "tests", hidden: !list.value },
    ...boxes.map((box) => el("label", "row", box, kinds[box.value], suggested?.includes(box.value) && el("small", {}, t("fits-this-vessel")))));
  choices.oninput = () => (list.value = boxes.filter((box) => box.checked).map((box) => box.value).join("; "));
  const add = button(t("add-a-test"), () => ([add.hidden, choices.hidden] = [true, false]));
  return el("div", {}, Object.assign(add, { hidden: Boolean(list.value) }), choices);
}

/**
 * @template {HTMLElement} Part
 * @param {Part} part
 * @param {Field} field
 */
function ofTests(part, field) {
  part.dataset.for = field.for?.join(" ") ?? "";
  return part;
}

/**
 * @param {Field[]} fields
 * @param {string} table
 * @param {Form} file
 */
function entries(fields, table, file) {
  return fields.map((field) => {
    const name = `${table}.${field.key}`;
    const value = file.values?.[name] ?? "";
    const input = control(field, name, field.type.startsWith("number") ? value.replaceAll(".", decimalSign) : value);
    Object.assign(input, { id: name }).dataset.was = entered(input);
    return ofTests(el("div", "field", el("label", { htmlFor: name }, field.label + (field.needed ? " *" : ""), field.help && el("small", {}, field.help)),
      el("div", "entry", input, input.hidden ? furtherTests(input, file) : fromReceiver(field, input) || (field.type.startsWith("number") && el("span", "unit", unit(field.unit ?? ""))))), field);
  });
}

/**
 * How many tables of one kind the file has.
 * @param {string} key
 * @param {Record<string, string>} values
 */
export const countOf = (key, values) => Math.max(-1, ...Object.keys(values).filter((own) => own.startsWith(`${key}[`)).map((own) => parseInt(own.slice(key.length + 1)))) + 1;

/**
 * Several tables of one kind, such as the craft of a convoy. Those of a further test are the rows of a table.
 * @param {Field} field
 * @param {Form} file
 */
function tables(field, file) {
  let count = countOf(field.key, file.values ?? {});
  /** @param {number} i */
  const table = (i) => {
    const set = el("fieldset", { name: `${field.key}[${i}]` }, ...entries(field.fields ?? [], `${field.key}[${i}]`, file));
    set.append(button(t("remove"), () => {
      set.hidden = true;
      set.dispatchEvent(new Event("input", { bubbles: true }));
    }, "danger"));
    return set;
  };
  const rows = el("div", field.for ? "rows" : "", ...Array.from({ length: count }, (_, i) => table(i)));
  return [rows, button(t("add-item", { item: field.item ?? "" }), () => {
    rows.append(table(count++));
    rows.dispatchEvent(new Event("input", { bubbles: true }));
  })];
}

/**
 * @param {Form} file
 * @param {(key: string) => boolean} isOpen
 */
export const sections = (file, isOpen) => (file.fields ?? []).map((field) =>
  ofTests(el("details", { className: "panel", id: `section-${field.key}`, open: isOpen(field.key) }, el("summary", {}, field.label),
    ...(field.type === "tables" ? tables(field, file) : entries(field.fields ?? [], field.key, file))), field));

/**
 * Shows a further test's entries only if it is listed, or they are in use. With a kind, it shows only that test's.
 * @param {HTMLFormElement} form
 * @param {string} only
 */
export function showTests(form, only) {
  const listed = itemsOf(/** @type {?Control} */ (byId("trial.extra_tests"))?.value ?? "");
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-for]"))) {
    const tests = part.dataset.for?.split(" ").filter(Boolean) ?? [];
    const selector = `[data-for~="${CSS.escape(only)}"]`;
    const inUse = [.../** @type {NodeListOf<Control>} */ (part.querySelectorAll("[name]:not(fieldset)"))].some(entered);
    part.hidden = only ? !part.closest(selector) && !part.querySelector(`${selector}, .problem:not(.missing)`) : tests.length > 0 && !inUse && !tests.some((test) => listed.includes(test));
    if (only && part instanceof HTMLDetailsElement && !part.hidden && !part.dataset.opened) {
      [part.open, part.dataset.opened] = [true, "yes"];
    }
  }
}

/**
 * What differs from the file. Tables that are new are numbered on from those in it, without gaps.
 * @param {HTMLFormElement} form
 * @param {Record<string, string>} saved
 */
export function changes(form, saved) {
  /** @type {{values: Record<string, string>, remove: string[]}} */
  const change = { values: {}, remove: [] };
  /** @type {Map<string, Control>} each control by the key that it will have in the saved file */
  const controls = new Map();
  for (const section of form.querySelectorAll("details")) {
    const sets = [...section.querySelectorAll("fieldset")];
    let [written, kept] = [0, 0];
    for (const set of sets.length ? sets : [section]) {
      const own = /** @type {Control[]} */ ([...set.querySelectorAll("input[name], select")]);
      const table = set.getAttribute("name") ?? "";
      const exists = Object.keys(saved).some((key) => key.startsWith(`${table}.`));
      if (table && (set.hidden || !own.some(entered))) {
        change.remove.push(...(exists ? [table] : []));
        written += Number(exists);
        continue;
      }
      for (const input of own) {
        controls.set(input.name.replace(/\[\d+\]/, `[${kept}]`), input);
        if (entered(input) !== input.dataset.was) {
          change.values[input.name.replace(/\[\d+\]/, `[${written}]`)] = entered(input);
        }
      }
      [written, kept] = [written + 1, kept + 1];
    }
  }
  return { change, controls };
}
