package driver

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
)

// version returns the version of the loopvet module, as the go command stamped it.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func builtWith() string {
	return fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// printBuildID answers -V=full, by which the go command keys its cache. The
// answer of unitchecker starts with the program's path, and a space in that path
// makes the go command reject it.
func printBuildID() error {
	path, err := os.Executable()
	if err != nil {
		return err
	}
	exe, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = exe.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, exe); err != nil {
		return err
	}
	_, err = fmt.Printf("loopvet version devel buildID=%x\n", hash.Sum(nil))
	return err
}
