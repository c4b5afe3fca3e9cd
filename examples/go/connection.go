package main

import (
	"context"
	"log"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
)

const (
	firstPause   = 50 * time.Millisecond
	longestPause = 500 * time.Millisecond
	tryTimeout   = 30 * time.Second
)

// dial makes a connection that is back soon after the server is. By default gRPC waits up to two minutes between its
// attempts to connect, and calls fail meanwhile however often they are retried.
func dial(address string) (*grpc.ClientConn, error) {
	pauses := backoff.DefaultConfig
	pauses.BaseDelay, pauses.MaxDelay = firstPause, longestPause
	// Dial and WithInsecure also work with Debian 12's gRPC 1.33. From 1.63 on, prefer NewClient and
	// WithTransportCredentials(insecure.NewCredentials()).
	return grpc.Dial(address, grpc.WithInsecure(),
		// Without MinConnectTimeout, an attempt would get only as long as the pause.
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: pauses, MinConnectTimeout: 20 * time.Second}),
		// Pings end a watch whose server has vanished without closing the connection.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 10 * time.Second, Timeout: 20 * time.Second}))
}

// retry runs try, with a growing pause, until it succeeds, the server refuses it, or ctx ends.
func retry(ctx context.Context, try func() error) error {
	for pause := firstPause; ; {
		err := try()
		code := status.Code(err)
		if ctx.Err() != nil || code != codes.Unavailable && code != codes.DeadlineExceeded && code != codes.Canceled {
			return err
		}
		log.Printf("retrying after: %v", err)
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
		if pause *= 2; pause > longestPause {
			pause = longestPause
		}
	}
}

// call retries a unary method. The request must be safe to send twice.
func call[Request, Response any](
	ctx context.Context, method func(context.Context, Request, ...grpc.CallOption) (Response, error), request Request,
) (response Response, err error) {
	err = retry(ctx, func() error {
		ctx, cancel := context.WithTimeout(ctx, tryTimeout)
		defer cancel()
		response, err = method(ctx, request)
		return err
	})
	return response, err
}
