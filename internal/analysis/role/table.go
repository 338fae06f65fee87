package role

// The owners that stand for a convention.
const (
	anyMethod = "method"
	anyFunc   = "func"
	anyField  = "field"
)

// table is all that the bug rules know by name. An owner is a package, a type
// or a convention. A name matches whole, in either case of its first letter;
// after a star, further words may follow.
var table = []struct {
	roles         Set
	owners, names string
}{
	{Advances, anyMethod, "Next* Prev Scan Advance Recv* Receive* Token Decode Pop* Dequeue Take Read ReadByte ReadRune ReadLine ReadString ReadBytes ReadSlice ReadMessage Readdir Readdirnames ReadDir Accept"},
	{Repeats, anyMethod, "ReadAt"},
	{Repeats | Peeks, anyMethod, "Peek"},
	{Repeats, "encoding/binary", "Uint* PutUint* Size"},
	{Repeats, "context.Context", "Done Value"},
	{Repeats, "bufio.Scanner", "Text Bytes Err"},

	{Logs, "log log/slog", "Print* Printf Println Output Debug* Info* Warn* Error* Log*"},
	{Logs, "fmt", "Print Printf Println"},
	{Logs | Prints, "fmt", "Fprint Fprintf Fprintln"},
	{Logs, "testing", "Log Logf Error Errorf Helper"},
	{Logs, anyMethod + " " + anyFunc, "Logf Printf Println Debug Debugf Debugln Info Infof Infoln Warn Warnf Warning Warningf Tracef"},

	{Waits, "sync sync/atomic internal/runtime/atomic", "*"},
	{Waits, "runtime", "Gosched GC"},
	{Waits, "reflect", "Select Recv Send"},
	{Waits, "time", "After Tick"},
	{Waits, anyMethod + " " + anyFunc, "Sleep* Wait* Lock RLock Backoff*"},
	{Joins, anyMethod + " " + anyFunc, "Wait*"},
	{Locks, anyMethod, "Lock RLock"},
	{Clock, "time", "Now Since Until"},

	{Closes, anyMethod, "Close Release Stop Reset Seek* Rewind Unread* Backup Cancel"},
	{Opens, anyMethod + " " + anyFunc, "Iter Iterate* Iterator* Cursor New* Query QueryContext MapRange"},
	{Seeks, anyMethod, "Seek"},

	{Lends, "bufio.Scanner bytes.Buffer", "Bytes"},
	{Lends, "bufio.Reader", "ReadSlice ReadLine Peek"},
	{Lends, "bytes.Buffer", "Next"},
	{Reuses, "encoding/csv.Reader", "Read"},
	{Lends, "encoding/xml.Decoder", "Token RawToken"},
	{Lends, "golang.org/x/net/html.Tokenizer", "Raw Text TagName"},
	{Lends, "github.com/syndtr/goleveldb/leveldb/iterator github.com/cockroachdb/pebble.Iterator", "Key Value"},
	{Empties, "bytes.Buffer", "Reset Truncate"},
	{Shows, "bytes.Buffer strings.Builder", "String Bytes"},
	{Emits, anyMethod, "Write WriteString WriteByte WriteRune"},
	{Emits, "io", "WriteString"},
	{Aliases, "bytes", "Trim* Fields* Split* Cut* NewReader NewBuffer"},
	{Aliases, "regexp.Regexp", "Find FindAll FindSubmatch FindAllSubmatch"},
	{Aliases, "strconv fmt time encoding/binary encoding/hex unicode/utf8", "Append* Appendf"},
	{Copies, anyMethod + " " + anyFunc, "Copy* DeepCopy*"},
	{Aliases, "hash.Hash", "Sum"},
	{Merges, "encoding/json encoding/xml encoding/gob", "Decode DecodeElement Unmarshal"},
	{Merges, "gopkg.in/yaml.v2 gopkg.in/yaml.v3 go.yaml.in/yaml/v3 github.com/BurntSushi/toml", "Decode Unmarshal*"},
	{Merges, "github.com/json-iterator/go github.com/goccy/go-json github.com/mitchellh/mapstructure", "Decode Unmarshal*"},
	{Decodes, anyMethod, "Decode Unmarshal"},
	{Encodes, "encoding/json encoding/xml", "Encode Marshal*"},
	{Stores, "sync.Map", "Store LoadOrStore"},
	{Stores, "net/http", "HandleFunc"},
	{Collects, anyMethod, "Push PushBack PushFront Enqueue Cleanup"},
	{Starts, "time context", "AfterFunc"},
	{Spawns, anyMethod, "Go"},
	{Unmarshals, anyMethod, "Unmarshal* GobDecode"},
	{Subtests, "testing", "Run"},
	{Parallel, "testing", "Parallel"},
	{Fills, anyMethod, "Read ReadAt ReadFrom*"},
	{Fills, "io", "ReadFull ReadAtLeast"},
	{Fills, "crypto/rand math/rand syscall", "Read"},
	{Partial, "bufio.Reader bytes.Buffer", "ReadString ReadBytes ReadSlice"},
	{Sticks, "encoding/json.Decoder encoding/xml.Decoder", "Decode Token RawToken"},
	{Sticks, "archive/tar.Reader", "Next"},
	{Sticks, "mime/multipart.Reader", "NextPart NextRawPart"},
	{Sticks, anyMethod, "NextPage Recv"},
	{Streams, "bufio.Reader io.Reader", "Read ReadByte ReadRune ReadLine ReadString ReadBytes"},
	{Streams, "os.File net.Conn net.conn crypto/tls.Conn compress/gzip.Reader archive/tar.Reader", "Read"},
	{Streams, "encoding/gob.Decoder", "Decode"},
	{Buffers, "bytes strings", "NewReader NewBuffer NewBufferString"},
	{Gathers, anyMethod, "Write WriteString WriteByte WriteRune Put* Add* Append* Queue Push Set"},
	{Expires, "time", "After NewTimer"},

	{Matches, "errors github.com/pkg/errors", "Is"},
	{Fails, "errors", "New"},
	{Fails, "fmt", "Errorf"},
	{Parent, "path path/filepath", "Dir"},
	{Deletes, "slices golang.org/x/exp/slices", "Delete DeleteFunc"},
	{Finds, "strings bytes slices golang.org/x/exp/slices", "Index* LastIndex*"},
	{Equals, anyMethod + " " + anyFunc, "Equal* Equals Eq IsEqual* DeepEqual Same* IsSame* Identical Compare Cmp"},
	{Unlinks, "container/list.List", "Remove"},
	{Unlinks, anyMethod, "RemoveChild"},
	{Cancelled, "context.Context", "Done"},
	{Positions, anyField, "Start* ExclusiveStart* After* From* Since* Offset Page ResourceVersion*"},
	{Continues, anyField, "Next* Cursor Marker Continue Continuation* HasMore HasNext* More IsTruncated Truncated LastEvaluatedKey EndCursor Token PageToken"},

	{Aborts, anyMethod, "Fatal Fatalf Fatalln FailNow Skipf SkipNow"},
	{Aborts, "testing", "Skip"},
	{Grows, anyMethod, "Push PushBack PushFront Enqueue"},
	{Shrinks, anyMethod, "Pop PopBack PopFront Dequeue Remove Take"},
	{Getter, anyMethod, "Valid HasNext NotDone More Len Size Empty IsEmpty Key Value Item Current Peek Front Top"},
	{Getter, anyMethod, "At Less Name IsDir Mode ModTime Kind Type Pos End String Error"},
	{Getter, "reflect.Type", "*"},
	{Draws, anyMethod, "Intn IntN Int31n Int32N Int63n Int64N"},

	{Utility, "errors strconv strings bytes slices path net/netip", "*"},
	{Utility, "encoding/json encoding/xml encoding/asn1 encoding/pem encoding/hex encoding/base64", "Unmarshal Marshal Valid Decode"},
	{Utility, "net net/mail crypto/x509 time", "Parse* SplitHostPort Date"},
	{Utility, "fmt", "Errorf Sprint Sprintf Sprintln Sscan Sscanf Sscanln Append Appendf Appendln"},
	{Utility, "path/filepath", "Base Dir Ext Clean Join Match Rel"},
	{Computes, "regexp net/url time.Time", "*"},
	{Computes, "encoding/json encoding/hex encoding/base64", "More DecodeString"},
	{Computes, "reflect", "TypeOf ValueOf Type NumField Field Len Index Elem IsNil IsZero Interface Get"},
}
