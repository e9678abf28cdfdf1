import { LoadError } from "@pgbarge/core"
import { openRejectsFile, type RejectsFile } from "@pgbarge/formats"
import { exitCodeOf, explainLoad, failedLoad } from "../failure.ts"
import { count } from "../output/figures.ts"
import { printJson, tell, tellError } from "../output/terminal.ts"
import { type Session, withSession } from "../session.ts"
import { unlessStopped } from "../signals.ts"
import { type Outcome, report } from "./outcome.ts"
import { type Plan, planLoad } from "./plan.ts"
import { withRejectsSaved } from "./rejects.ts"
import type { LoadRequest } from "./request.ts"
import { transfer } from "./transfer.ts"

const columnNames = (plan: Plan): string[] => plan.destination.columns.map(({ name }) => name)

/** Goes on past every reject, and fails afterwards if the real load would have. */
const rehearse = async (session: Session, request: LoadRequest, plan: Plan): Promise<Outcome> => {
  const { rejects: path, maxErrors = 0 } = request.flags
  let file: Promise<RejectsFile> | undefined
  const rejectsFile = (): Promise<RejectsFile> => (file ??= openRejectsFile(path!, { columns: columnNames(plan) }))
  const outcome = await transfer(session, request, plan, {
    maxErrorRecords: Number.POSITIVE_INFINITY,
    onReject: path === undefined ? undefined : async (reject) => (await rejectsFile()).write(reject),
  })
  if (path !== undefined) await (await rejectsFile()).close()
  const { summary } = outcome
  if (outcome.error !== undefined || summary.rejected <= maxErrors) return outcome
  const message = `The load would fail: ${count(summary.rejected, "row")} would be rejected, and --max-errors is ${maxErrors}.`
  return { summary: { ...summary, status: "FAILED" }, error: new LoadError({ reason: "TooManyRejects", message }) }
}

const carryOut = async (session: Session, request: LoadRequest, plan: Plan): Promise<Outcome> => {
  const { earlier, fingerprint: inputFingerprint } = plan
  if (earlier?.status === "COMPLETED") {
    tell(`Load ${earlier.processId} was complete already, so nothing was loaded now.`)
    return { summary: { processId: earlier.processId, status: "COMPLETED", ...earlier.totals, seconds: 0 } }
  }
  // The run has a flag that the load stopped to ask for. From now on, that is part of the load.
  if (earlier && earlier.settings.inputFingerprint !== inputFingerprint) {
    await session.ask(session.store.open({ ...earlier, settings: { ...earlier.settings, inputFingerprint } }))
  }
  return transfer(session, request, plan, { inputFingerprint })
}

export const load = async (request: LoadRequest): Promise<number> => {
  const { flags, signal } = request
  try {
    const outcome = await withSession(flags, async (session) => {
      const plan = await unlessStopped(planLoad(session, request), signal)
      if (flags.dryRun) return rehearse(session, request, plan)
      return withRejectsSaved(session, await carryOut(session, request, plan), flags.rejects, columnNames(plan))
    })
    return report(request, outcome)
  } catch (error) {
    const message = explainLoad(error)
    tellError(message)
    if (flags.json) printJson(failedLoad(message, flags.id))
    return exitCodeOf(error)
  }
}
