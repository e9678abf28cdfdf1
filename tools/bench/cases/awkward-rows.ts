import type { Bench } from "../bench.ts"
import { loadObjects } from "../ours.ts"
import { type Contender, layCourse, race } from "../race.ts"
import { count, type Result, timeRatio, timesTable } from "../report.ts"
import {
  checkedEvents,
  events,
  generate,
  sparseEvents,
  sparseEventsWithDefaults,
  type Workload,
  withBadAmounts,
} from "../workloads.ts"

type Variant = readonly [name: string, workload: Workload, atMost?: number]

/** pgbarge against itself. The first variant is the easy one. */
const slowdowns =
  (title: string, variants: ReadonlyArray<Variant>) =>
  async (bench: Bench): Promise<Result> => {
    const size = bench.scaled(1_000_000)
    const contenders: Array<Contender> = []
    for (const [name, workload] of variants) {
      const rows = [...generate(workload.row, size)]
      const options = { maxErrorRecords: Number.POSITIVE_INFINITY, log: (): void => {} }
      const course = await layCourse(bench, workload, size)
      contenders.push({ name, course, run: () => loadObjects(bench.url, rows, options) })
    }
    const times = await race(bench, contenders)
    const [[easy], ...rest] = variants as [Variant, ...Array<Variant>]
    return {
      tables: [timesTable(`${count(size)} rows, ${title}`, times)],
      targets: rest.map(([name, , atMost]) => ({
        name: `${name}: time against ${easy.toLowerCase()}`,
        measured: timeRatio(times, name, easy),
        unit: "×",
        atMost: atMost!,
      })),
    }
  }

export const badRows = slowdowns("some bad", [
  ["Clean rows", checkedEvents],
  ["One row in 1,000 of a wrong type", withBadAmounts("n/a"), 2],
  ["One row in 1,000 failing a CHECK", withBadAmounts(-1), 5],
])

export const missingKeys = slowdowns("some keys missing", [
  ["Uniform rows", events],
  ["Keys missing", sparseEvents, 3],
  ["Keys missing, columns with defaults", sparseEventsWithDefaults, 3],
])
