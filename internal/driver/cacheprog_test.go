package driver_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
)

// The messages of GOCACHEPROG: see "go doc cmd/go/internal/cacheprog".
type (
	cacheRequest struct {
		ID                 int64
		Command            string
		ActionID, OutputID []byte
		BodySize           int64
	}
	cacheResponse struct {
		ID            int64
		KnownCommands []string `json:",omitempty"`
		Miss          bool
		OutputID      []byte
		Size          int64
		DiskPath      string
	}
)

// serveCache is "cacheprog DIR", a stand-in for a remote build cache.
func serveCache() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	err := out.Encode(cacheResponse{KnownCommands: []string{"get", "put"}})
	for err == nil {
		err = answer(os.Args[1], in, out)
	}
	if !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
}

func answer(dir string, in *json.Decoder, out *json.Encoder) error {
	var req cacheRequest
	if err := in.Decode(&req); err != nil {
		return err
	}
	action := filepath.Join(dir, fmt.Sprintf("action-%x", req.ActionID))
	output := func(id []byte) string { return filepath.Join(dir, fmt.Sprintf("output-%x", id)) }
	if req.Command == "put" {
		var body []byte
		if req.BodySize > 0 {
			if err := in.Decode(&body); err != nil {
				return err
			}
		}
		// The go command may be reading an output that is put again.
		staged := filepath.Join(dir, "staged")
		if err := errors.Join(os.WriteFile(staged, body, 0o666), os.Rename(staged, output(req.OutputID)), os.WriteFile(action, req.OutputID, 0o666)); err != nil {
			return err
		}
	}
	id, _ := os.ReadFile(action) // on an error, there is no such output either
	info, err := os.Stat(output(id))
	if err != nil {
		return out.Encode(cacheResponse{ID: req.ID, Miss: true})
	}
	return out.Encode(cacheResponse{ID: req.ID, OutputID: id, Size: info.Size(), DiskPath: output(id)})
}
