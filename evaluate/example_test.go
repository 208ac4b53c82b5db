package evaluate_test

import (
	"fmt"
	"log"
	"os"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/sensors"
)

// An engine tells of each point and run as the lines come in, here from a file.
func ExampleNew() {
	file, err := configs.LoadTrial("testdata/stop.toml")
	if err != nil {
		log.Fatal(err)
	}
	recorded, err := os.Open("testdata/stop.log.gz")
	if err != nil {
		log.Fatal(err)
	}
	defer recorded.Close()
	lines, err := sensors.NewLog("stop.log.gz", recorded)
	if err != nil {
		log.Fatal(err)
	}

	engine := evaluate.New(file.Trial, func(e evaluate.Event) {
		if run, is := e.Data.(*evaluate.Run); is {
			fmt.Println(run.Kind, run.Verdict)
		}
	})
	if err := sensors.Merge([]*sensors.Log{lines}, func(line sensors.Line) { engine.Feed(line) }); err != nil {
		log.Fatal(err)
	}
	engine.Close()
	// Output: stopping pass
}
