import type { Totals } from "@pgbarge/core"
import { describeReject } from "@pgbarge/core/internal"
import { inFlags } from "../failure.ts"
import { count, grouped, moment, sum } from "../output/figures.ts"
import { type Cell, table } from "../output/table.ts"
import { jsonText, oneLine, print, printPart } from "../output/terminal.ts"
import { storedFiles, storedRejects } from "../records.ts"
import type { Session } from "../session.ts"
import type { LoadView } from "./loads.ts"

const shownImports = 10
const shownRejects = 20

const printFacts = (load: LoadView): void => {
  const facts = {
    Load: load.processId,
    Table: load.table,
    Status: load.status,
    Cause: load.error && inFlags(load.error),
    Started: `${moment(load.startedAt)} UTC`,
    Updated: `${moment(load.updatedAt)} UTC`,
    Strategy: load.strategy && `${load.strategy}, ${load.storage ? `staged in ${load.storage}` : "unstaged"}`,
    Rows: load.read === null ? `${grouped(load.rejected)} rejected; another loader ran it` : sum(load as Totals),
    Files: `${grouped(load.files)} imported`,
  }
  for (const [name, fact] of Object.entries(facts)) if (fact) print(`${name.padEnd(10)}${oneLine(fact)}`)
}

/** The newest imported files, and all that are unfinished. */
const printFiles = async (session: Session, { processId, files }: LoadView): Promise<void> => {
  const hidden = Math.max(files - shownImports, 0)
  const rows: Cell[][] = []
  for await (const { sequence, status, rows: size, importedAt, error } of storedFiles(session, processId, hidden)) {
    rows.push([sequence, status, size, importedAt && moment(importedAt), error && inFlags(error)])
  }
  if (rows.length > 0) print(`\n${table(["FILE", "STATUS", "ROWS", "IMPORTED (UTC)", "CAUSE"], rows)}`)
  if (rows.length > 0 && hidden > 0) print(`… and ${count(hidden, "earlier file")}; --json lists all.`)
}

export const printLoad = async (session: Session, load: LoadView): Promise<void> => {
  printFacts(load)
  await printFiles(session, load)
  const rejects = await session.ask(session.store.rejects(load.processId, { after: 0, limit: shownRejects }))
  if (rejects.length === 0) return
  print(`\nRejects:\n${rejects.map((reject) => `  ${describeReject(reject)}`).join("\n")}`)
  if (load.rejected > rejects.length) print(`… and ${grouped(load.rejected - rejects.length)} more; --json lists all.`)
}

const printList = async (name: string, items: AsyncIterable<unknown>): Promise<void> => {
  let separator = ""
  await printPart(`,"${name}":[`)
  for await (const item of items) {
    await printPart(`${separator}${jsonText(item)}`)
    separator = ","
  }
  await printPart("]")
}

/** A piece at a time, as a load may have more rejects than fit in memory. */
export const printLoadJson = async (session: Session, load: LoadView): Promise<void> => {
  await printPart(jsonText(load).slice(0, -1))
  await printList("fileDetails", storedFiles(session, load.processId))
  await printList("rejects", storedRejects(session, load.processId))
  await printPart("}\n")
}
