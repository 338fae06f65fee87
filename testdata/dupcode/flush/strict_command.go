package flush

import (
	"bufio"
	"io"
	"os"
	"strings"
)

func obeysCommands(run func(string)) {
	in := bufio.NewReader(os.Stdin)
	for {
		line, err := in.ReadString('\n')
		if err == io.EOF { // want `ReadString can return the last piece of input together with io.EOF`
			return
		}
		if err != nil {
			panic(err)
		}
		switch line = strings.TrimSpace(line); line {
		case "run":
			run(line)
		case "quit":
			return
		default:
			panic(line)
		}
	}
}
