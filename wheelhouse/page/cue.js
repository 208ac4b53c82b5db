// The order to reverse the helm, shown and sounded on every tab.

import { byId, fill, shape } from "./dom.js";
import { closeDialog } from "./dialog.js";

/** @import {Cue} from "./types.js" */

/** A quick helm must not make the cue a flicker. */
const leastShownMs = 1500;

/** @type {?AudioContext} */
let audio = null;
let muted = localStorage.getItem("muted") === "yes";
let shown = "";
let shownAtMs = 0;

const audible = () => !muted && audio?.state === "running";

function showSound() {
  byId("sound").textContent = audible() ? "Sound on" : "Sound off";
  byId("sound").className = audible() ? "" : "off";
}

/** A browser lets a page sound only after a touch, so the first touch anywhere turns it on. */
export function setUpSound() {
  addEventListener("click", (event) => {
    if (event.target === byId("sound")) {
      muted = audible();
      localStorage.setItem("muted", muted ? "yes" : "no");
    }
    audio ??= Object.assign(new AudioContext(), { onstatechange: showSound });
    audio.resume().then(() => {
      showSound();
      beep(event.target === byId("sound") ? [880] : []);
    });
  });
  // A tablet interrupts the sound when its screen goes dark.
  document.addEventListener("visibilitychange", () => document.hidden || audio?.resume());
  showSound();
}

/** @param {number[]} pitchesHz */
export function beep(pitchesHz, lengthS = 0.12) {
  pitchesHz.forEach((pitchHz, i) => {
    if (audio && audible()) {
      const tone = new OscillatorNode(audio, { type: "square", frequency: pitchHz });
      tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
      tone.start(audio.currentTime + i * lengthS * 1.4);
      tone.stop(audio.currentTime + i * lengthS * 1.4 + lengthS);
    }
  });
}

/** @param {?Cue} cue */
export function showCue(cue) {
  const banner = byId("cue");
  if (cue && shown !== JSON.stringify(cue)) {
    shown = JSON.stringify(cue);
    shownAtMs = performance.now();
    banner.className = cue.side;
    banner.hidden = false;
    fill(banner, shape(cue.side), cue.text);
    closeDialog();
    // As on the whistle: one blast is to starboard, two are to port.
    beep(cue.side === "port" ? [880, 880] : [1175], cue.side === "port" ? 0.22 : 0.55);
  } else if (!cue && performance.now() - shownAtMs > leastShownMs) {
    banner.hidden = true;
    shown = "";
  }
}
