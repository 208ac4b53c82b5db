// Keeps the screen on, since a dark one shows no cue.
import { tell } from "./dialog.js";
import { byId } from "./dom.js";

/** The lock ends whenever the page is hidden, and a tablet on plain HTTP never gets one. */
export function keepScreenOn() {
  const take = async () => {
    try {
      if (!document.hidden) {
        await navigator.wakeLock.request("screen");
        byId("awake").hidden = true;
      }
    } catch {
      if (byId("awake").hidden && matchMedia("(pointer: coarse)").matches) {
        tell(byId("awake").textContent, 8000);
      }
      byId("awake").hidden = false;
    }
  };
  document.addEventListener("visibilitychange", take);
  take();
}
