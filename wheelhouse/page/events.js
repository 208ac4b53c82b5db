// The daemon's stream of events. A browser has only six connections to a host, so the tab that was last
// in front holds the stream and passes it on to the others.
import { soundRelease } from "./cue.js";
import { address, latest } from "./daemon.js";
import { closeDialog } from "./dialog.js";
import { byId } from "./dom.js";

/** The daemon sends five events a second. */
const silenceMs = 2000;
const retryMs = 700;

/**
 * Follows the events for good. A connection that falls silent is as lost as one that closes.
 * @param {Record<string, (data: any) => void>} handlers
 * @param {() => void} onConnect
 */
export function follow(handlers, onConnect) {
  const tabs = new BroadcastChannel(location.pathname + address("events"));
  /** @type {?EventSource} */
  let source = null;
  let [timer, rank, connected] = [0, 0, false];

  const close = () => {
    source?.close();
    source = null;
  };
  /** @param {number} afterMs */
  const lose = (afterMs) => {
    close();
    if (latest.live?.run) { // no more cues will come
      soundRelease();
    }
    [latest.live, connected, byId("lost").hidden] = [null, false, false];
    closeDialog();
    clearTimeout(timer);
    timer = setTimeout(open, afterMs);
  };
  const expect = () => {
    clearTimeout(timer);
    timer = setTimeout(lose, silenceMs, 0);
  };
  /** @type {(name: string, json: string) => void} */
  const take = (name, json) => {
    expect();
    if (!connected) {
      connected = true;
      onConnect();
    }
    const data = JSON.parse(json);
    if (name === "live") {
      latest.live = data;
      byId("lost").hidden = true;
    }
    handlers[name](data);
  };
  function open() {
    close();
    expect();
    source = new EventSource(address("events"));
    source.onerror = () => lose(retryMs);
    for (const name of Object.keys(handlers)) {
      source.addEventListener(name, ({ data }) => {
        tabs.postMessage({ rank, name, data });
        take(name, data);
      });
    }
  }
  const lead = () => {
    rank = Date.now() + Math.random();
    if (!source) {
      open();
    }
  };

  tabs.onmessage = ({ data: other }) => {
    if (!other.name) {
      lead();
    } else if (!source || other.rank > rank) {
      close();
      take(other.name, other.data);
    }
  };
  addEventListener("pagehide", () => source && tabs.postMessage({}));
  document.addEventListener("visibilitychange", () => document.hidden || lead());
  lead();
}
