// Mclab is a Monte Carlo teaching lab for the terminal.
package main

import (
	"os"

	"mclab/internal/cli"
)

func main() { os.Exit(cli.Main()) }
