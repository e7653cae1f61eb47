package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"mathls/internal/engine/policy"
)

func init() {
	subcommands = append(subcommands, func(a *app) *cobra.Command {
		return &cobra.Command{
			Use:     "devices",
			Short:   "List where the network can run",
			Example: "  mathls devices --json",
			Args:    cobra.NoArgs,
			RunE:    func(*cobra.Command, []string) error { return a.listDevices() },
		}
	})
}

func (a *app) listDevices() error {
	type entry struct {
		Device string `json:"device"`
		Kind   string `json:"kind"`
		Name   string `json:"name"`
	}
	entries := []entry{{"cpu", "cpu", fmt.Sprintf("%s kernels, %d threads", policy.NewCPU(1).Kernels(), runtime.GOMAXPROCS(0))}}
	devices, err := policy.Devices()
	if err != nil {
		a.say("%v; the network runs on the CPU", err)
	}
	for _, device := range devices {
		kind := "gpu"
		if device.IsCPU {
			kind = "cpu"
		}
		entries = append(entries, entry{"opencl", kind, device.Name})
	}
	if a.json {
		return a.printJSON(entries)
	}
	for _, e := range entries {
		if err := a.print("%-7s %s  %s", e.Device, e.Kind, e.Name); err != nil {
			return err
		}
	}
	return nil
}
