import type { Summary } from "@pgbarge/core"
import { hidePasswords } from "./passwords.ts"

export class UsageError extends Error {
  readonly reason = "InvalidOption"
}

/** Of a LoadError, a FormatError or a UsageError. */
export const reasonOf = (error: unknown): string | undefined => (error as { reason?: string } | undefined)?.reason

export const exitCodeOf = (error: unknown): number => (reasonOf(error) === "InvalidOption" ? 2 : 1)

/** The library names an option with its flag, as in "maxErrorRecords (--max-errors)". Here only the flag helps. */
export const inFlags = (message: string): string =>
  message.replace(/\b(?:[a-z]+(?:[A-Z][a-z]+)+|the \w+ option) \((--[a-z-]+)\)/g, "$1")

export const explain = (error: unknown): string =>
  hidePasswords(inFlags(error instanceof Error ? error.message : String(error)))

export const explainLoad = (error: unknown): string =>
  explain(error).replace(/^(Table .* doesn't exist\..*) or create it\.$/s, "$1 or add --create.")

export const noTotals = { read: 0, loaded: 0, skipped: 0, rejected: 0, files: 0, deleted: 0 }

/** What `load --json` prints for a load that never began. */
export const failedLoad = (
  error: string,
  processId: string | null = null,
): Omit<Summary, "processId"> & { processId: string | null; error: string } => ({
  processId,
  status: "FAILED",
  ...noTotals,
  seconds: 0,
  error: hidePasswords(error),
})
