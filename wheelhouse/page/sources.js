// Finding instruments, and adding and removing sources.
import { ask } from "./daemon.js";
import { question, tell, textEntry } from "./dialog.js";
import { button, byId, el, fill } from "./dom.js";
import { chooseLesson } from "./teach.js";
import { t } from "./words.js";
/** @import {Heard} from "./types.js" */

/** Every usual baud rate is tried. */
const findPatienceMs = 55000;

/** @typedef {[key: string, label: string, usual: string]} Entry */
/** @type {Entry} */
const serialPort = ["device", t("Serial port"), ""];
/** @type {Entry[]} */
const modbus = [["modbus_unit", t("Unit"), "1"], ["read", t("Values to read, counted from 0"), "input0; input1"], ["register_type", t("Type of the registers"), "int16"]];

/** @type {Record<string, {title: string, entries: Entry[], fixed?: Record<string, string>}>} */
const kinds = {
  serial: { title: t("Serial port"), entries: [serialPort, ["baud", t("Baud rate, or auto"), "auto"]] },
  contacts: { title: t("Contacts on a serial port"), entries: [serialPort], fixed: { contacts: "true" } },
  multiplexer: { title: t("TCP: a multiplexer or gateway"), entries: [["tcp", t("Its address and port, such as 192.168.1.20:10110"), ""]] },
  network: { title: "UDP", entries: [["udp", t("The port, or a multicast group and port"), ":10110"]] },
  analogue: { title: t("Modbus module on RS-485"), entries: [serialPort, ["baud", t("Baud rate"), "9600"], ["parity", t("Parity: none, even or odd"), "none"], ...modbus] },
  module: { title: t("Modbus module over TCP"), entries: [["tcp", t("Its address and port, such as 192.168.1.30:502"), ""], ...modbus] },
  bus: { title: t("NMEA 2000 on a CAN adapter"), entries: [["can", t("Interface"), "can0"]] },
};

/**
 * @param {string} name
 * @param {Record<string, string>} [known]
 */
function enter(name, known = {}) {
  const { title, entries, fixed } = kinds[name];
  const inputs = [/** @type {Entry} */ (["name", t("Name"), name]), ...entries].map(([key, label, usual]) => textEntry(label, key, true, known[key] ?? usual));
  question(title, inputs.map((entry) => entry.label), t("Add"), () => ask("sources", { ...fixed, ...Object.fromEntries(inputs.map(({ input }) => [input.name, input.value])) }));
}

function chooseKind() {
  question(t("Which kind of source?"), [el("div", "tasks", ...Object.entries(kinds).map(([name, kind]) => button(kind.title, () => enter(name))))]);
}

/** @param {Heard} heard */
function found({ device, is_can, baud, name, summary, silent }) {
  const answers = el("div", "row");
  const use = () => ask("sources", is_can ? { name, can: device } : { name, device, baud: String(baud) }).then(() => fill(answers, t("Added")), tell);
  fill(answers, name && button(t("Use as {$1}", name), use, "primary"),
    ...(silent ? ["analogue", "contacts", "serial"].map((kind) => button(kinds[kind].title, () => enter(kind, { device }))) : []));
  return el("div", "offer", el("div", {}, el("b", {}, summary), el("small", "dim", device)), answers);
}

/** @param {string} [device] */
async function find(device) {
  const list = byId("found");
  fill(list, el("p", {}, t("Listening; this takes 3 to 30 s. Nothing is sent.")));
  try {
    const heard = await ask("ports", { device }, "POST", findPatienceMs);
    fill(list, ...heard.map(found), el("p", "row", heard.length === 0 && t("No serial port was found. Plug the adapters in."), button(t("Listen on another port"), findByName)));
  } catch (error) {
    fill(list, el("p", "problem", /** @type {Error} */ (error).message));
  }
}

function findByName() {
  const device = textEntry(t("Serial port"), "device");
  question(t("Listen on another port"), [device.label], t("Listen"), async () => void find(device.input.value));
}

/** @param {string} name */
export function remove(name) {
  question(t("Remove {$1}?", name), [el("p", {}, t("What it has sent stays recorded."))], t("Remove"), () => ask(`sources/${name}`, undefined, "DELETE"));
}

export const rights = { mayChange: false };

export async function setUpSources() {
  rights.mayChange = (await ask("sources")).may_change;
  fill(byId("wiring"), rights.mayChange && button(t("Find instruments"), () => find(), "primary"), rights.mayChange && button(t("Add a source"), chooseKind),
    button(t("Teach a signal"), () => chooseLesson().catch(tell)), !rights.mayChange && el("span", "dim", t("Sources are changed on the PC's own screen.")));
}
