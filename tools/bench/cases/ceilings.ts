import type { Bench } from "../bench.ts"
import { csvOf, jsonLinesOf, parquetOf } from "../inputs.ts"
import { loading, loadObjectsAfresh, node } from "../ours.ts"
import { type Contender, layCourse, race } from "../race.ts"
import { count, markdownTable, median, type Result, secondsOf, withSpread } from "../report.ts"
import { startSink } from "../sink.ts"
import { events } from "../workloads.ts"

/** How fast the client is when the server costs nothing, start-up included. */
export const ceilings = async (bench: Bench): Promise<Result> => {
  const size = bench.scaled(1_000_000)
  const course = await layCourse(bench, events, 0)
  using sink = await startSink(bench.url)
  const dropping = (name: string, load: Contender["run"]): Contender => ({
    name,
    course,
    run: async () => {
      const before = sink.rows
      const account = await load()
      if (sink.rows - before !== size) throw new Error(`${name} sent ${sink.rows - before} rows, not ${size}`)
      return account ?? {}
    },
  })
  const contenders = [dropping("Objects", () => loadObjectsAfresh(sink.url, events, size))]
  for (const [name, fileOf] of Object.entries({ CSV: csvOf, "JSON Lines": jsonLinesOf, Parquet: parquetOf })) {
    const file = await fileOf(events, size)
    contenders.push(dropping(name, () => node(...loading(sink.url, file))))
  }
  const times = await race(bench, contenders)
  const table = markdownTable(
    [`${count(size)} rows into a sink that drops them`, "Seconds", "Rows a second"],
    contenders.map(({ name }) => {
      const seconds = secondsOf(times, name)
      return [name, withSpread(seconds), count(Math.round(size / median(seconds) / 1000) * 1000)]
    }),
  )
  return { tables: [table], targets: [] }
}
