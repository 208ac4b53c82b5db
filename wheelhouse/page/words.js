// The page's language. Its own texts are looked up by their English; the daemon's come translated.

/** @import {About} from "./types.js" */

/** @type {About} */
export const about = await (await fetch(`api/about?language=${encodeURIComponent(localStorage.getItem("language") ?? "")}`)).json();

const { language, phrases } = about;
const plurals = new Intl.PluralRules(language);
/** @type {Intl.NumberFormat[]} by their decimals */
const formats = [0, 1, 2, 3].map((decimals) =>
  new Intl.NumberFormat(language, { minimumFractionDigits: decimals, maximumFractionDigits: decimals, useGrouping: false }));
const days = new Intl.DateTimeFormat(language, { dateStyle: "medium", timeZone: "UTC" });

/** @param {number} value */
export const number = (value) => value.toLocaleString(language, { useGrouping: false, maximumFractionDigits: 6 });

export const decimalSign = number(0.5)[1];

/**
 * @param {?number} value
 * @param {number} decimals
 */
export const fixed = (value, decimals) => (value === null ? "–" : formats[decimals].format(value).replace(/^-(?=[0.,]+$)/, ""));

/** @param {string} utc */
export const day = (utc) => (language === "en" ? utc.slice(0, 10) : days.format(new Date(utc)));

/** @param {string} text */
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * A phrase with its values, for the placeholders {1}, {#1} and {$1}. The first number chooses the plural.
 * @param {string} english
 * @param {(string | number)[]} values
 */
export function t(english, ...values) {
  const count = values.find((value) => typeof value === "number");
  const lower = english.charAt(0).toLowerCase() + english.slice(1);
  const [spelt] = [english, lower, capital(english)].filter((own) => phrases[own]?.other);
  const text = phrases[spelt]?.[plurals.select(count ?? 2)] ?? phrases[spelt]?.other ?? english;
  return (spelt === lower && lower !== english ? capital(text) : text).replace(/\{[#$]?(\d+)\}/g, (_, place) => {
    const value = values[place - 1];
    return typeof value === "number" ? number(value) : value;
  });
}

/**
 * Translates the page as it was loaded, and offers the other languages.
 * @param {HTMLSelectElement} choice
 */
export function setUpLanguage(choice) {
  document.documentElement.lang = language;
  for (const walk = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT); walk.nextNode();) {
    walk.currentNode.nodeValue = walk.currentNode.nodeValue?.replace(/\S.*\S/, (text) => t(text)) ?? "";
  }
  choice.append(...about.languages.map((tag) => new Option(tag.toUpperCase(), tag, false, tag === language)));
  choice.ariaLabel = t("Language");
  choice.onchange = () => {
    localStorage.setItem("language", choice.value);
    location.reload();
  };
}
