import { LoadError } from "@pgbarge/core"
import { detectDialect, identifier, isTransient, retry } from "@pgbarge/core/internal"
import type { InferredColumn } from "@pgbarge/formats"
import * as Effect from "effect/Effect"
import { oneLine, tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { LoadFlags } from "../usage/flags.ts"
import type { Destination } from "./destination.ts"

/** While an ALTER waits for its lock, every new reader waits behind it. */
const lockWaitMs = 100
const defaultTimeoutMs = 1_800_000

const listed = (columns: ReadonlyArray<InferredColumn>): string => {
  const width = Math.min(40, Math.max(...columns.map(({ name }) => name.length)))
  return columns.map(({ name, type }) => `\n  ${oneLine(name).padEnd(width)}  ${type}`).join("")
}

export const tellOfTable = (flags: LoadFlags, { create }: Destination): void => {
  if (create) tell(`${flags.dryRun ? "Would create" : "Created"} ${flags.table}:${listed(create)}`)
}

/** In a transaction of its own, before any row. A run that dies after it finds the columns there. */
export const addColumns = async (
  session: Session,
  flags: LoadFlags,
  { added, label }: Destination,
  signal: AbortSignal,
): Promise<void> => {
  if (!added) return
  if (flags.dryRun) return tell(`Would add to ${label} (a dry run doesn't try their values):${listed(added.columns)}`)
  const { localSettings } = await session.ask(detectDialect(session.driver))
  const clauses = added.columns.map(({ name, type }) => `ADD COLUMN IF NOT EXISTS ${identifier(name)} ${type}`)
  const alter = session.driver.transaction(
    (sql) => sql.query(added.tables.map((table) => `ALTER TABLE ${table} ${clauses.join(", ")}`).join("; ")),
    localSettings ? `SET LOCAL lock_timeout = ${lockWaitMs}` : undefined,
  )
  const tries = retry(alter, {
    longestPauseMs: Math.min(flags.retryDelay ?? 2000, 2000),
    shouldRetry: (fault, failures) =>
      Effect.sync(() => {
        if (failures === 3) tell(`Waiting to add columns to ${label}: ${fault.message}`)
        return isTransient(fault)
      }),
  })
  const duration = flags.importTimeout ?? defaultTimeoutMs
  const timedOut = new LoadError({
    reason: "Timeout",
    message: `No column was added: ${label} wasn't free for a moment in ${duration / 1000} s. End the long transactions that use it, or raise --import-timeout.`,
  })
  await session
    .run(Effect.timeoutOrElse(tries, { duration, orElse: () => Effect.fail(timedOut) }), signal)
    .catch((error: Error) => {
      if (!(error instanceof LoadError) || error.reason !== "Database") throw error
      const names = added.columns.map(({ name, type }) => `${identifier(name)} ${type}`).join(", ")
      const message = `--add-columns can't alter ${label}: ${error.message}. Have its owner add ${names}.`
      throw new LoadError({ reason: "InvalidTarget", message, cause: error })
    })
  tell(`Added to ${label}:${listed(added.columns)}`)
}
