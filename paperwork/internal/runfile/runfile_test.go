package runfile

import (
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
)

func fixture(t testing.TB) ([]byte, map[string][]byte) {
	content, err := os.ReadFile("testdata/version-1.run.zip")
	if err != nil {
		t.Fatal(err)
	}
	members, _ := unpack(content)
	return content, members
}

func listed(members map[string][]byte) (list []member) {
	for _, name := range slices.Sorted(maps.Keys(members)) {
		list = append(list, member{name, members[name]})
	}
	return list
}

func repacked(list []member) []byte {
	content, _ := packInBlocks(list, time.Time{}, 1<<30)
	return content
}

// resigned is what someone with a key of their own could make.
const formatVersion, signatureName = 1, "manifest.sig"

func resigned(members map[string][]byte, formatVersion int) []byte {
	members = maps.Clone(members)
	maps.DeleteFunc(members, func(name string, _ []byte) bool {
		return name == manifestName || name == signatureName || name == keyName
	})
	content, _ := format{runFormat.name, formatVersion, manifestName, signatureName}.seal(listed(members), manifest{}, ed25519.NewKeyFromSeed(make([]byte, 32)), time.Time{})
	return content
}

func TestFormatVersion1Verifies(t *testing.T) {
	content, _ := fixture(t)
	if v, err := Verify(content); err != nil || !v.Stands || v.Run.Verdict != "pass" || v.Run.SetAside == "" || len(v.Run.Marks) != 1 {
		t.Errorf("%+v, %v", v, err)
	}
}

func TestAChangedByteInAnyMemberIsCaught(t *testing.T) {
	_, members := fixture(t)
	random := rand.New(rand.NewPCG(1, 1))
	for name, content := range members {
		// Every byte of the members that no sum covers, and a sample of the others.
		places := random.Perm(len(content))
		if name != manifestName && name != signatureName && name != keyName {
			places = append(places[:min(20, len(places))], 0, len(content)-1)
		}
		for _, at := range places {
			bit := byte(1) << random.IntN(8)
			content[at] ^= bit
			if _, _, err := runFormat.checkSeal(members); err == nil || !strings.Contains(err.Error(), "ALTERED") || !strings.Contains(err.Error(), name) {
				t.Fatalf("%s at %d: %v", name, at, err)
			}
			content[at] ^= bit
		}
	}
}

func TestWhatIsNoSoundRunFileIsRefused(t *testing.T) {
	content, members := fixture(t)
	list := listed(members)
	for mention, archive := range map[string][]byte{
		"cut off":           content[:len(content)-30],
		"was added":         repacked(append(slices.Clone(list), member{"../note.txt", nil})),
		"is missing":        repacked(list[:len(list)-1]),
		"twice":             repacked(append([]member{{resultName, nil}}, list...)),
		"no manifest.json":  repacked(list[:1]),
		"unpacks to more":   repacked([]member{{linesName, make([]byte, 40<<20)}}),
		"64 at most":        repacked(slices.Repeat([]member{{"a", nil}}, 65)),
		"a newer navtrial":  resigned(members, formatVersion+1),
		"holds no run that": resigned(map[string][]byte{historyName: []byte("[{}]"), resultName: []byte(`{"runs":[{}]}`)}, formatVersion),
	} {
		if _, err := Verify(archive); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("%q: %v", mention, err)
		}
	}
}

func TestAResultThatTheLinesDoNotGiveIsNamed(t *testing.T) {
	content, members := fixture(t)
	original, _ := Verify(content)
	members[historyName] = bytes.ReplaceAll(members[historyName], []byte(original.JudgedBy), []byte(version.String()))
	members[trialName] = bytes.Replace(members[trialName], []byte("depth_m = "), []byte("depth_m = 3.0 # "), 1)
	v, err := Verify(resigned(members, formatVersion))
	if err != nil || len(v.Differences) == 0 || v.Differences[0] != `verdict was "pass" and is now "repeat"` || v.KeyFingerprint == original.KeyFingerprint {
		t.Errorf("%+v, %v", v, err)
	}
}

func TestAnEarlierVersionsFileStandsOnlyWithinTheUncertainty(t *testing.T) {
	_, members := fixture(t)
	for change, stands := range map[result.Number]bool{0.1: true, 20: false} {
		var stored result.List
		json.Unmarshal(members[resultName], &stored)
		checks := stored.Runs[0].Checks
		checks[len(checks)-1].Value -= change
		changed := maps.Clone(members)
		changed[resultName] = indented(stored)
		if v, err := Verify(resigned(changed, formatVersion)); err != nil || v.Stands != stands {
			t.Errorf("%v less: %+v, %v", change, v, err)
		}
	}
	members[trialName] = bytes.Replace(members[trialName], []byte("depth_m = "), []byte("depth_m = 3.0 # "), 1)
	if v, err := Verify(resigned(members, formatVersion)); err != nil || v.Stands {
		t.Errorf("another verdict stands: %+v, %v", v, err)
	}
}

func TestTheKeyIsKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "signing.key")
	made, err := LoadKey(path)
	read, _ := LoadKey(path)
	if info, _ := os.Stat(path); err != nil || !made.Equal(read) || info.Mode().Perm()&0o007 != 0 {
		t.Errorf("%v, %v", err, info)
	}
	os.WriteFile(path, []byte("damaged"), 0o640)
	if _, err := LoadKey(path); err == nil || !strings.Contains(err.Error(), "restore it") {
		t.Error(err)
	}
}

func FuzzVerify(f *testing.F) {
	_, members := fixture(f)
	members = map[string][]byte{historyName: members[historyName], resultName: members[resultName], trialName: members[trialName], linesName: members[linesName][:2000]}
	for i, own := range listed(members) {
		f.Add(uint8(i), own.content)
	}
	f.Add(uint8(4), resigned(members, formatVersion))
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		if int(which) < len(members) {
			changed := maps.Clone(members)
			changed[listed(members)[which].name] = content
			content = resigned(changed, formatVersion)
		}
		if v, err := Verify(content); err == nil {
			if _, err := json.Marshal(v.Run); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestAFloodOfOneSentenceIsPackedSoThatItOpens(t *testing.T) {
	flood := bytes.Repeat([]byte("2026-06-15T10:15:00.000Z plc $TIROT,12.0,A*08\n"), 1<<20)
	content, _ := pack([]member{{linesName, flood}}, time.Time{})
	if members, err := unpack(content); err != nil || !bytes.Equal(members[linesName], flood) || len(content) > len(flood)/10 {
		t.Error(err, len(content))
	}
}
