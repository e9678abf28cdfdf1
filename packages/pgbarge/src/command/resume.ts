import { type LoadRecord, type Progress, resumeLoad, Storage } from "@pgbarge/core"
import { describeTarget, requireLoad } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import { reasonOf } from "./failure.ts"
import { isFeed } from "./load/identity.ts"
import { importOptionsOf } from "./load/open-loader.ts"
import { type Outcome, printOutcome } from "./load/outcome.ts"
import { checkRejectsPath, withRejectsSaved } from "./load/rejects.ts"
import { count } from "./output/figures.ts"
import { readingOf, showProgress } from "./output/progress.ts"
import { tell } from "./output/terminal.ts"
import { bucketOf } from "./records.ts"
import { type Session, withSession } from "./session.ts"
import { stoppable } from "./signals.ts"
import type { ConnectionFlags, ImportFlags } from "./usage/flags.ts"

export type ResumeFlags = ConnectionFlags & ImportFlags

const needsSource = (why: string, { processId }: LoadRecord, read: number): Error =>
  new Error(
    `${why} To finish load "${processId}", run its "pgbarge load" or its program again under that id; it goes on after ${count(read, "row")}.`,
  )

const drain = async (session: Session, load: LoadRecord, flags: ResumeFlags, signal: AbortSignal): Promise<Outcome> => {
  const { processId, status, totals } = load
  const unchanged = { processId, status, ...totals, seconds: 0 }
  if (status === "COMPLETED") {
    tell(`Load ${processId} was complete already, so nothing was loaded now.`)
    return { summary: unchanged }
  }
  // Opening it would take it from a process that may still be at work, and gain nothing.
  if (load.settings.atomic && load.finalFiles === undefined) {
    return {
      summary: unchanged,
      error: needsSource("Its input never reached its end, so nothing is published.", load, totals.read),
    }
  }
  if (!load.settings.storage && !load.settings.atomic) {
    return { summary: unchanged, error: needsSource("The load ran unstaged, so no batch waits.", load, totals.read) }
  }
  const storage = await bucketOf(session, load)
  const startedAt = performance.now()
  let progress: Partial<Progress> & typeof totals = totals
  const display = showProgress(() => readingOf(progress))
  const onProgress = (now: Progress): void => {
    progress = now
    display.tick()
  }
  try {
    const { maxDeletes } = flags
    if (maxDeletes !== undefined && load.settings.atomic) {
      await session.ask(session.store.open({ ...load, settings: { ...load.settings, maxDeletes } }))
    }
    const resuming = resumeLoad(processId, { ...importOptionsOf(flags), onProgress, signal })
    const summary = await session.run(Effect.provideService(resuming, Storage, storage))
    if (summary.status === "COMPLETED") return { summary }
    return {
      summary,
      error: needsSource("The staged batches are imported, but the input went on.", load, summary.read),
    }
  } catch (cause) {
    const now = (await session.ask(session.store.read(processId)).catch(() => undefined)) ?? load
    const seconds = (performance.now() - startedAt) / 1000
    const error = signal.aborted && reasonOf(cause) === "Aborted" ? signal.reason : cause
    return { summary: { processId, status: "FAILED", ...now.totals, seconds }, error }
  } finally {
    display.stop()
  }
}

export const resume = async (processId: string, flags: ResumeFlags): Promise<number> => {
  if (flags.rejects !== undefined) await checkRejectsPath(flags.rejects)
  const outcome = await withSession(flags, async (session) => {
    const load = await session.run(requireLoad(processId))
    if (isFeed(load)) throw new Error(`"${processId}" is a feed. To go on, run its "pgbarge load --new-files" again.`)
    if (flags.rejects === undefined) return stoppable((signal) => drain(session, load, flags, signal))
    const { columns } = await session.ask(describeTarget(session.driver, { table: load.table }))
    const names = columns.map(({ name }) => name)
    return withRejectsSaved(
      session,
      await stoppable((signal) => drain(session, load, flags, signal)),
      flags.rejects,
      names,
    )
  })
  printOutcome(outcome, flags)
  return outcome.error === undefined ? 0 : 1
}
