import * as Effect from "effect/Effect"
import { loadTag } from "../checkpoint/tags.ts"
import type { LoadPorts } from "../commit/commit-mode.ts"
import { LoadError } from "../errors.ts"
import type { CheckpointFault, Ledger, LoadRecord, LoadSettings } from "../ports/checkpoint-store.ts"
import type { Prepared } from "../run/run.ts"
import { serverZone, zoneLabel } from "../server/time-zone.ts"
import { sameNames } from "../table/table.ts"

const placeOf = ({ storage }: LoadSettings): string =>
  storage ? `s3://${storage.bucket}/${storage.prefix}` : "no bucket"

export const changedInput = (processId: string): LoadError =>
  new LoadError({
    reason: "WrongLoad",
    message: `Load "${processId}" was started with other input. Give it the same input again, or choose another id.`,
  })

/** They decide what a row does. */
const fixedSettings = ["versionColumn", "deleteWhen", "deleteBy", "replace", "atomic"] as const

const differences = (load: LoadRecord, table: string, now: LoadSettings): string | undefined => {
  const before = load.settings
  if (load.table !== table) return `is of table ${load.table}, not ${table}`
  if (before.onConflict !== now.onConflict)
    return `has the conflict mode "${before.onConflict}", not "${now.onConflict}"`
  if (!sameNames(before.key, now.key)) return `has the key (${before.key.join(", ")}), not (${now.key.join(", ")})`
  if (before.timeZone !== now.timeZone)
    return `has the time zone ${zoneLabel(before.timeZone)}, not ${zoneLabel(now.timeZone)}`
  const changed = fixedSettings.find((name) => JSON.stringify(before[name]) !== JSON.stringify(now[name]))
  if (changed) {
    const option = `${changed} (--${changed.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`
    return `was started with ${before[changed] === undefined ? `no ${option}` : `${option} as ${JSON.stringify(before[changed])}`}`
  }
  const mayHaveStoredFiles = before.storage !== undefined && load.status !== "COMPLETED"
  return mayHaveStoredFiles && placeOf(before) !== placeOf(now)
    ? `is staged in ${placeOf(before)}, but was now given ${placeOf(now)}`
    : undefined
}

/** Starts the load or takes it over. A load that isn't the same one is refused before its owner is disturbed. */
export const claimLoad = Effect.fnUntraced(function* (
  { store, driver }: LoadPorts,
  processId: string,
  { settings, imports: { writer, dialect } }: Prepared,
): Effect.fn.Return<Ledger, CheckpointFault> {
  const table = writer.target.table.label
  const existing = yield* store.read(processId)
  if (!existing) return yield* store.open({ processId, table, settings })
  const zone = existing.settings.timeZone
  if (serverZone(zone) !== zone) {
    const message = `Load "${processId}" was begun by an older release, which read the time zone ${zone} with its sign reversed, so the times that it loaded are wrong. Remove those rows, and load all of the input under another id.`
    return yield* new LoadError({ reason: "WrongLoad", message })
  }
  const difference = differences(existing, table, settings)
  if (difference) {
    const message = `Load "${processId}" ${difference}. Open it as it was started, or choose another id.`
    return yield* new LoadError({ reason: "WrongLoad", message })
  }
  const { inputFingerprint = settings.inputFingerprint } = existing.settings
  if (settings.inputFingerprint !== undefined && settings.inputFingerprint !== inputFingerprint)
    return yield* changedInput(processId)
  // Before, as an older owner may be stuck holding the load's row; and after, as it may have begun again meanwhile.
  const endOlderImports = dialect.endTransactions(driver, loadTag(existing))
  yield* endOlderImports
  const ledger = yield* store.open({ processId, table, settings: { ...settings, inputFingerprint } })
  yield* endOlderImports
  return ledger
})
