import { rmSync } from "node:fs"
import { queryOnce } from "../servers/postgres.ts"
import type { Bench } from "./bench.ts"
import { psqlCopy } from "./peers/programs.ts"
import { type ProcessorTime, processorTimeOf } from "./processor-time.ts"
import { createTableSql, type Workload } from "./workloads.ts"

/** What a contender is to load into the table `target`, and what that must then hold. */
export interface Course {
  readonly workload: Workload
  readonly count: number
  readonly fingerprint: string
  /** A table whose rows the target has at the start. */
  readonly startsAs?: string
}

export interface Contender {
  readonly name: string
  /** Absent for what loads nothing. */
  readonly course?: Course
  /** Connects, loads and disconnects. */
  run(): Promise<unknown>
}

export interface Turn extends ProcessorTime {
  readonly seconds: number
}

/** A turn for each round, by contender. */
export type Times = ReadonlyMap<string, ReadonlyArray<Turn>>

const fingerprintOf = async (url: string, table: string): Promise<string> => {
  const sql = `SELECT count(*) || ' rows, hash ' || sum(hash_record_extended(t, 0)) AS text FROM ${table} t`
  return (await queryOnce(url, sql))[0]!.text
}

export const emptyTarget = async (url: string, workload: Workload): Promise<void> => {
  await queryOnce(url, `DROP TABLE IF EXISTS target; ${createTableSql(workload, "target")}`)
}

/** Has psql load what the table must hold in the end, and leaves that in `target`. */
export const layCourse = async (bench: Bench, workload: Workload, count: number): Promise<Course> => {
  const expected = await bench.writeCsv(workload, count, workload.stored)
  await emptyTarget(bench.url, workload)
  await psqlCopy(bench.url, expected)
  rmSync(expected)
  return { workload, count, fingerprint: await fingerprintOf(bench.url, "target") }
}

const takeTurn = async (url: string, { name, course, run }: Contender): Promise<Turn> => {
  if (course) {
    await emptyTarget(url, course.workload)
    if (course.startsAs) {
      await queryOnce(url, `INSERT INTO target SELECT * FROM ${course.startsAs}`)
      await queryOnce(url, "VACUUM ANALYZE target")
    }
    await queryOnce(url, "CHECKPOINT")
    globalThis.gc?.()
  }
  const startedAt = performance.now()
  const used = await processorTimeOf(run)
  const seconds = (performance.now() - startedAt) / 1000
  const found = course && (await fingerprintOf(url, "target"))
  if (found !== course?.fingerprint) throw new Error(`${name} left ${found}, not ${course?.fingerprint}`)
  return { seconds, ...used }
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
      const turn = await takeTurn(url, contender)
      times.get(contender.name)!.push(turn)
      console.error(`  round ${round + 1}: ${contender.name}: ${turn.seconds.toFixed(2)} s`)
    }
  }
  return times
}
