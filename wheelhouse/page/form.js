// Draws the trial file's fields, and reads what was entered.

import { latest } from "./daemon.js";
import { tell } from "./dialog.js";
import { button, byId, el } from "./dom.js";

/** @import {Field} from "./types.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {Control} control */
export const entered = (control) => (control instanceof HTMLInputElement && control.type === "checkbox" ? (control.checked ? "true" : "") : control.value.trim());

/**
 * @param {Field} field
 * @param {string} name
 * @param {string} value
 * @returns {Control}
 */
function control(field, name, value) {
  if (field.type === "flag") {
    return el("input", { name, type: "checkbox", checked: value === "true" });
  }
  if (!field.choices) {
    return el("input", { name, value, placeholder: field.type === "time" ? "2026-05-12 08:30:45" : "", autocomplete: "off" });
  }
  const options = [...new Set(["", ...field.choices, value])].map((choice) =>
    el("option", { value: choice, selected: choice === value }, choice.replaceAll("-", " ") || (field.default ? `(${field.default})` : "")));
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
      tell(new Error("there is no fix"));
    } else if (field.type === "time") {
      input.value = `${utc.slice(0, 19)}Z`;
    } else {
      input.value = position.latitude_deg.toFixed(6);
      /** @type {Control} */ (byId(input.name.replace("latitude", "longitude"))).value = position.longitude_deg.toFixed(6);
    }
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return (field.type === "time" || field.key === "latitude_deg") && button(field.type === "time" ? "Now" : "Here", take);
}

/**
 * @param {Field[]} fields
 * @param {string} table
 * @param {Record<string, string>} values
 */
function entries(fields, table, values) {
  return fields.map((field) => {
    const name = `${table}.${field.key}`;
    const input = control(field, name, values[name] ?? "");
    Object.assign(input, { id: name }).dataset.was = entered(input);
    return el("div", "field", el("label", { htmlFor: name }, field.label + (field.needed ? " *" : ""), field.help && el("small", {}, field.help)),
      el("div", "entry", input, fromReceiver(field, input) || (field.type === "number" && el("span", "unit", field.unit))));
  });
}

/**
 * Several tables of one kind, such as the craft of a convoy.
 * @param {Field} field
 * @param {Record<string, string>} values
 */
function tables(field, values) {
  const numbers = Object.keys(values).filter((key) => key.startsWith(`${field.key}[`)).map((key) => parseInt(key.slice(field.key.length + 1)));
  let count = Math.max(-1, ...numbers) + 1;
  /** @param {number} i */
  const table = (i) => {
    const set = el("fieldset", { name: `${field.key}[${i}]` }, ...entries(field.fields ?? [], `${field.key}[${i}]`, values));
    set.append(button(`Remove this ${field.item}`, () => {
      set.hidden = true;
      set.dispatchEvent(new Event("input", { bubbles: true }));
    }, "danger"));
    return set;
  };
  const add = button(`Add a ${field.item}`, () => add.before(table(count++)));
  return [...Array.from({ length: count }, (_, i) => table(i)), add];
}

/**
 * @param {Field[]} fields
 * @param {Record<string, string>} values
 * @param {(key: string) => boolean} isOpen
 */
export const sections = (fields, values, isOpen) => fields.map((field) =>
  el("details", { className: "panel", id: `section-${field.key}`, open: isOpen(field.key) }, el("summary", {}, field.label),
    ...(field.type === "tables" ? tables(field, values) : entries(field.fields ?? [], field.key, values))));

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
      const own = /** @type {Control[]} */ ([...set.querySelectorAll("input, select")]);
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
