import { spawn } from "node:child_process"
import { once } from "node:events"
import { join } from "node:path"
import type { Bench } from "../bench.ts"
import { loadObjects } from "../ours.ts"
import { layCourse, race } from "../race.ts"
import { count, markdownTable, type Result, secondsOf, timesTable, withSpread } from "../report.ts"
import { events, generate } from "../workloads.ts"
import { raceOn } from "./against-peers.ts"

const roundTripMs = 20

const withDelay = async <A>({ url }: Bench, use: (url: string) => Promise<A>): Promise<A> => {
  const script = join(import.meta.dirname, "../delay-proxy.ts")
  const proxy = spawn(process.execPath, [script, url, `${roundTripMs}`], { stdio: ["pipe", "pipe", "inherit"] })
  try {
    return await use(String(await once(proxy.stdout, "data")).trim())
  } finally {
    proxy.stdin.end()
  }
}

export const delayed = async (bench: Bench): Promise<Result> => {
  const course = await layCourse(bench, events, bench.scaled(1_000_000))
  const times = await withDelay(bench, (url) =>
    raceOn(bench, course, ["copy", "merge", "unnest", "streams", "unstaged"], url),
  )
  return { tables: [timesTable(`${count(course.count)} rows, new keys, ${roundTripMs} ms away`, times)], targets: [] }
}

const settings = [
  [25_000, 2],
  [50_000, 2],
  [100_000, 1],
  [100_000, 2],
  [100_000, 4],
  [200_000, 2],
] as const

/** What the defaults are chosen from. */
export const batchSizes = async (bench: Bench): Promise<Result> => {
  const course = await layCourse(bench, events, bench.scaled(1_000_000))
  const rows = [...generate(events.row, course.count)]
  const nameOf = (setting: ReadonlyArray<number>, url: string): string =>
    `${setting.join(" × ")}${url === bench.url ? "" : ", delayed"}`
  return withDelay(bench, async (far) => {
    const urls = [bench.url, far]
    const contenders = settings.flatMap(([batchSize, concurrency]) =>
      urls.map((url) => ({
        name: nameOf([batchSize, concurrency], url),
        course,
        run: () => loadObjects(url, rows, { batchSize, concurrency }),
      })),
    )
    const times = await race(bench, contenders)
    const table = markdownTable(
      ["`batchSize`", "`concurrency`", "Seconds, on loopback", `Seconds, ${roundTripMs} ms away`],
      settings.map((each) => [
        ...each.map(count),
        ...urls.map((url) => withSpread(secondsOf(times, nameOf(each, url)))),
      ]),
    )
    return { tables: [table], targets: [] }
  })
}
