import type { Loader, LoaderOptions, Progress } from "@pgbarge/core"
import { noTotals, reasonOf } from "../failure.ts"
import { count } from "../output/figures.ts"
import { readingOf, showProgress } from "../output/progress.ts"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import { unlessStopped } from "../signals.ts"
import { addColumns, tellOfTable } from "./new-columns.ts"
import { openLoader } from "./open-loader.ts"
import type { Outcome } from "./outcome.ts"
import type { Plan } from "./plan.ts"
import type { LoadRequest } from "./request.ts"

const announce = (loader: Loader, { flags }: LoadRequest, { destination, earlier }: Plan): void => {
  tellOfTable(flags, destination)
  if (!loader.staged && !flags.dryRun && !(flags.atomic || flags.replace || flags.replaceWhere)) {
    tell(`Running unstaged: no bucket is set, so rows go straight to the database (--storage).`)
  }
  if (earlier) tell(`Going on with load ${loader.processId} after ${count(loader.offset, "committed row")}.`)
}

/** The loader tells of a failure at its next call, which a quiet pipe could put off for ever. */
const whileHealthy = (loader: Loader, sending: Promise<void>): Promise<void> =>
  new Promise((resolve, reject) => {
    const timer = setInterval(() => loader.insert([]).catch(reject), 500)
    sending.then(resolve, reject).finally(() => clearInterval(timer))
  })

/** Runs the load. It throws only if the load never began. */
export const transfer = async (
  session: Session,
  request: LoadRequest,
  plan: Plan,
  options: Partial<LoaderOptions>,
): Promise<Outcome> => {
  const { flags, signal } = request
  const { reading, earlier } = plan
  const processId = flags.id ?? crypto.randomUUID()
  let progress: Pick<Progress, "read" | "rejected" | "retrying" | "publishing"> & { retries?: number } =
    earlier?.totals ?? noTotals
  const display = showProgress(() => readingOf(progress, reading.fraction(progress.read)))
  const onProgress = (now: Progress): void => {
    progress = now
    display.tick()
  }
  let loader: Loader | undefined
  try {
    const { create, deletes } = plan.destination
    await addColumns(session, flags, plan.destination, signal)
    loader = await openLoader(session, plan.storage, flags, {
      ...options,
      processId,
      create,
      deleteWhen: deletes?.when,
      signal,
      onProgress,
    })
    announce(loader, request, plan)
    await unlessStopped(whileHealthy(loader, reading.into(loader, plan.proof)), signal)
    return { summary: await loader.shutdown() }
  } catch (cause) {
    const error = signal.aborted && reasonOf(cause) === "Aborted" ? signal.reason : cause
    if (loader) return { summary: await loader.fail(error), error }
    // Opening imports the files that an earlier run had staged, which may be what failed.
    const now = earlier && (await session.ask(session.store.read(processId)).catch(() => undefined))
    if (!now || now.owner === earlier.owner) throw error
    return { summary: { processId, status: "FAILED", ...now.totals, seconds: 0 }, error }
  } finally {
    display.stop()
  }
}
