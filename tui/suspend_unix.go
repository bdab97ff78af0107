//go:build unix

package tui

import "golang.org/x/sys/unix"

// canSuspend reports whether a shell could bring the program back. One that can
// gives each job a process group of its own. In the session's first group, as under
// `ssh -t` or `tmux new mclab`, the kernel discards the stop, and Bubble Tea would
// wait on a blank screen for a SIGCONT that never comes.
func canSuspend() bool {
	group, groupErr := unix.Getpgid(0)
	session, sessionErr := unix.Getsid(0)
	return groupErr == nil && sessionErr == nil && group != session
}
