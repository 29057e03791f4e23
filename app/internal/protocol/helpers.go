package protocol

// The calls that a slow tool's worker makes on the workers that help it.
const (
	Enlist Op[ToolCall, struct{}] = "enlist" // start the same run, up to where its work divides
	DoJobs Op[Batch, Batch]       = "jobs"
)

// Batch is jobs, or their results, one after another.
type Batch struct {
	Data []byte `json:"-"`
}

func (b *Batch) bulk() []any { return []any{&b.Data} }
