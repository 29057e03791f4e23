package compute

import (
	"context"

	"tactus/app/internal/protocol"
	"tactus/engine"
)

// Residuals returns those of a job's pulsar. Evaluate then uses them, and does not find them again.
func (s *Server) Residuals(ctx context.Context, job protocol.Job) (*engine.Residuals, error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return nil, err
	}
	if err := c.now.residuals(ctx); err != nil {
		return nil, err
	}
	return c.now.used, nil
}
