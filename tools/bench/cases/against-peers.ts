import * as s3 from "@pgbarge/s3"
import { ensureInstalled } from "../../servers/system-packages.ts"
import type { Bench } from "../bench.ts"
import { csvOf } from "../inputs.ts"
import { loading, loadObjects, loadObjectsAfresh, node } from "../ours.ts"
import { goDesign } from "../peers/go-design.ts"
import { copyStreams, unnestUpserts } from "../peers/node-pg.ts"
import { pgloader, psqlCopy, psqlMerge } from "../peers/programs.ts"
import { copyReadyBinary, dumpBinary } from "../peers/ready-binary.ts"
import { type Contender, type Course, layCourse, layTable, race } from "../race.ts"
import { count, type Result, speedTarget, timeRatio, timesTable } from "../report.ts"
import { articles, changedEvents, embeddings, events, generate, type Workload } from "../workloads.ts"

export const names = {
  copy: "`psql \\copy`",
  merge: "psql with a merge",
  unnest: "`pg`, `unnest` upserts",
  streams: "pg-copy-streams",
  pgloader: "pgloader",
  go: "the Go SDK's design",
  ceiling: "the ceiling: ready binary, two connections",
  unstaged: "pgbarge, no bucket",
  fresh: "pgbarge, no bucket, in a fresh process",
  staged: "pgbarge, `copy` staged in S3",
  external: "pgbarge, `file_fdw`",
  command: "`pgbarge load`, no bucket",
} as const

type Entry = keyof typeof names

interface Heat {
  /** Follows the count of rows. */
  readonly title: string
  readonly workload: Workload
  readonly rows: number
  /** What the table holds at the start. */
  readonly over?: Workload
  readonly entries: ReadonlyArray<Entry>
  readonly targets?: ReadonlyArray<readonly [job: string, ours: Entry, peer: Entry, atLeast: number]>
  /** Our entries in the chart, each against the first. "Warm" marks those that run in this process. */
  readonly charted?: Readonly<Partial<Record<Entry, string>>>
}

const heavy: ReadonlyArray<Entry> = ["pgloader", "go", "staged", "external"]

/** Contenders reach the database at `url`. Programs get a ready CSV file, and libraries ready objects. */
export const heat =
  ({ title, workload, over, targets = [], charted = {}, ...rest }: Heat) =>
  async (bench: Bench, url: string = bench.url): Promise<Result> => {
    const size = bench.scaled(rest.rows)
    const entries = rest.entries.filter((entry) => !(bench.isQuick && heavy.includes(entry)))
    const has = (entry: Entry): boolean => entries.includes(entry)
    const course: Course = {
      ...(await layCourse(bench, workload, size)),
      ...(over && { startsAs: await csvOf(over, size) }),
    }
    const csv = await csvOf(workload, size)
    const rows = has("unstaged") ? [...generate(workload.row, size)] : []
    if (has("pgloader")) ensureInstalled(["/usr/bin/pgloader"], ["pgloader"])
    if (has("ceiling")) await layTable(url, workload, csv)
    const binary = has("ceiling") ? await dumpBinary(url, size, 100_000) : []
    const bucket = has("staged") ? await bench.bucket() : undefined
    const storage = bucket && s3.layer(bucket)
    const runs: Record<Entry, Contender["run"]> = {
      copy: () => psqlCopy(url, csv),
      merge: () => psqlMerge(url, csv, workload),
      unnest: () => unnestUpserts(url, rows, workload, workload === articles || workload === embeddings ? 500 : 10_000),
      streams: () => copyStreams(url, rows, workload),
      pgloader: () => pgloader(url, csv),
      go: () => goDesign(url, bucket!, rows, workload),
      ceiling: () => copyReadyBinary(url, binary),
      unstaged: () => loadObjects(url, rows),
      fresh: () => loadObjectsAfresh(url, workload, size),
      staged: () => loadObjects(url, rows, { storage }),
      external: () => loadObjects(url, rows, { storage, strategy: "file_fdw" }),
      command: () => node(...loading(url, csv)),
    }
    const slow: ReadonlyArray<Entry> = ["pgloader", "unnest"]
    const times = await race(
      bench,
      entries.map((entry) => ({ name: names[entry], course, once: slow.includes(entry), run: runs[entry] })),
    )
    await bench.stopBucket()
    const first = names[entries[0]!]
    return {
      tables: [timesTable(`${count(size)} rows${title}`, times)],
      targets: targets
        .filter(([, ours, peer]) => has(ours) && has(peer))
        .map(([job, ours, peer, atLeast]) => speedTarget(times, job, names[ours], names[peer], atLeast)),
      bars: entries.flatMap((entry) =>
        charted[entry] ? [{ job: charted[entry], peer: first, speed: timeRatio(times, first, names[entry]) }] : [],
      ),
    }
  }

export const newKeys = heat({
  title: ", new keys",
  workload: events,
  rows: 1_000_000,
  entries: ["copy", "merge", "unnest", "streams", "go", "ceiling", "unstaged", "fresh", "staged", "external"],
  targets: [
    ["New keys, no bucket", "unstaged", "copy", 2],
    ["Objects, in a fresh process", "fresh", "copy", 1.5],
    ["New keys, `copy` staged in S3", "staged", "copy", 0.9],
    ["New keys, `file_fdw`", "external", "go", 2.2],
  ],
  charted: { fresh: "Objects", staged: "Objects, staged in S3 (warm)", external: "Objects through `file_fdw` (warm)" },
})

export const existingKeys = heat({
  title: ", every key there",
  workload: changedEvents,
  rows: 1_000_000,
  over: events,
  entries: ["merge", "unnest", "unstaged"],
  targets: [["Every key there, no bucket", "unstaged", "merge", 1.6]],
  charted: { unstaged: "Objects, every row an update (warm)" },
})

export const csvFile = heat({
  title: " in a CSV file",
  workload: events,
  rows: 2_000_000,
  entries: ["copy", "pgloader", "command"],
  targets: [
    ["The command on a CSV file", "command", "copy", 1.1],
    ["The command on a CSV file", "command", "pgloader", 15],
  ],
  charted: { command: "CSV" },
})

const everyWay = ["copy", "unnest", "streams", "unstaged", "staged", "command"] as const

export const wideText = heat({
  title: " of 1.9 kB of text",
  workload: articles,
  rows: 100_000,
  entries: everyWay,
  targets: [["Wide text from CSV", "command", "copy", 1.1]],
  charted: { command: "CSV of wide text", staged: "Objects of wide text, staged in S3 (warm)" },
})

export const vectors = heat({
  title: " of float4[768]",
  workload: embeddings,
  rows: 10_000,
  entries: everyWay,
  charted: { unstaged: "Objects with embeddings (warm)", command: "CSV of embeddings" },
})
