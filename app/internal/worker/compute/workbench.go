package compute

import (
	"context"

	"tactus/app/internal/protocol"
)

// What follows lets a handler do what a user does on the bench.

// Evaluate answers as the call of that name does.
func (s *Server) Evaluate(ctx context.Context, job protocol.Job) (protocol.Result, error) {
	return s.evaluate(ctx, job)
}

// EditModel returns the par text after an edit.
func (s *Server) EditModel(ctx context.Context, edit protocol.ModelEdit) (string, error) {
	return s.editModel(ctx, edit)
}
