export interface Command {
  /** What `--help` prints. */
  help: string
  /** Resolves with the exit code. A thrown error's message is all that the user sees. */
  run: (args: string[]) => Promise<number>
}
