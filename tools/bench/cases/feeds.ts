import { randomUUID } from "node:crypto"
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { queryOnce } from "../../servers/postgres.ts"
import type { Bench } from "../bench.ts"
import { benchFolder, csvFolderOf, csvOf, writeSmallCsv } from "../inputs.ts"
import { loading, node, probed, script } from "../ours.ts"
import { type Account, type Contender, layCourse, layTable, race, type Times } from "../race.ts"
import { count, type Result, timeRatio, timesTable } from "../report.ts"
import { events } from "../workloads.ts"
import { tenfold } from "./growth.ts"

const newFeed = (): Array<string> => ["--new-files", "--id", randomUUID()]

/** The last contender's time is held against the first's. */
const slowdown = (title: string, times: Times, atMost: number): Result => {
  const [first, ...rest] = times.keys()
  const measured = timeRatio(times, rest.at(-1)!, first!)
  return {
    tables: [timesTable(title, times)],
    targets: [{ name: `${title}: time against ${first}`, measured, unit: "×", atMost }],
  }
}

export const manyFiles = async (bench: Bench): Promise<Result> => {
  const files = bench.scaled(2000)
  const course = await layCourse(bench, events, files * 100)
  const [one, folder] = [await csvOf(events, course.count), await csvFolderOf(events, files, 100)]
  const times = await race(bench, [
    { name: "one file of the same rows", course, run: () => node(...loading(bench.url, one)) },
    { name: "`pgbarge load`", course, run: () => node(...loading(bench.url, folder)) },
    { name: "`pgbarge load --new-files`", course, run: () => node(...loading(bench.url, folder, newFeed())) },
  ])
  return slowdown(`A feed of ${count(files)} files of 100 rows`, times, 4)
}

export const oneNewFile = async (bench: Bench): Promise<Result> => {
  const files = bench.scaled(100_000)
  const course = await layCourse(bench, events, files + 1)
  const folder = await csvFolderOf(events, files, 1)
  const args = loading(bench.url, folder, newFeed())
  const arrivals = join(folder, "new")
  const before = async (): Promise<void> => {
    await queryOnce(bench.url, `DELETE FROM target WHERE id > ${files}`)
    rmSync(arrivals, { recursive: true, force: true })
    mkdirSync(arrivals)
    writeSmallCsv(join(arrivals, `${randomUUID()}.csv`), events, files + 1, files + 1)
  }
  await layTable(bench.url, events)
  if (bench.rounds > 0) await node(...args)
  const list = "for (const name of fs.readdirSync(process.argv[1])) fs.statSync(process.argv[1] + '/' + name)"
  const times = await race(bench, [
    { name: "listing them, with their sizes and times", run: () => node("-e", list, folder) },
    { name: "`pgbarge load --new-files`", course, before, run: () => node(...args) },
  ])
  return slowdown(`${count(files)} files loaded and one new`, times, 2)
}

/** A file arrives every twentieth round. */
export const following = async (bench: Bench): Promise<Result> => {
  const make = async (files: number): Promise<Contender> => {
    const from = await csvFolderOf(events, files, 10)
    const run = async (): Promise<Account> => {
      const to = realpathSync(mkdtempSync(join(benchFolder, "followed-")))
      const arrivals = `${pathToFileURL(script("arrivals.mjs"))}?${new URLSearchParams({ from, to, rounds: `${files * 20}` })}`
      const args = loading(bench.url, to, [...newFeed(), "--follow", "--interval", "0.001"])
      return probed("--import", arrivals, ...args).finally(() => rmSync(to, { recursive: true }))
    }
    return { name: `${count(files * 20)} rounds`, course: await layCourse(bench, events, files * 10), once: true, run }
  }
  const { tables, memory } = await tenfold(
    bench,
    "`pgbarge load --follow`",
    "`--follow`, 10× the rounds",
    bench.scaled(50),
    make,
  )
  return { tables, targets: [memory] }
}
