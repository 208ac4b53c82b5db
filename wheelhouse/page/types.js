// The daemon's JSON, as far as the page reads it.

/**
 * @typedef {{value: ?number, age_s: ?number}} Gauge
 * @typedef {{side: string, rudder_deg: number, text: string, at: string, t_s: number}} Cue
 * @typedef {{label: string, value: ?number, from: number, bound: ?number, unit: string, limit: boolean}} Meter
 * @typedef {{point: string, t_s: number, s_m: ?number}} Passed
 * @typedef {{kind: string, title: string, declared: boolean, elapsed_s: number, order: string, gap: string, cue: ?Cue, next_cue_s: ?number,
 *   meters: Meter[], expected_points: string[], points: Passed[]}} Progress
 * @typedef {{signal: string, text: string, why: string}} Released
 * @typedef {{utc: ?string, water_speed_kmh: Gauge, rate_of_turn_deg_min: Gauge, rudder_deg: Gauge, shaft_rpm: Gauge,
 *   position: ?{latitude_deg: number, longitude_deg: number}, river_km: ?number, formation: string, speed_band_kmh: (?number)[],
 *   not_ready: string[], simulated: boolean, armed: string, run: ?Progress, released: ?Released, advice: {kind: string, text: string}[],
 *   witnesses: Witness[], closest: string}} Live
 * @typedef {{code: string, text: string, cure?: string, key?: string}} Finding
 * @typedef {{quantity: string, title: string, state: string, findings: Finding[], measured?: Record<string, number>}} Witness
 * @typedef {{name: string, state: string, detail: string, rate_hz: ?number, age_s: ?number, damaged_share: ?number, added: boolean,
 *   unused?: string[]}} Source
 * @typedef {{device: string, is_can: boolean, baud: number, name: string, summary: string, silent: boolean}} Heard
 * @typedef {{name: string, title: string, orders: string[], positions: {value: number, unit?: string}[]}} Lesson
 * @typedef {{channel: string, source: string, field: string, zero: number, scale: number}} Taught
 * @typedef {{software: string, free_bytes: number, sources: Source[], alarms: string[], warnings: string[]}} Status
 * @typedef {{label: string, text: string}} Figure
 * @typedef {{id: string, kind: string, steering_drive?: string, title: string, start: ?string, verdict: string, marginal: boolean, reasons: string[], notes: string[],
 *   acceptance?: {verdict: string, marginal: boolean, effect_s: number, effect_uncertainty_s: number, by?: string},
 *   set_aside?: string, witnesses: ?Witness[], formation: string, simulated: boolean, by_hand: boolean, moments: {name: string, t_s: ?number}[], marks: {kind: string, text: string, t_s: number}[]}} Result
 * @typedef {{result: Result, measured: string, required: string, margin: string, figures: Figure[], budget: string, history: string[], outdated: string[],
 *   trial: number}} Run
 * @typedef {{kind: string, title: string, guide: string, declared: boolean, side?: string, rudder_deg?: number, power_percent?: number,
 *   steering_drive?: string, asks?: string[]}} Task
 * @typedef {{title: string, clause: string, state: string, marginal: boolean, result: string, required: string, note: string, task: ?Task, entered?: string}} Item
 * @typedef {{name: string, rules: string, items: Item[], restrictions: string[], certificate_entries: string[], reservations: string[],
 *   upstream_load_t: ?number, downstream_load_t: ?number, upstream_displacement_m3: ?number, downstream_displacement_m3: ?number}} Configuration
 * @typedef {{text: string, current_mps: number, downstream_deg: number}} Offer
 * @typedef {{outcome: string, summary: string, configurations: Configuration[], next: ?Task, tasks: Task[], offer: ?Offer, outdated: string[]}} Programme
 * @typedef {{runs: Run[], programme: ?Programme, trial: number, vessel: string, current: boolean,
 *   parted: ?{trial: number, vessel: string, same_vessel: boolean}}} Logbook
 * @typedef {{number: number, vessel: string, first_run: ?string, runs: number, outcome: string, current: boolean}} ListedTrial
 * @typedef {{kind: string, title: string, has_side: boolean, has_direction: boolean,
 *   readings: {name: string, label: string, unit: string, needed: boolean}[]}} Sheet
 * @typedef {{title: string, x_label: string, y_label: string, x: (?number)[], curves: {name: string, y: (?number)[]}[],
 *   points: {name: string, x: number, y: number}[], levels: {name: string, y: ?number}[], map: boolean, section: boolean, of: string,
 *   t_s?: number[]}} Diagram
 * @typedef {{key: string, label: string, help?: string, item?: string, type: string, unit?: string, choices?: string[], default?: string,
 *   needed?: boolean, for?: string[], fields?: Field[]}} Field
 * @typedef {{name: string, state: string, problem: string, run: string, key: string, sha256: string, judged_by: string}} RunFile
 * @typedef {{helm_deg: number, telegraph: number, thruster_ahead: number, thruster_turn: number, drive_cut: boolean, pace: number}} Controls
 * @typedef {{line: number, key: string, message: string, missing: boolean}} Problem
 * @typedef {{fields: Field[], text: string, base: string, values: ?Record<string, string>, problems: Problem[], limits: Figure[], saved: boolean,
 *   suggested: ?string[], kinds?: Record<string, string>, calculated: ?Record<string, Calculated>}} Form
 * @typedef {{title: string, headings: string[], numeric: boolean[], rows: string[][]}} Table
 * @typedef {{result: Result & {gm_m?: ?number, levels?: {name: string, verdict: string, ear_protection?: boolean}[]}, figures: Figure[], tables: Table[],
 *   diagrams: Diagram[]}} Calculated
 */

export {};
