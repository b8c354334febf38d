package main

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/cmd/internal/handover"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

func certifyCommand() *cobra.Command {
	return &cobra.Command{
		Use: handover.Command, Hidden: true, Args: cobra.NoArgs,
		Short: "Write a proof for pincer --certificate",
		RunE: func(command *cobra.Command, _ []string) error {
			if err := certify(command.Context()); err != nil {
				return runFailure{err}
			}
			return nil
		},
	}
}

func certify(ctx context.Context) error {
	input := bufio.NewReader(os.Stdin)
	line, err := input.ReadBytes('\n')
	if err != nil {
		return err
	}
	var request handover.Request
	if err := json.Unmarshal(line, &request); err != nil {
		return err
	}
	go func() {
		memory.Obey(input)
		os.Exit(1) // the host has gone
	}()
	result, err := request.Result()
	if err != nil {
		return err
	}
	if request.Solving > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, time.Now().Add(request.Solving))
		defer cancel()
	}
	certificate, err := bounds.Certify(ctx, result, &handover.Limited{Writer: os.NewFile(handover.ProofDescriptor, "proof.pbp"), Left: request.Size})
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(certificate)
}
