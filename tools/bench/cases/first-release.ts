import { join } from "node:path"
import { inRelease1 } from "../../../test/compatibility/release-1.ts"
import { root } from "../../workspace.ts"
import type { Bench } from "../bench.ts"
import { csvOf } from "../inputs.ts"
import { loading, loadObjectsAfresh, node } from "../ours.ts"
import { type Account, type Course, layCourse, race } from "../race.ts"
import { count, type Result, speedTarget, type Target, timesTable } from "../report.ts"
import { changedEvents, events } from "../workloads.ts"

/** Figures of different days can't be compared, so the first release runs beside today's code, each in a fresh process. */
export const firstRelease = async (bench: Bench): Promise<Result> => {
  const { default: build } = await import(join(root, "test/compatibility/global-setup.ts"))
  build()
  const { url } = bench
  const size = bench.scaled(1_000_000)
  const csv = await csvOf(events, size)
  const fresh = await layCourse(bench, events, size)
  const changed = { ...(await layCourse(bench, changedEvents, size)), startsAs: csv }
  const jobs: ReadonlyArray<[string, Course, (checkout: string) => Promise<Account | string>]> = [
    ["CSV", fresh, (checkout) => node(...loading(url, csv, [], checkout))],
    ["Objects, new keys", fresh, (checkout) => loadObjectsAfresh(url, events, size, checkout)],
    ["Objects, every row an update", changed, (checkout) => loadObjectsAfresh(url, changedEvents, size, checkout)],
  ]
  const [tables, targets]: [Array<string>, Array<Target>] = [[], []]
  for (const [job, course, load] of jobs) {
    const times = await race(bench, [
      { name: "the first release", course, run: () => load(inRelease1()) },
      { name: "today's code", course, run: () => load(root) },
    ])
    tables.push(timesTable(`${job}, ${count(size)} rows`, times))
    targets.push(speedTarget(times, job, "today's code", "the first release", 1))
  }
  return { tables, targets }
}
