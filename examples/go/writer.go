package main

import (
	"context"

	pb "example.com/jobs/matchingpb"
)

// A writer numbers its batches, so that the server applies each once however often it is sent.
// It is for one goroutine, and no other writer may have its id.
type writer struct {
	client   pb.MatchingServiceClient
	graph    *pb.Graph
	id       string
	answered int64
}

// apply sends a batch until the server answers. After a refusal the writer can go on with another batch. If ctx ends
// first, the batch may or may not be stored: apply the same one again, or go on with a new writer.
func (w *writer) apply(ctx context.Context, batch *pb.Batch) (*pb.ApplyUpdatesResponse, error) {
	answer, err := call(ctx, w.client.ApplyUpdates, &pb.ApplyUpdatesRequest{
		Graph:       w.graph.Name,
		Incarnation: w.graph.Incarnation, // Another graph of this name refuses the batch.
		Batch:       batch,
		WriterId:    w.id,
		Sequence:    w.answered + 1,
	})
	if err == nil {
		w.answered++
	}
	return answer, err
}
