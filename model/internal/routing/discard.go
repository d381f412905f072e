package routing

import "context"

type discardKey struct{}

// DiscardRoutes marks the solves of a caller that will read no routes from their results, and start nothing from them.
// They spare the storing of routes, which is a seventh of a warm solve.
func DiscardRoutes(ctx context.Context) context.Context {
	return context.WithValue(ctx, discardKey{}, true)
}

func discardsRoutes(ctx context.Context) bool { return ctx.Value(discardKey{}) != nil }
