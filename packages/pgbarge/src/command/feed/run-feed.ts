import type { Totals } from "@pgbarge/core"
import { openRejectsFile, type RejectsFile } from "@pgbarge/formats"
import { exitCodeOf, explain, explainLoad, failedLoad, reasonOf } from "../failure.ts"
import { withRejectsSaved } from "../load/rejects.ts"
import type { LoadRequest } from "../load/request.ts"
import { count, duration, effects, sum } from "../output/figures.ts"
import { oneLine, print, printJson, tell, tellError } from "../output/terminal.ts"
import { withSession } from "../session.ts"
import { unlessStopped } from "../signals.ts"
import { BadFile, type Feed } from "./feed.ts"
import { follow } from "./follow.ts"
import { openFeed } from "./open-feed.ts"
import { Rounds } from "./rounds.ts"

/** Where this process stood at some moment. */
interface Standing {
  readonly totals: Totals
  readonly newFiles: number
  readonly at: number
}

const standingOf = ({ totals, newFiles }: Rounds): Standing => ({ totals, newFiles, at: performance.now() })

/** Rows that waited then are counted as read now, when they are published. */
const since = (before: Totals, now: Totals): Totals => {
  const grown = Object.entries(now).map(([name, value]) => [name, value - (before[name as keyof Totals] ?? 0)])
  const totals: Totals = { ...Object.fromEntries(grown), waiting: now.waiting }
  const rejected = Math.max(totals.rejected, 0)
  return { ...totals, rejected, read: totals.loaded + totals.skipped + rejected + (now.waiting ?? 0) }
}

const reportLine = ({ flags, source }: Feed, rounds: Rounds, before: Standing): string => {
  const [files, totals] = [rounds.newFiles - before.newFiles, since(before.totals, rounds.totals)]
  const who = flags.dryRun ? "Dry run, nothing changed" : `Feed ${oneLine(flags.id!)}`
  if (files === 0 && totals.read === 0) return `${who}: no new file in ${oneLine(source.place)}.`
  const seconds = duration((performance.now() - before.at) / 1000)
  const more = effects(totals, flags.deleteWhen !== undefined)
  return `${who}: ${count(files, "new file")}, ${sum(totals)}${more ? `; ${more}` : ""} (${seconds})`
}

const wayOut = ({ flags }: Feed, bad: BadFile): string => {
  const flag = reasonOf(bad.cause) === "TooManyRejects" ? "raise --max-errors" : "give the flag that settles it"
  const before = flags.atomic ? "Nothing was published." : "The files before it are loaded."
  const rest =
    bad.committed > 0 ? ` Its first ${count(bad.committed, "row")} had committed, and must stay as they are.` : ""
  const ways = ["Unreadable", "Input"].includes(reasonOf(bad.cause) ?? "") ? "" : `, or ${flag}`
  return `${before} To go on, mend or remove that file${ways}, and run this again.${rest}`
}

const columnsOf = ({ options }: Rounds): string[] => options?.columns?.map(({ name }) => name) ?? []

/** One round. The file of rejects is written anew where the round has added to them. */
const runRound = async (feed: Feed, rounds: Rounds): Promise<void> => {
  const { session, flags, records } = feed
  let file: Promise<RejectsFile> | undefined
  if (flags.dryRun && flags.rejects !== undefined) {
    rounds.onReject = async (reject) => {
      file ??= openRejectsFile(flags.rejects!, { columns: columnsOf(rounds) })
      await (await file).write(reject)
    }
  }
  const { rejected } = rounds.totals
  let error: unknown = await rounds.next().catch((cause) => cause)
  await (await file)?.close()
  const cause = error instanceof BadFile ? error.cause : error
  if (!flags.dryRun && (rounds.totals.rejected !== rejected || reasonOf(cause) === "TooManyRejects")) {
    const summary = { processId: records.processId, status: "RUNNING", ...rounds.totals, seconds: 0 } as const
    const saved = await withRejectsSaved(session, { summary, error: cause }, flags.rejects, columnsOf(rounds))
    error ??= saved.error
  }
  if (error !== undefined) throw error
}

const run = async (feed: Feed): Promise<number> => {
  const { flags, signal, lease, records } = feed
  const { processId } = records
  const rounds = new Rounds(feed)
  await rounds.catchUp()
  let start = standingOf(rounds)
  let status = "COMPLETED"
  let error: unknown
  try {
    if (lease && flags.follow) {
      await follow(feed, lease, rounds, async () => {
        const before = standingOf(rounds)
        await runRound(feed, rounds)
        if (rounds.newFiles > before.newFiles) tell(reportLine(feed, rounds, before))
      })
    } else if (lease && !(await unlessStopped(lease.take(signal), signal))) status = "RUNNING"
    else {
      await rounds.catchUp()
      start = standingOf(rounds)
      await runRound(feed, rounds)
    }
  } catch (cause) {
    error = signal.aborted ? signal.reason : cause
    status = "FAILED"
  }
  const message = error === undefined ? undefined : explain(error)
  await lease?.release(message)

  if (message !== undefined) tellError(message)
  if (flags.json) {
    const seconds = Math.round(performance.now() - start.at) / 1000
    const { totals, newFiles } = rounds
    printJson({ processId, status, deleted: 0, ...totals, newFiles, seconds, dryRun: flags.dryRun, error: message })
  } else if (status === "RUNNING")
    print(`Feed ${oneLine(processId)}: another process is at work on it, so nothing was loaded now.`)
  else if (status === "COMPLETED" || rounds.totals.read !== start.totals.read) print(reportLine(feed, rounds, start))
  if (error instanceof BadFile && !flags.dryRun) tell(wayOut(feed, error))
  return error === undefined ? 0 : exitCodeOf(error instanceof BadFile ? error.cause : error)
}

/** `pgbarge load --new-files`. Returns the exit code. */
export const runFeed = async (request: LoadRequest): Promise<number> => {
  const { flags, signal } = request
  try {
    return await withSession(flags, async (session) => run(await unlessStopped(openFeed(session, request), signal)))
  } catch (error) {
    if (flags.follow && signal.aborted) return 0
    tellError(explainLoad(error))
    if (flags.json) printJson(failedLoad(explainLoad(error), flags.id))
    return exitCodeOf(error)
  }
}
