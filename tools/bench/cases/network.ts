import { spawn } from "node:child_process"
import { once } from "node:events"
import type { Bench } from "../bench.ts"
import { loadObjects, script } from "../ours.ts"
import { layCourse, race } from "../race.ts"
import { count, markdownTable, type Result, secondsOf, withSpread } from "../report.ts"
import { events, generate } from "../workloads.ts"
import { heat } from "./against-peers.ts"

const roundTripMs = 20

const withDelay = async <A>({ url }: Bench, use: (url: string) => Promise<A>): Promise<A> => {
  const proxy = spawn(process.execPath, [script("delay-proxy.ts"), url, `${roundTripMs}`], {
    stdio: ["pipe", "pipe", "inherit"],
  })
  try {
    return await use(String(await once(proxy.stdout, "data")).trim())
  } finally {
    proxy.stdin.end()
  }
}

const fromAfar = heat({
  title: `, new keys, ${roundTripMs} ms away`,
  workload: events,
  rows: 1_000_000,
  entries: ["copy", "merge", "unnest", "streams", "unstaged", "fresh"],
  targets: [[`Objects, in a fresh process, ${roundTripMs} ms away`, "fresh", "copy", 1.3]],
  charted: { fresh: `Objects, ${roundTripMs} ms away` },
})

export const delayed = (bench: Bench): Promise<Result> => withDelay(bench, (url) => fromAfar(bench, url))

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
