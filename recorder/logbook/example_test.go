package logbook_test

import (
	"fmt"
	"log"
	"os"

	"navtrial/configs"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// This is what `navtrial evaluate` does.
func ExampleFinder_TakeLogs() {
	file, err := configs.LoadTrial("../../evaluate/testdata/stop.toml")
	if err != nil {
		log.Fatal(err)
	}
	recorded, err := os.Open("../../evaluate/testdata/stop.log.gz")
	if err != nil {
		log.Fatal(err)
	}
	defer recorded.Close()
	lines, err := sensors.NewLog("stop.log.gz", recorded)
	if err != nil {
		log.Fatal(err)
	}

	finder := logbook.NewFinder(file, false)
	if err := finder.TakeLogs(lines); err != nil {
		log.Fatal(err)
	}
	for _, run := range logbook.Results(finder.Entries).Runs {
		check, _ := run.Deciding()
		fmt.Println(run.ID, run.Verdict, check.Code, check.Max)
	}
	// Output: 20260615T090017Z-stopping pass standard-stopping-distance 480
}
