package paperwork_test

import (
	"fmt"
	"log"
	"os"

	"navtrial/paperwork"
)

// An error means that the file is damaged or altered. Whose it is shows only in its KeyFingerprint.
func ExampleVerify() {
	file, err := os.Open("internal/runfile/testdata/version-1.run.zip")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	verified, err := paperwork.Verify(file, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verified.Run.Verdict, "reproduced:", verified.OK())
	// Output: pass reproduced: true
}
