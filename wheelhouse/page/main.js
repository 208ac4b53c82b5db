// Ties the tabs to the daemon.

import { beep, setUpSound, showCue } from "./cue.js";
import { ask, latest } from "./daemon.js";
import { tell } from "./dialog.js";
import { byId } from "./dom.js";
import { follow } from "./events.js";
import { showHelm } from "./helm.js";
import { showAccess, showStatus } from "./instruments.js";
import { showProgramme } from "./programme.js";
import { followLatest, showRuns } from "./runs.js";
import { keepScreenOn } from "./screen.js";
import { refreshSetup, setUpForm } from "./setup.js";
import { setUpSources } from "./sources.js";
import { askWhatIsMeant, opened } from "./trials.js";
import { showWitnesses } from "./witnesses.js";

/** @import {Live, Logbook} from "./types.js" */

/** @type {Logbook} */
let logbook = { runs: [], programme: null, trial: 1, vessel: "", current: true, parted: null };
/** The same, unless another trial is open. */
let shown = logbook;
let loads = 0;
let formation = "";

function showTab() {
  const links = [...document.querySelectorAll("nav a")];
  const [asked] = location.hash.split("/");
  const tab = links.some((link) => link.getAttribute("href") === asked) ? asked.slice(1) : "helm";
  links.forEach((link) => (link.ariaCurrent = link.getAttribute("href") === `#${tab}` ? "page" : null));
  document.querySelectorAll("main").forEach((main) => (main.hidden = main.id !== tab));
  if (tab === "runs") {
    showRuns(shown.runs.filter((run) => run.trial === shown.trial));
  } else if (tab === "programme") {
    showProgramme(shown);
  } else if (tab === "instruments") {
    if (latest.live) {
      showWitnesses(latest.live); // or the last visit's buttons would stand for a moment
    }
    Promise.all([ask("status").then(showStatus), showAccess()]).catch(tell);
  } else if (tab === "setup") {
    refreshSetup().catch(tell);
  } else if (latest.live) {
    showHelm(latest.live, logbook);
  }
}

async function loadLogbook() {
  const own = ++loads;
  const loaded = await ask("logbook");
  const other = opened.number === null ? loaded : await ask(`logbook?trial=${opened.number}`);
  if (own === loads) {
    [logbook, shown] = [loaded, other];
    showTab();
  }
  return /** @type {Logbook} */ (loaded);
}

const reload = () => loadLogbook().catch(tell);

/** @param {Live} live */
function showLive(live) {
  const place = [live.simulated && "SIMULATED", live.river_km !== null && `km ${live.river_km.toFixed(2)}`].filter(Boolean).join(" · ");
  byId("clock").textContent = `${live.utc ? `${live.utc.slice(11, 19)} UTC` : "No GNSS time"}\n${place || live.formation}`;
  showCue(live.run?.cue ?? null);
  showHelm(live, logbook);
  showWitnesses(live);
  if (live.formation !== formation) {
    formation = live.formation;
    reload();
  }
}

/** @param {string} theme */
function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  localStorage.setItem("theme", theme);
  byId("theme").textContent = theme === "night" ? "Day" : "Night";
  showTab();
}

setUpSound();
keepScreenOn();
setUpForm(async () => byId("saving").append(" ", ...askWhatIsMeant(await loadLogbook())));
opened.onChange = reload;
setTheme(localStorage.getItem("theme") ?? "day");
byId("theme").onclick = () => setTheme(document.documentElement.dataset.theme === "night" ? "day" : "night");
addEventListener("hashchange", showTab);
matchMedia("(orientation: portrait)").addEventListener("change", showTab);
follow({
  live: showLive,
  status: showStatus,
  cue: showCue,
  changed: reload,
  run: () => {
    beep([523, 659], 0.1);
    followLatest();
    reload();
  },
}, () => {
  reload();
  setUpSources().catch(tell);
});
