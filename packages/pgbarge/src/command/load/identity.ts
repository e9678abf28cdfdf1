import { createHash } from "node:crypto"
import { LoadError, type LoadRecord } from "@pgbarge/core"
import { changedInput } from "@pgbarge/core/internal"
import type { LoadFlags } from "../usage/flags.ts"

// What makes a run the same load as an earlier one: the inputs' content, and the flags that say how it is read.

const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32)

/** --ignore-unknown isn't one: no row loads without it that would load differently with it. */
const readingFlags = (flags: LoadFlags): Record<string, unknown> => ({
  "--format": flags.copyText ? "text" : flags.format,
  "--encoding": flags.encoding,
  "--delimiter": flags.delimiter,
  "--quote": flags.quote,
  "--escape": flags.escape,
  "--fields": flags.fields,
  "--header-line": flags.headerLine,
  "--sheet": flags.sheet,
  "--decimal": flags.decimal,
  "--date-order": flags.dateOrder,
  "--epoch": flags.epoch,
  "--bytes": flags.bytes,
  "--null": flags.null?.toSorted(),
  "--map": flags.map && Object.entries(flags.map).sort(),
  "--exact": flags.exact,
})

/** What the inputs' `key=value` folders put in the table. */
const foldersPart = "folder-values"

/** These decide where rows start and end. A load goes on by count, so they can't change even where it asked for them. */
const countingFlags = [
  "--format",
  "--delimiter",
  "--quote",
  "--escape",
  "--fields",
  "--header-line",
  "--sheet",
  "--exact",
]

/** Stands for those flags' values. */
export const countingOf = (flags: LoadFlags): string => {
  const given = readingFlags(flags)
  return digest([flags.member, ...countingFlags.map((flag) => given[flag])]).slice(0, 12)
}

/** A feed's files and flags may differ from run to run, so it keeps track of each file itself. */
export const feedFingerprint = "feed"

export const isFeed = (load: LoadRecord): boolean => load.settings.inputFingerprint === feedFingerprint

/** Release 1's fingerprints lack it. That release refuses a load that has it, as one with another flag. */
const rulesMark = "pgbarge-release=2"

export const isOfRelease1 = (load: LoadRecord | undefined): load is LoadRecord =>
  load?.settings.inputFingerprint?.split(" ").includes(rulesMark) === false

/** For a load that release 1 began, whose input is now read differently. */
export const changedRules = (processId: string, what: string): LoadError =>
  new LoadError({
    reason: "WrongLoad",
    message:
      `Load "${processId}" was begun by an earlier release of pgbarge, which read its input by other rules: ${what.replace(/\.$/, "")}.\n` +
      "It can't go on. Check the rows that it stored, and load the input again under another --id.",
  })

/** A load keeps the mark, or the lack of it, that it began with. */
export const fingerprintOf = (
  flags: LoadFlags,
  earlier: LoadRecord | undefined,
  content: unknown,
  folders?: unknown,
): string => {
  const given = Object.entries({ ...readingFlags(flags), [foldersPart]: folders }).filter(
    ([, value]) => value !== undefined,
  )
  const parts = given.map(([flag, value]) => `${flag}=${digest(value).slice(0, 12)}`)
  return [digest(content), ...parts, ...(isOfRelease1(earlier) ? [] : [rulesMark])].join(" ")
}

/** Throws unless this run may go on with `earlier`. A flag may change only where the load stopped to ask for it. */
export const checkSameLoad = (earlier: LoadRecord, table: string, fingerprint: string): void => {
  const { processId, settings, error = "" } = earlier
  const refuse = (what: string): LoadError =>
    new LoadError({
      reason: "WrongLoad",
      message: `Load "${processId}" ${what}. Run it as it was started, or choose another --id.`,
    })
  if (isFeed(earlier)) throw refuse("is a feed, which needs --new-files")
  if (earlier.table !== table) throw refuse(`is of table ${earlier.table}, not ${table}`)
  if (settings.inputFingerprint === undefined) throw refuse("was started by a program, not from files")
  const [contentBefore, ...before] = settings.inputFingerprint.split(" ")
  const [content, ...now] = fingerprint.split(" ")
  if (content !== contentBefore) throw changedInput(processId)
  // With a flag that release 1 lacked, the rest would be read unlike the rows that it stored.
  const mayChange = (flag: string): boolean =>
    isOfRelease1(earlier)
      ? ["--encoding", "--decimal", "--date-order", "--null", "--map"].includes(flag)
      : !countingFlags.includes(flag)
  const hasRows = earlier.totals.files > 0 || (earlier.totals.waiting ?? 0) > 0
  // A reject only suggests a flag, which would have changed rows that are stored: --null empties text columns too.
  const isAsked = (flag: string): boolean =>
    error.includes(flag) && mayChange(flag) && (!hasRows || !error.includes("error budget"))
  const changed = [...before, ...now]
    .filter((part) => !(before.includes(part) && now.includes(part)))
    .map((part) => part.split("=")[0]!)
    .filter((flag) => !isAsked(flag))
  if (changed.includes(foldersPart)) throw refuse("was started with other values from key=value folders, or with none")
  if (changed.length > 0 && changed.every((flag) => error.includes(flag) && mayChange(flag))) {
    const flags = [...new Set(changed)].join(" and ")
    throw new LoadError({
      reason: "WrongLoad",
      message: `Load "${processId}" has stored rows, and a new ${flags} would read the rest unlike them. Run it as it was started, with a higher --max-errors and --rejects FILE, and then load that file with ${flags}.`,
    })
  }
  if (changed.length > 0) throw refuse(`was started with another ${[...new Set(changed)].join(" and ")}`)
}
