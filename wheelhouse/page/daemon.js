// Requests to the daemon, and its stream of events.

import { byId } from "./dom.js";

/** @import {Live} from "./types.js" */

/** The daemon sends five events a second. */
const silenceMs = 2000;
const requestPatienceMs = 20000;

/** @type {{live: ?Live}} */
export const latest = { live: null };

/**
 * @param {string} route
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function ask(route, body, method = body ? "POST" : "GET") {
  const answer = await fetch(`api/${route}`, { method, body: JSON.stringify(body), signal: AbortSignal.timeout(requestPatienceMs) });
  const value = await answer.json();
  if (!answer.ok) {
    throw new Error(value.error);
  }
  return value;
}

/**
 * Follows the events for good. A connection that falls silent is as lost as one that closes.
 * @param {Record<string, (data: any) => void>} handlers
 * @param {() => void} onConnect
 */
export function follow(handlers, onConnect) {
  const source = new EventSource("api/events");
  let timer = 0;
  /** @param {number} retryMs */
  const lose = (retryMs) => {
    clearTimeout(timer);
    source.close();
    latest.live = null;
    byId("lost").hidden = false;
    /** @type {HTMLDialogElement} */ (byId("dialog")).close();
    setTimeout(() => follow(handlers, onConnect), retryMs);
  };
  const expect = () => {
    clearTimeout(timer);
    timer = setTimeout(lose, silenceMs, 0);
  };
  expect();
  source.onerror = () => lose(700);
  source.onopen = onConnect;
  for (const [name, handle] of Object.entries(handlers)) {
    source.addEventListener(name, (event) => {
      expect();
      const data = JSON.parse(event.data);
      if (name === "live") {
        latest.live = data;
        byId("lost").hidden = true;
      }
      handle(data);
    });
  }
}
