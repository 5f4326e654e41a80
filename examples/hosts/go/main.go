// Calls library.gtlc from Go, with wazero: go run . library.wasm ROUNDS
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	wasm, rounds := must(os.ReadFile(os.Args[1])), must(strconv.ParseUint(os.Args[2], 10, 63))
	ctx := context.Background()
	features := api.CoreFeaturesV2 | experimental.CoreFeaturesTailCall
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithCoreFeatures(features))
	defer runtime.Close(ctx)

	wasi_snapshot_preview1.MustInstantiate(ctx, runtime)
	logInt := func(n int64) { fmt.Println("log:", n) }
	must(runtime.NewHostModuleBuilder("host").NewFunctionBuilder().WithFunc(logInt).Export("log").Instantiate(ctx))
	// This host passes no functions, so the module never calls one.
	callBack := func(id, address, count uint32) uint32 { panic("no function has this id") }
	must(runtime.NewHostModuleBuilder("onecast").NewFunctionBuilder().WithFunc(callBack).Export("call").Instantiate(ctx))

	config := wazero.NewModuleConfig().WithStdout(os.Stdout).WithStderr(os.Stderr).WithStartFunctions("_initialize")
	module := must(runtime.InstantiateWithConfig(ctx, wasm, config))
	call := func(name string, args ...uint64) uint64 {
		return must(module.ExportedFunction(name).Call(ctx, args...))[0]
	}

	fmt.Println(int64(call("add", 40, 2)))
	before := module.Memory().Size()
	fmt.Println(api.DecodeU32(call("is-even", rounds)) == 1)
	fmt.Println("memory grew by", module.Memory().Size()-before)
}
