import { createHash } from "node:crypto"
import { LoadError, type LoadRecord } from "@pgbarge/core"
import { changedInput } from "@pgbarge/core/internal"
import type { LoadFlags } from "../usage/flags.ts"

// What makes a run the same load as an earlier one: the inputs' content, and the flags that say how it is read.

const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32)

/** --ignore-unknown isn't one: no row loads without it that would load differently with it. */
const readingFlags = (flags: LoadFlags): Record<string, unknown> => ({
  "--format": flags.format,
  "--encoding": flags.encoding,
  "--delimiter": flags.delimiter,
  "--header-line": flags.headerLine,
  "--sheet": flags.sheet,
  "--decimal": flags.decimal,
  "--date-order": flags.dateOrder,
  "--null": flags.null?.toSorted(),
  "--map": flags.map && Object.entries(flags.map).sort(),
  "--exact": flags.exact,
})

/** What the inputs' `key=value` folders put in the table. */
const foldersPart = "folder-values"

export const fingerprintOf = (flags: LoadFlags, content: unknown, folders?: unknown): string => {
  const given = Object.entries({ ...readingFlags(flags), [foldersPart]: folders }).filter(
    ([, value]) => value !== undefined,
  )
  return [digest(content), ...given.map(([flag, value]) => `${flag}=${digest(value).slice(0, 12)}`)].join(" ")
}

/** Throws unless this run may go on with `earlier`. A flag may change only where the load stopped to ask for it. */
export const checkSameLoad = (earlier: LoadRecord, table: string, fingerprint: string): void => {
  const { processId, settings, error = "" } = earlier
  const refuse = (what: string): LoadError =>
    new LoadError({
      reason: "WrongLoad",
      message: `Load "${processId}" ${what}. Run it as it was started, or choose another --id.`,
    })
  if (earlier.table !== table) throw refuse(`is of table ${earlier.table}, not ${table}`)
  if (settings.inputFingerprint === undefined) throw refuse("was started by a program, not from files")
  const [contentBefore, ...before] = settings.inputFingerprint.split(" ")
  const [content, ...now] = fingerprint.split(" ")
  if (content !== contentBefore) throw changedInput(processId)
  const changed = [...before, ...now]
    .filter((part) => !(before.includes(part) && now.includes(part)))
    .map((part) => part.split("=")[0]!)
    .filter((flag) => !error.includes(flag))
  if (changed.includes(foldersPart)) throw refuse("was started with other values from key=value folders, or with none")
  if (changed.length > 0) throw refuse(`was started with another ${[...new Set(changed)].join(" and ")}`)
}
