import { type MigrationOptions, type MigrationProgress, runMigration, type TableReport } from "@pgbarge/migrate"
import { inFlags, UsageError } from "./failure.ts"
import { count, duration } from "./output/figures.ts"
import { showProgress } from "./output/progress.ts"
import { table } from "./output/table.ts"
import { oneLine, print, printJson, tell, tellError } from "./output/terminal.ts"
import { withSession } from "./session.ts"
import { stoppable } from "./signals.ts"
import type { ConnectionFlags } from "./usage/flags.ts"

export interface MigrateFlags
  extends ConnectionFlags,
    Partial<Omit<MigrationOptions, "lockTimeoutMs" | "onProgress" | "signal">> {
  readonly lockTimeout?: number
}

const optionsOf = (flags: MigrateFlags): MigrationOptions => {
  const { tables, threshold, conflictMode, routingColumn, dryRun, setup, restore, lockTimeout } = flags
  if (tables === undefined) throw new UsageError("Name the main tables with --tables SCHEMA.TABLE.")
  if (threshold === undefined && !setup && !restore) throw new UsageError("Give --threshold N, --setup or --restore.")
  if (threshold !== undefined && restore) throw new UsageError("Give either --threshold or --restore, not both.")
  return { tables, threshold, conflictMode, routingColumn, dryRun, setup, restore, lockTimeoutMs: lockTimeout }
}

const printTable = ({ table: name, created, groups }: TableReport, flags: MigrateFlags, seconds: number): void => {
  for (const object of created) print(`${flags.dryRun ? "Would create" : "Created"} ${object}`)
  if (flags.threshold === undefined && !flags.restore) {
    if (created.length === 0) print(`${name} is set up already.`)
    return
  }
  if (flags.dryRun && groups.length > 0) {
    const rows = groups.map(({ group, action, rows }) => [group, action, rows])
    print(table(["GROUP", "ACTION", "ROWS"], rows))
  }
  const moved = groups.filter(({ status }) => status !== "failed")
  const total = (field: "rows" | "conflicts"): number => moved.reduce((sum, group) => sum + group[field], 0)
  const figures = [
    `${flags.dryRun ? "would move" : "moved"} ${count(total("rows"), "row")} of ${count(moved.length, "group")}${flags.restore ? " back" : ""}`,
    total("conflicts") > 0 && `${count(total("conflicts"), "key")} in both tables`,
    moved.length < groups.length && `${count(groups.length - moved.length, "group")} failed`,
  ]
  print(`${name}: ${figures.filter(Boolean).join(", ")}${flags.tables!.length > 1 ? "" : ` (${duration(seconds)})`}`)
}

export const migrate = async (flags: MigrateFlags): Promise<number> => {
  const options = optionsOf(flags)
  let now: MigrationProgress | undefined
  const display = showProgress(() => ({
    rows: now?.rowsDone ?? 0,
    fraction: now?.rowsTotal ? Math.min(1, now.rowsDone / now.rowsTotal) : undefined,
    retrying: now?.retrying,
    step: now && `${now.table}: ${now.phase === "moving" ? `${now.groupsDone}/${now.groupsTotal} groups` : now.phase}`,
  }))
  const onProgress = (progress: MigrationProgress): void => {
    now = progress
    display.tick()
  }
  const report = await withSession(flags, (session) =>
    stoppable((signal) => session.run(runMigration({ ...options, onProgress, signal }))),
  ).finally(display.stop)

  for (const each of report.tables) {
    for (const warning of each.warnings) tell(inFlags(warning))
    for (const { group, error } of each.groups) {
      if (error) tellError(oneLine(`Group ${group} of ${each.table} is as it was: ${inFlags(error)}`))
    }
    if (!flags.json) printTable(each, flags, report.seconds)
  }
  if (flags.json) printJson(report)
  return report.status === "COMPLETED" ? 0 : 1
}
