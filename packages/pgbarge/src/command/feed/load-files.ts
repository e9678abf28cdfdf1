import { CheckpointStore, LoadError, type Loader, type Progress, type Reject, type Summary } from "@pgbarge/core"
import { findTable } from "@pgbarge/core/internal"
import { FormatError, type Input, type ReadOptions } from "@pgbarge/formats"
import * as Layer from "effect/Layer"
import { partsOf } from "../inputs/find-inputs.ts"
import { type Destination, findDestination, readOptionsOf, tableOptionsOf } from "../load/destination.ts"
import { feedFingerprint } from "../load/identity.ts"
import { addColumns, tellOfTable } from "../load/new-columns.ts"
import { openLoader } from "../load/open-loader.ts"
import { readingOf, showProgress } from "../output/progress.ts"
import { unlessStopped } from "../signals.ts"
import { BadFile, type Feed, type NewFile } from "./feed.ts"
import { Marks, overFileBudget } from "./marks.ts"
import { Sender } from "./send-files.ts"

/** After a signal, `--follow` has this long to commit what it has read. */
const graceMs = 3000

/** One opening of the feed's load. */
export interface Leg {
  readonly files: ReadonlyArray<NewFile>
  /** How many files wait to be published with them. */
  readonly waiting: number
  /** What the load is to be marked FAILED with, once these files are in. */
  readonly failure?: Error | undefined
  onPlanned(options: ReadOptions): void
  onReject?: ((reject: Reject) => unknown) | undefined
  /** With the load's totals, and the number of files that were read to their ends. */
  onEnded(summary: Summary, files: number): void
}

/** The files are read first only where they decide on columns. None is held meanwhile. */
const inputsToSurvey = async (feed: Feed, files: ReadonlyArray<NewFile>): Promise<Input[]> => {
  const { session, flags, source } = feed
  const isNeeded = flags.addColumns || (flags.create && !(await session.ask(findTable(session.driver, flags.table))))
  const inputs: Input[] = []
  for (const { listed } of isNeeded ? files : []) {
    const input = await source.inputOf(listed)
    for (const part of input ? (await partsOf(input, flags)).parts : []) inputs.push(part)
  }
  return inputs
}

/** Nothing, where the table is still to be made and these files have no field to make it from. */
const plan = async (feed: Feed, files: ReadonlyArray<NewFile>): Promise<Destination | undefined> => {
  const { session, flags, source, records } = feed
  try {
    const added = flags.addColumns ? (await records.read())?.addedColumns : 0
    return await findDestination(session, flags, await inputsToSurvey(feed, files), undefined, added)
  } catch (error) {
    if (!(error instanceof FormatError)) throw error
    if (error.message.endsWith("has no row to take columns from. Create the table first.")) return undefined
    const named = files.findLast(({ listed }) => error.message.includes(source.pathOf(listed.name)))
    throw named ? new BadFile(named.listed.name, error) : error
  }
}

/** Aborts with `signal`, or that long after it. */
const delayed = (signal: AbortSignal, ms: number): { signal: AbortSignal; end(): void } => {
  const controller = new AbortController()
  let timer: NodeJS.Timeout | undefined
  const start = (): void => {
    timer = setTimeout(() => controller.abort(signal.reason), ms)
  }
  signal.addEventListener("abort", start)
  const end = (): void => {
    clearTimeout(timer)
    signal.removeEventListener("abort", start)
  }
  return { signal: controller.signal, end }
}

/** Loads the files through one loader, so that small ones share their batches. */
export const loadFiles = async (feed: Feed, leg: Leg): Promise<void> => {
  const { session, flags, signal, records, lease } = feed
  const { maxErrors: budget = 0 } = flags
  const destination = await unlessStopped(plan(feed, leg.files), signal)
  if (!destination) return
  const options = { ...readOptionsOf(flags), ...tableOptionsOf(destination) }
  leg.onPlanned(options)
  await addColumns(session, flags, destination, signal)
  if (destination.added) await lease?.update(`added_columns = added_columns + ${destination.added.columns.length}`)
  const earlier = lease && (await session.ask(session.store.read(records.processId)))
  const storage = await session.storage(flags.storage)
  // Opening the load would take it from whoever has the feed now.
  await lease?.update()
  signal.throwIfAborted()

  const marks = lease && new Marks(feed, lease)
  const sender = new Sender(feed, leg.files, options, marks)
  const ownerOf = ({ position }: Reject) => sender.sent.find(({ end }) => end >= position)
  const rehearsed = new Map<string | undefined, number>()
  let offender: Reject | undefined
  const onReject = (reject: Reject): unknown => {
    const name = ownerOf(reject)?.name
    if (rehearsed.set(name, (rehearsed.get(name) ?? 0) + 1).get(name)! > budget) offender ??= reject
    return leg.onReject?.(reject)
  }
  const readBefore = earlier?.totals.read ?? 0
  let progress: Partial<Progress> & { read: number } = { read: 0 }
  const display = showProgress(() => readingOf(progress, sender.fraction))
  const stop = delayed(signal, flags.follow && !flags.atomic ? graceMs : 0)
  let loader: Loader | undefined
  const ended = (summary: Summary): void =>
    leg.onEnded(summary, sender.sent.filter((file) => file.hasEnded && file.end <= summary.read).length)
  try {
    loader = await openLoader(session, storage, flags, {
      ...(marks ? { checkpoint: Layer.succeed(CheckpointStore, marks.store) } : { onReject }),
      processId: records.processId,
      inputFingerprint: feedFingerprint,
      create: destination.create,
      deleteWhen: destination.deletes?.when,
      // The marks hold each file to its own budget. This ends the search for bad rows where all budgets are spent.
      maxErrorRecords: marks
        ? Math.min((earlier?.totals.rejected ?? 0) + budget * (leg.files.length + leg.waiting), Number.MAX_SAFE_INTEGER)
        : Number.POSITIVE_INFINITY,
      signal: stop.signal,
      onProgress: (now) => {
        progress = { ...now, read: now.read - readBefore, rejected: now.rejected - (earlier?.totals.rejected ?? 0) }
        display.tick()
      },
    })
    tellOfTable(flags, destination)
    await unlessStopped(sender.into(loader), signal).catch((error) => {
      if (!(signal.aborted && flags.follow && !flags.atomic)) throw error
    })
    if (leg.failure) await loader.flush()
    ended(await (leg.failure ? loader.fail(leg.failure) : loader.shutdown()))
    if (offender) throw overFileBudget(offender, budget)
  } catch (cause) {
    if (loader) ended(await loader.fail(cause))
    const reject = cause instanceof LoadError ? cause.reject : undefined
    if (!reject) throw cause
    throw new BadFile(ownerOf(reject)?.name ?? "", overFileBudget(reject, budget))
  } finally {
    stop.end()
    display.stop()
  }
}
