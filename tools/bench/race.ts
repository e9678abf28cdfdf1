import { readFileSync, writeFileSync } from "node:fs"
import { cpus } from "node:os"
import { queryOnce } from "../servers/postgres.ts"
import type { Bench } from "./bench.ts"
import { csvOf, madeOnce } from "./inputs.ts"
import { copyCommand, psql } from "./peers/programs.ts"
import { type ProcessorTime, processorTimeOf } from "./processor-time.ts"
import { definitionsOf, type Workload } from "./workloads.ts"

/** The table `target` before a turn and after it. */
export interface Course {
  readonly workload: Workload
  readonly count: number
  readonly fingerprint: string
  /** A CSV file of the rows that it has at the start. */
  readonly startsAs?: string
}

/** What probe.mjs finds. */
export interface Footprint {
  readonly peakMegabytes: number
  /** The heap and the buffers that are still in use at the end. */
  readonly liveMegabytes: number
  readonly longestWaitMs: number
  /** The same in processor time, which leaves out waiting for a core. */
  readonly longestWorkMs: number
}

/** What a contender's process says of itself. */
export interface Account {
  readonly footprint?: Footprint
  /** Spent on making its input. */
  readonly untimed?: { readonly seconds: number; readonly client: number }
}

export interface Contender {
  readonly name: string
  /** Absent for what loads nothing. */
  readonly course?: Course
  /** Takes one turn, however many rounds there are: it is slow, and its figure is far from any other or steady. */
  readonly once?: boolean
  /** Makes the table ready, in place of the course's start. */
  before?(): Promise<unknown>
  /** Connects, loads and disconnects. */
  run(): Promise<Account | string> | Promise<void>
}

export interface Turn extends ProcessorTime, Pick<Account, "footprint"> {
  readonly seconds: number
  readonly walMegabytes: number
}

/** A turn for each round, by contender. */
export type Times = ReadonlyMap<string, ReadonlyArray<Turn>>

const ask = async (url: string, value: string): Promise<string> =>
  (await queryOnce(url, `SELECT (${value})::text AS answer`))[0]!.answer

/** Columns are cast, since a table that the contender has made may have narrower types. */
const fingerprintOf = (url: string, { columns }: Workload): Promise<string> => {
  const row = `ROW(${Object.entries(columns).map(([name, type]) => `${name}::${type}`)})`
  return ask(url, `SELECT count(*) || ' rows, hash ' || coalesce(sum(hash_record_extended(${row}, 0)), 0) FROM target`)
}

const newTable = (workload: Workload): string =>
  `DROP TABLE IF EXISTS target; CREATE TABLE target (${definitionsOf(workload)})`

export const layTable = async (url: string, workload: Workload, csv?: string): Promise<void> => {
  const indexes = (workload.indexed ?? []).map((column) => `CREATE INDEX ON target (${column})`)
  const rows = csv ? [copyCommand("target", csv)] : []
  await psql(url, newTable(workload), ...rows, "ALTER TABLE target ADD PRIMARY KEY (id)", ...indexes)
  if (csv) await queryOnce(url, "VACUUM ANALYZE target")
}

/** The table must end as it does when psql loads the expected rows. */
export const layCourse = async ({ url }: Bench, workload: Workload, count: number): Promise<Course> => {
  const kept = await madeOnce(`${workload.name}-${count}.fingerprint`, async (path) => {
    const { name, stored } = workload
    const expected = await csvOf(stored ? { ...workload, name: `${name}-stored`, row: stored } : workload, count)
    await psql(url, newTable(workload), copyCommand("target", expected))
    writeFileSync(path, await fingerprintOf(url, workload))
  })
  return { workload, count, fingerprint: readFileSync(kept, "utf8") }
}

const takeTurn = async (url: string, { name, course, before, run }: Contender): Promise<Turn> => {
  if (before) await before()
  else if (course) await layTable(url, course.workload, course.startsAs)
  if (before || course) {
    await queryOnce(url, "CHECKPOINT")
    globalThis.gc?.()
  }
  const walStart = await ask(url, "pg_current_wal_insert_lsn()")
  let account: Account = {}
  const startedAt = performance.now()
  const used = await processorTimeOf(async () => {
    const said = await run()
    if (typeof said === "object") account = said
  })
  const seconds = (performance.now() - startedAt) / 1000
  const walMegabytes = Number(await ask(url, `pg_current_wal_insert_lsn() - '${walStart}'`)) / 1e6
  const found = course && (await fingerprintOf(url, course.workload))
  if (found !== course?.fingerprint) throw new Error(`${name} left ${found}, not ${course?.fingerprint}`)
  const { untimed = { seconds: 0, client: 0 }, ...rest } = account
  return {
    ...rest,
    seconds: seconds - untimed.seconds,
    client: used.client - untimed.client,
    servers: used.servers,
    idle: Math.max(0, used.idle - (untimed.seconds * cpus().length - untimed.client)),
    walMegabytes,
  }
}

/** Contenders take turns, and each round starts one further down the list. */
export const race = async (
  { url, rounds }: Pick<Bench, "url" | "rounds">,
  contenders: ReadonlyArray<Contender>,
): Promise<Times> => {
  const times = new Map(contenders.map(({ name }) => [name, [] as Array<Turn>]))
  for (let round = 0; round < rounds; round++) {
    for (const place of contenders.keys()) {
      const contender = contenders[(place + round) % contenders.length]!
      if (contender.once && round > 0) continue
      const turn = await takeTurn(url, contender)
      times.get(contender.name)!.push(turn)
      console.error(`  round ${round + 1}: ${contender.name}: ${turn.seconds.toFixed(2)} s`)
    }
  }
  return times
}
