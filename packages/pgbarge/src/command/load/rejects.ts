import { fstatSync, type Stats } from "node:fs"
import { access, constants, stat } from "node:fs/promises"
import { dirname, isAbsolute, relative, sep } from "node:path"
import { LoadError, type Reject } from "@pgbarge/core"
import { isHidden, openRejectsFile } from "@pgbarge/formats"
import { explain, UsageError } from "../failure.ts"
import { count } from "../output/figures.ts"
import { tell, tellError } from "../output/terminal.ts"
import { storedRejects } from "../records.ts"
import type { Session } from "../session.ts"
import type { Outcome } from "./outcome.ts"

type Rejects = Iterable<Reject> | AsyncIterable<Reject>

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined)

/** Writes nothing. */
export const checkRejectsPath = async (path: string, inputs: ReadonlyArray<string> = []): Promise<void> => {
  const refuse = (why: string): UsageError => new UsageError(`--rejects ${path} ${why}. Give it another path.`)
  if (path === "-" || path.startsWith("s3://")) throw refuse("must be a local file")
  const existing = await statOf(path)
  if (existing?.isDirectory() || path.endsWith("/")) throw refuse("is a folder")
  for (const name of existing?.isFile() ? inputs : []) {
    const input = name === "-" ? fstatSync(0) : await statOf(name)
    if (input?.ino === existing!.ino && input.dev === existing!.dev)
      throw refuse("is one of the inputs, and would be overwritten")
  }
  for (const name of inputs) {
    const inner = relative(name, path)
    const isInside = !inner.startsWith(`..${sep}`) && !isAbsolute(inner) && !isHidden(inner)
    if (isInside && (await statOf(name))?.isDirectory())
      throw refuse(`is in the folder ${name}, and would become an input`)
  }
  if (!existing && !(await statOf(dirname(path)))?.isDirectory()) throw refuse("is in a folder that doesn't exist")
  await access(existing ? path : dirname(path), constants.W_OK).catch(() => Promise.reject(refuse("isn't writable")))
}

const writeAll = async (path: string, columns: ReadonlyArray<string>, ...groups: Array<Rejects>): Promise<void> => {
  const file = await openRejectsFile(path, { columns })
  let written = 0
  try {
    for (const rejects of groups) {
      for await (const reject of rejects) {
        await file.write(reject)
        written++
      }
    }
  } finally {
    await file.close()
  }
  if (written > 0) tell(`Wrote ${count(written, "reject")} to ${path}.`)
}

/** Writes the whole load's rejects, and last the row that went over the budget, which no commit holds. */
export const withRejectsSaved = async (
  session: Session,
  outcome: Outcome,
  path: string | undefined,
  columns: ReadonlyArray<string>,
): Promise<Outcome> => {
  if (path === undefined) return outcome
  const { summary, error } = outcome
  const offender = error instanceof LoadError && error.reject ? [error.reject] : []
  try {
    await writeAll(path, columns, storedRejects(session, summary.processId), offender)
    return outcome
  } catch (cause) {
    const message = `${path} doesn't hold all rejects: ${explain(cause)} They are still in the database, and running again with --id ${summary.processId} writes them.`
    if (error === undefined) return { summary, error: new Error(message) }
    tellError(message)
    return outcome
  }
}
