import type { Summary } from "@pgbarge/core"
import { exitCodeOf, explain, reasonOf } from "../failure.ts"
import { count, duration, effects, sum } from "../output/figures.ts"
import { print, printJson, tell, tellError } from "../output/terminal.ts"
import type { LoadFlags } from "../usage/flags.ts"
import { commandLine, withId } from "./next-command.ts"
import type { LoadRequest } from "./request.ts"

export interface Outcome {
  readonly summary: Summary
  readonly error?: unknown
}

const summaryLine = (summary: Summary, dryRun: boolean | undefined): string => {
  const { processId, status, files, seconds } = summary
  const parts = dryRun
    ? ["Dry run, nothing changed:", sum(summary), `(${duration(seconds)})`]
    : [`Load ${processId} ${status}:`, sum(summary), `(${count(files, "batch", "batches")}, ${duration(seconds)})`]
  // A terminal would wrap it in the middle of a number.
  return parts.join(parts.join(" ").length > process.stdout.columns ? "\n  " : " ")
}

export const printOutcome = (
  { summary, error }: Outcome,
  flags: Pick<LoadFlags, "json" | "dryRun" | "deleteWhen">,
): void => {
  const message = error === undefined ? undefined : explain(error)
  if (message !== undefined) tellError(message)
  const seconds = Math.round(summary.seconds * 1000) / 1000
  if (flags.json)
    printJson({ ...summary, deleted: summary.deleted ?? 0, seconds, dryRun: flags.dryRun, error: message })
  else {
    print(summaryLine(summary, flags.dryRun))
    const line = effects(summary, flags.deleteWhen !== undefined)
    if (line) print(`${flags.dryRun ? "The table would have" : "The table had"} ${line}.`)
  }
}

const lastSteps: Readonly<Record<string, string>> = {
  TooManyRejects: "run this with a larger --max-errors",
  Ambiguous: "run this with the flag that settles it",
  Header: "run this with the flag that settles it",
}

const tellHowToGoOn = ({ args, flags, names }: LoadRequest, { summary, error }: Outcome): void => {
  const { line, lostPassword, lostUrlSecrets } = commandLine(
    flags.id === undefined ? withId(args, summary.processId) : args,
  )
  const steps = [
    names.includes("-") && "send the same standard input from its start",
    lostPassword && "put the password in PGPASSWORD",
    lostUrlSecrets && "put the credentials and the query back in the URL",
    lastSteps[reasonOf(error) ?? ""] ??
      (explain(error).includes("--max-deletes") ? "run this with a larger --max-deletes" : "run"),
  ].filter(Boolean)
  tell(`To go on, ${[steps.slice(0, -1).join(", "), steps.at(-1)].filter(Boolean).join(" and ")}:`)
  tell(`  ${line}`)
  if (["TooManyRejects", "Unreadable"].includes(reasonOf(error) ?? ""))
    tell("A mended file is a new load, with another id.")
  if (summary.waiting)
    tell(
      `The table is as it was. To free the waiting rows instead:\n  ${commandLine(["clean", summary.processId]).line}`,
    )
}

/** Tells how a load that began has ended. Returns the exit code. */
export const report = (request: LoadRequest, outcome: Outcome): number => {
  const { summary, error } = outcome
  const { dryRun } = request.flags
  printOutcome(outcome, request.flags)
  if (error === undefined) return 0
  const canGoOn =
    !dryRun && summary.status !== "COMPLETED" && !["WrongLoad", "TakenOver"].includes(reasonOf(error) ?? "")
  if (canGoOn) tellHowToGoOn(request, outcome)
  return canGoOn ? 1 : exitCodeOf(error)
}
