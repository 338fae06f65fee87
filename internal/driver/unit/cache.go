package unit

// Go 1.26 leaves "facts only" out of the key of a vet result. A package that
// was analysed as a dependency, and so printed nothing, prints nothing when it
// is named later.
//
// A tool cannot add to the key, but it can stay out of the cache: the go command
// stores a result only if it can read the facts file, and goes on if it cannot.
// So a dependency that has findings to hide leaves a directory in place of that
// file, and the facts beside it. The key of an importer then lacks the hash of
// those facts, so importers must stay out of the cache too, in the same way.

import (
	"encoding/json"
	"errors"
	"log"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/tools/go/analysis"
)

const (
	goFactsName  = "vet.out"   // the go command's name for a unit's facts
	besideSuffix = ".uncached" // added to it where it is a directory
)

// guardCache keeps the unit out of the go command's cache if an import is out
// of it, or if the unit is silenced and turns out to have findings.
func (u *Unit) guardCache(passes []*analysis.Analyzer, silenced bool) error {
	facts := u.config.VetxOutput
	// Leave alone other build systems, and later go commands, which set Module.
	if filepath.Base(facts) != goFactsName || u.config.Module != nil {
		return nil
	}
	tainted := u.redirectImports()
	if !tainted && !silenced {
		return nil
	}
	u.config.VetxOutput += besideSuffix
	if err := u.saveConfig(); err != nil {
		return err
	}
	// Until a finding turns up, both names are one file.
	if tainted || createLinked(u.config.VetxOutput, facts) != nil {
		return os.Mkdir(facts, 0o777)
	}
	uncache := sync.OnceFunc(func() {
		if err := errors.Join(os.Remove(facts), os.Mkdir(facts, 0o777)); err != nil {
			log.Print(err)
		}
	})
	divert(passes, func(*analysis.Pass, analysis.Diagnostic) { uncache() })
	return nil
}

// redirectImports finds the facts of the imports that stayed out of the cache,
// and reports whether there are any.
func (u *Unit) redirectImports() (found bool) {
	for path, file := range u.config.PackageVetx {
		if filepath.Base(file) != goFactsName {
			continue
		}
		if info, err := os.Stat(file); err == nil && info.IsDir() {
			u.config.PackageVetx[path] = file + besideSuffix
			found = true
		}
	}
	return found
}

// saveConfig writes the changed description beside the go command's.
func (u *Unit) saveConfig() error {
	data, err := json.Marshal(u.config)
	if err != nil {
		return err
	}
	u.file = filepath.Join(filepath.Dir(u.file), "loopvet.cfg")
	return os.WriteFile(u.file, data, 0o666)
}

// createLinked creates an empty file that has two names.
func createLinked(name, link string) error {
	if err := os.WriteFile(name, nil, 0o666); err != nil {
		return err
	}
	return os.Link(name, link)
}
