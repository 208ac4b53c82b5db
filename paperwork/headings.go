package paperwork

import (
	"cmp"
	"slices"
	"strings"

	"navtrial/internal/files/table"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// headings is the words for the columns that no field of a run labels.
var headings = map[string]string{
	"id": "Run", "run": "Run", "runs": "Runs", "from_run": "From run", "start_utc": "Start, UTC", "vessel": "Craft", "formation": "Formation", "kind": "Kind", "title": "Title",
	"verdict": "Verdict", "marginal": "Marginal", "counts": "Counts", "set_aside": "Why it was set aside", "simulated": "Simulated data", "by_hand": "Taken by hand", "rules": "Rules",
	"direction": "Direction", "start_km": "Position at the start, km", "end_km": "Position at the end, km", "reasons": "Reasons", "notes": "Notes", "note": "Notes",
	"run_file": "Run file", "run_file_sha256": "SHA-256", "steering_drive": "Steering drive", "test": "Test", "clause": "Clause", "outcome": "Outcome", "result": "Result",
	"required": "Required", "certified": "Certified", "length_m": "Length, m", "breadth_m": "Breadth, m", "upstream_load_t": "Permitted upstream, t",
	"downstream_load_t": "Permitted downstream, t", "upstream_displacement_m3": "Permitted upstream, m³", "downstream_displacement_m3": "Permitted downstream, m³",
	"restrictions": "Restrictions", "entries": "Entries in the certificate", "checked": "Checked", "test_condition": "Test condition", "value": "Value", "uncertainty": "Uncertainty",
	"min": "At least", "max": "At most", "margin": "Margin", "unit": "Unit", "largest_terms": "Largest terms of the uncertainty", "of": "Name", "setting": "Setting",
	"rudder_deg": "Rudder angle, °", "held_rudder_deg": "Rudder held, °", "required_rate_deg_min": "r1 = r3, °/min", "t1_s": "t1, s", "t2_s": "t2, s", "t3_s": "t3, s", "t4_s": "t4, s",
	"t4_uncertainty_s": "Uncertainty of t4, s", "limit_t4_s": "Limit of t4, s", "table_row": "Table row", "depth_column": "The table's column of depth", "ground_speed_mps": "Ground speed at A, m/s",
	"B_t_s": "B, s", "B_s_m": "B, m", "C_t_s": "C, s", "C_s_m": "C, m", "D_t_s": "D, s", "D_s_m": "D, m", "E_t_s": "E, s", "E_s_m": "E, m", "reversal_time_s": "Reversal time, s",
	"s_measured_m": "S measured, m", "s_uncertainty_m": "S measured, uncertainty, m", "s_water_m": "A to D through the water, m", "s_actual_m": "S actual, m",
	"s_reference_m": "S reference, m", "s_standard_m": "S standard, m", "s_standard_uncertainty_m": "S standard, uncertainty, m", "limit_m": "Limit, m",
	"permitted_displacement_m3": "Permitted displacement, m³", "permitted_deadweight_t": "The texts' approximate ratio, t", "mass_balance_deadweight_t": "The mass balance, t",
	"permitted_load_t": "Permitted load, t", "permit_basis": "Basis of the permit", "full_astern_s": "Full astern after, s", "astern_to_stop_s": "From then to E, s",
	"exceeds_40_kmh": "Exceeds 40 km/h", "depth_ratio": "h/T",
	// Several kinds have these, and mean each its own.
	"duration_s": "Time, s", "held_s": "Time held, s", "rate_of_turn_deg_min": "Rate of turn, °/min", "water_speed_kmh": "Speed through the water, km/h",
	"rudder_rate_deg_s": "Rudder rate, °/s", "heel_deg": "Heel, °", "turning_moment_knm": "Turning moment, kNm", "swept_width_m": "Width across the river, m",
}

// inWords is the columns that hold sentences. The others hold codes, numbers, or people's own texts.
var inWords = []string{"title", "reasons", "notes", "note", "test", "result", "required", "restrictions", "entries", "checked", "largest_terms"}

// translated gives a workbook's sheets, headings and sentences in a language. In English, the headings are the JSON's names.
func translated(language *words.Language, sheets []table.Sheet) []table.Sheet {
	if language == nil {
		return sheets
	}
	labels := result.Labels()
	for n, sheet := range sheets {
		const longestName = 31 // that a workbook takes
		name := []rune(language.Say(sheet.Name))
		sheets[n].Name = strings.Trim(string(name[:min(len(name), longestName)]), "' ")
		for i, heading := range sheet.Rows[0] {
			key := heading.(string)
			sheet.Rows[0][i] = language.Say(cmp.Or(headings[key], labels[key], key))
			for _, row := range sheet.Rows[1:] {
				if text, is := row[i].(string); is && (slices.Contains(inWords, key) || key == "formation" && n > 0) {
					row[i] = language.Say(text)
				}
			}
		}
	}
	return sheets
}
