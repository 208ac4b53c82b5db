// Finding instruments, and adding and removing sources.
import { ask } from "./daemon.js";
import { question, tell, textEntry } from "./dialog.js";
import { button, byId, el, fill } from "./dom.js";
import { chooseLesson } from "./teach.js";
/** @import {Heard} from "./types.js" */

/** Every usual baud rate is tried. */
const findPatienceMs = 55000;

/** @typedef {[key: string, label: string, usual: string]} Entry */
/** @type {Entry} */
const serialPort = ["device", "Serial port", ""];
/** @type {Entry[]} */
const modbus = [["modbus_unit", "Unit", "1"], ["read", "Values to read, counted from 0", "input0; input1"], ["register_type", "Type of the registers", "int16"]];

/** @type {Record<string, {title: string, entries: Entry[], fixed?: Record<string, string>}>} */
const kinds = {
  serial: { title: "Serial port", entries: [serialPort, ["baud", "Baud rate, or auto", "auto"]] },
  contacts: { title: "Contacts on a serial port", entries: [serialPort], fixed: { contacts: "true" } },
  multiplexer: { title: "TCP: a multiplexer or gateway", entries: [["tcp", "Its address and port, such as 192.168.1.20:10110", ""]] },
  network: { title: "UDP", entries: [["udp", "The port, or a multicast group and port", ":10110"]] },
  analogue: { title: "Modbus module on RS-485", entries: [serialPort, ["baud", "Baud rate", "9600"], ["parity", "Parity: none, even or odd", "none"], ...modbus] },
  module: { title: "Modbus module over TCP", entries: [["tcp", "Its address and port, such as 192.168.1.30:502", ""], ...modbus] },
  bus: { title: "NMEA 2000 on a CAN adapter", entries: [["can", "Interface", "can0"]] },
};

/**
 * @param {string} name
 * @param {Record<string, string>} [known]
 */
function enter(name, known = {}) {
  const { title, entries, fixed } = kinds[name];
  const inputs = [/** @type {Entry} */ (["name", "Name", name]), ...entries].map(([key, label, usual]) => textEntry(label, key, true, known[key] ?? usual));
  question(title, inputs.map((entry) => entry.label), "Add", () => ask("sources", { ...fixed, ...Object.fromEntries(inputs.map(({ input }) => [input.name, input.value])) }));
}

function chooseKind() {
  question("Which kind of source?", [el("div", "tasks", ...Object.entries(kinds).map(([name, kind]) => button(kind.title, () => enter(name))))]);
}

/** @param {Heard} heard */
function found({ device, is_can, baud, name, summary, silent }) {
  const answers = el("div", "row");
  const use = () => ask("sources", is_can ? { name, can: device } : { name, device, baud: String(baud) }).then(() => fill(answers, "Added"), tell);
  fill(answers, name && button(`Use as ${name}`, use, "primary"),
    ...(silent ? ["analogue", "contacts", "serial"].map((kind) => button(kinds[kind].title, () => enter(kind, { device }))) : []));
  return el("div", "port", el("div", {}, el("b", {}, summary), el("small", "dim", device)), answers);
}

/** @param {string} [device] */
async function find(device) {
  const list = byId("found");
  fill(list, el("p", {}, "Listening; this takes 3 to 30 s. Nothing is sent."));
  try {
    const heard = /** @type {Heard[]} */ (await ask("ports", { device }, "POST", findPatienceMs));
    fill(list, ...heard.map(found), el("p", "row", heard.length === 0 && "No serial port was found. Plug the adapters in.", button("Listen on another port", findByName)));
  } catch (error) {
    fill(list, el("p", "problem", /** @type {Error} */ (error).message));
  }
}

function findByName() {
  const device = textEntry("Serial port", "device");
  question("Listen on another port", [device.label], "Listen", async () => void find(device.input.value));
}

/** @param {string} name */
export function remove(name) {
  question(`Remove ${name}?`, [el("p", {}, "What it has sent stays recorded.")], "Remove", () => ask(`sources/${name}`, undefined, "DELETE"));
}

export const rights = { mayChange: false };

export async function setUpSources() {
  rights.mayChange = (await ask("sources")).may_change;
  fill(byId("wiring"), rights.mayChange && button("Find instruments", () => find(), "primary"), rights.mayChange && button("Add a source", chooseKind),
    button("Teach a signal", () => chooseLesson().catch(tell)), !rights.mayChange && el("span", "dim", "Sources are changed on the PC's own screen."));
}
