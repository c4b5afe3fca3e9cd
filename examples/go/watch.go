package main

import (
	"context"
	"log"

	pb "example.com/jobs/matchingpb"
)

// A change is a whole delta, or a whole snapshot with its pairs in added.
type change struct {
	revision       int64
	snapshot       bool
	removed, added []*pb.Pair
}

// watch sends a snapshot and then every change of a graph's pairs, until ctx ends or the server refuses, as when the
// graph is deleted. When the connection breaks, it resumes after the last change that it sent.
func watch(ctx context.Context, client pb.MatchingServiceClient, graph string, changes chan<- change) error {
	var after *pb.Position
	return retry(ctx, func() error {
		stream, err := client.WatchMatching(ctx, &pb.WatchMatchingRequest{Graph: graph, After: after})
		if err != nil {
			return err
		}
		for {
			c, position, err := receive(stream, after.GetIncarnation())
			if err != nil {
				return err
			}
			select {
			case changes <- c:
				after = position
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	})
}

// receive joins the parts of the next delta or snapshot, and returns it with the position after it.
func receive(stream pb.MatchingService_WatchMatchingClient, incarnation string) (change, *pb.Position, error) {
	var c change
	for more := true; more; {
		event, err := stream.Recv()
		if err != nil {
			return change{}, nil, err
		}
		if snapshot := event.GetSnapshot(); snapshot != nil {
			c.snapshot, incarnation = true, snapshot.Graph.Incarnation
			c.added = append(c.added, snapshot.Pairs...)
			c.revision, more = snapshot.Graph.GetFigures().GetRevision(), snapshot.More
		} else if delta := event.GetDelta(); delta != nil {
			c.removed = append(c.removed, delta.Changes.GetRemoved()...)
			c.added = append(c.added, delta.Changes.GetAdded()...)
			c.revision, more = delta.Revision, delta.More
		}
	}
	return c, &pb.Position{Incarnation: incarnation, Revision: c.revision}, nil
}

// A pair is of a bipartite graph. In a general one the ends may come in either order, so sort them.
type pair struct{ left, right string }

// A mirror holds a graph's pairs at one revision.
type mirror struct {
	revision int64
	pairs    map[pair]bool
}

func (m *mirror) apply(c change) {
	if c.snapshot {
		log.Printf("got a snapshot of revision %d", c.revision)
		m.pairs = make(map[pair]bool, len(c.added))
	}
	for _, p := range c.removed {
		delete(m.pairs, pair{p.U, p.V})
	}
	for _, p := range c.added {
		m.pairs[pair{p.U, p.V}] = true
	}
	m.revision = c.revision
}
