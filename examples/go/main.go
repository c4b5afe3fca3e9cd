// This program writes random batches to a graph of jobs and machines, keeps the pairs from a watch, and prints them at
// the end. It rides through a restart of the server. docs/languages.md says how to generate the stubs.
package main

import (
	"context"
	cryptorand "crypto/rand"
	"encoding/hex"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand"
	"os"
	"os/signal"
	"syscall"

	pb "example.com/jobs/matchingpb"
)

var (
	server   = flag.String("server", "localhost:5050", "the server's `address`")
	graph    = flag.String("graph", "jobs", "the graph's `name`; it is created if there is none")
	batches  = flag.Int("batches", 1000, "the `number` of batches to write; Ctrl-C stops sooner")
	writerID = flag.String("writer", randomID(), "the writer's `id`; a run with an earlier run's id repeats its batches")
)

func main() {
	flag.Parse()
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	conn, err := dial(*server)
	if err != nil {
		return err
	}
	defer conn.Close()
	client := pb.NewMatchingServiceClient(conn)

	// AllowExisting makes the call safe to retry.
	created, err := call(ctx, client.CreateGraph, &pb.CreateGraphRequest{
		Graph: *graph, Options: &pb.GraphOptions{Bipartite: true}, AllowExisting: true,
	})
	if err != nil {
		return fmt.Errorf("creating %s: %w", *graph, err)
	}

	changes, written, failed := make(chan change), make(chan int64, 1), make(chan error, 2)
	go func() { failed <- fmt.Errorf("watching %s: %w", *graph, watch(ctx, client, *graph, changes)) }()
	go func() {
		if revision, err := write(ctx, &writer{client: client, graph: created.Graph, id: *writerID}); err != nil {
			failed <- fmt.Errorf("writing to %s: %w", *graph, err)
		} else {
			written <- revision
		}
	}()

	// Follow the watch until the writer has ended and the pairs are those after its last batch.
	held := mirror{revision: -1}
	for last := int64(math.MaxInt64); held.revision < last; {
		select {
		case c := <-changes:
			held.apply(c)
		case last = <-written:
		case err := <-failed:
			return err
		}
	}
	for p := range held.pairs {
		fmt.Printf("%s,%s\n", p.left, p.right)
	}
	log.Printf("holding %d pairs at revision %d", len(held.pairs), held.revision)
	return nil
}

// write sends the batches, and returns the graph's revision after them.
func write(ctx context.Context, w *writer) (int64, error) {
	// The first Ctrl-C lets the batch in flight finish, and a second ends the program.
	writing, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	go func() { <-writing.Done(); stop() }()

	random := rand.New(rand.NewSource(1))
	repeats := 0
	for i := 1; i <= *batches && writing.Err() == nil; i++ {
		answer, err := w.apply(ctx, randomBatch(random))
		if err != nil {
			return 0, err
		}
		if answer.Repeat {
			repeats++
		}
		if i%100 == 0 {
			log.Printf("batch %d is stored", i)
		}
	}
	log.Printf("wrote %d batches, of which the server already had %d", w.answered, repeats)

	now, err := call(ctx, w.client.GetGraph, &pb.GetGraphRequest{Graph: w.graph.Name})
	return now.GetGraph().GetFigures().GetRevision(), err
}

// randomBatch makes a few machines fit for a job, and many unfit. Deleting an absent edge changes nothing.
func randomBatch(random *rand.Rand) *pb.Batch {
	batch := &pb.Batch{}
	for i := 0; i < 100; i++ {
		edge := &pb.Edge{U: fmt.Sprint("job", random.Intn(50)), V: fmt.Sprint("machine", random.Intn(50))}
		if i < 5 {
			batch.Updates = append(batch.Updates, &pb.Update{Kind: &pb.Update_InsertEdge{InsertEdge: edge}})
		} else {
			batch.Updates = append(batch.Updates, &pb.Update{Kind: &pb.Update_DeleteEdge{DeleteEdge: edge}})
		}
	}
	return batch
}

func randomID() string {
	id := make([]byte, 16)
	if _, err := cryptorand.Read(id); err != nil {
		log.Fatal(err)
	}
	return hex.EncodeToString(id)
}
