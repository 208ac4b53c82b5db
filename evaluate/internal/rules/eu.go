package rules

import (
	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/result"
)

// The Polish and the Russian maritime register repeat the instructions under their own numbers.
var (
	eu = euUnder("eu", map[topic]string{
		testConditions: "Instr. 1, 1.1; Instr. 2, 2.1", evasiveProcedure: "Instr. 1, 2.1", result.KindEvasive: "Instr. 1, 2.2",
		stoppingConditions: "Instr. 2, 2.3", standingWater: "Instr. 2, 2.1 (b)", result.KindStopping: "Instr. 2, 2.1; App. 2",
		result.KindSpeed: "Instr. 2, 1", result.KindAstern: "Instr. 2, 2.1 (b)", result.KindTurning: "Instr. 1, 3",
		result.KindSteeringGear: "Instr. 1, 4.1 (b)", manualGear: "Instr. 1, 4.1 (a)", result.KindSteerageway: "Instr. 15, 1",
		couplings: "Instr. 3, 2", couplingPoints: "Instr. 3, 2.4.1", couplingWindings: "Instr. 3, 2.4.1", rigid: "Instr. 3, 1.1", manoeuvrable: "Instr. 2, 2.1",
	})
	prs = euUnder("prs", map[topic]string{
		testConditions: "1.3.5", evasiveProcedure: "III.1.4", result.KindEvasive: "III.1.6",
		stoppingConditions: "II.1.7", standingWater: "II.1.5 (b)", result.KindStopping: "II.1.5; II.5",
		result.KindSpeed: "I.1", result.KindAstern: "II.1.5 (b)", result.KindTurning: "III.2.4",
		result.KindSteeringGear: "III.3.1", manualGear: "III.3.1", result.KindSteerageway: "EU Instr. 15, 1", result.KindLightSpeed: "I.4",
		couplings: "IV.2.2", couplingPoints: "IV.2.5", couplingWindings: "IV.2.6", rigid: "IV.1.2", manoeuvrable: "II.1.5",
	})
	rs = euUnder("rs", map[topic]string{
		testConditions: "6.1.1; 8.2.1", evasiveProcedure: "6.2.1", result.KindEvasive: "6.2.2",
		stoppingConditions: "8.2.3", standingWater: "8.2.1.2", result.KindStopping: "8.2.1; 10",
		result.KindSpeed: "5.6.1; 8.1.1", result.KindAstern: "8.2.1.2", result.KindTurning: "6.3.1",
		result.KindSteeringGear: "6.4.1.2", manualGear: "6.4.1.1", result.KindSteerageway: "EU Instr. 15, 1",
		couplings: "EU Instr. 3, 2", couplingPoints: "EU Instr. 3, 2.4.1", couplingWindings: "EU Instr. 3, 2.4.1", rigid: "5.11.1", manoeuvrable: "5.7.1",
	})
)

func euUnder(name string, clauses map[topic]string) Set {
	return Set{Name: name, alternative: 1, ApproachKmh: [2]maybe.Value{maybe.Of(minApproachKmh), maybe.Of(maxApproachKmh)}, clauses: clauses,
		conditions: keelClearance, stop: euStop, stopMeters: euStopMeters, programme: euProgramme,
		tests: []test{
			{kind: result.KindEvasive, guide: "eu-evasive"},
			{kind: result.KindStopping, guide: "eu-stopping"},
			{result.KindSpeed, "eu-speed", euSpeed,
				[]Goal{{WaterSpeed, minSpeedKmh, false}, {Elapsed, speedOverS, false}}},
			{result.KindAstern, "eu-astern", euAstern,
				[]Goal{{WaterSpeed, minAsternKmh, false}, {Elapsed, asternOverS, false}}},
			{result.KindTurning, "eu-turning", euTurning, []Goal{{Turned, aboutDeg, false}}},
			{result.KindSteeringGear, "eu-steering-gear", euSteeringGear,
				[]Goal{{RudderAngle, gearAngleDeg, false}}},
			{result.KindSteerageway, "eu-steerageway", euSteerageway,
				[]Goal{{WaterSpeed, minSteeragewayKmh, false}, {RateOfTurn, minSteeragewayDegMin, false}}},
			currentTest,
		}}
}
