// Runs groups of cases, and keeps each group's latest result. Prints the tables of docs/performance.md from all that
// are kept, and draws their chart. Each turn's time goes to standard error.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { cpus, totalmem } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { queryOnce } from "../servers/postgres.ts"
import { root } from "../workspace.ts"
import { type Bench, startBench } from "./bench.ts"
import { csvFile, existingKeys, newKeys, vectors, wideText } from "./cases/against-peers.ts"
import { badRows, missingKeys } from "./cases/awkward-rows.ts"
import { ceilings } from "./cases/ceilings.ts"
import { following, manyFiles, oneNewFile } from "./cases/feeds.ts"
import { firstRelease } from "./cases/first-release.ts"
import { largerReplace, moreBatches, moreRows, oneRowGroup, startUp } from "./cases/growth.ts"
import { atomic, changeFeed, create, jsonLines, laterSnapshot, parquet, replace } from "./cases/jobs.ts"
import { migration } from "./cases/migration.ts"
import { batchSizes, delayed } from "./cases/network.ts"
import { drawChart } from "./chart.ts"
import { benchFolder } from "./inputs.ts"
import { type Result, targetsTable } from "./report.ts"

/** A group runs in every form, in the full one, or only when it is named. */
const groups: Record<string, readonly [run: (bench: Bench) => Promise<Result>, form: "quick" | "full" | "named"]> = {
  "new-keys": [newKeys, "quick"],
  "existing-keys": [existingKeys, "full"],
  "csv-file": [csvFile, "quick"],
  "json-lines": [jsonLines, "quick"],
  parquet: [parquet, "quick"],
  create: [create, "quick"],
  "wide-text": [wideText, "quick"],
  vectors: [vectors, "full"],
  delayed: [delayed, "full"],
  ceilings: [ceilings, "quick"],
  snapshot: [laterSnapshot, "quick"],
  changes: [changeFeed, "quick"],
  replace: [replace, "quick"],
  atomic: [atomic, "quick"],
  "many-files": [manyFiles, "quick"],
  "one-new-file": [oneNewFile, "full"],
  "bad-rows": [badRows, "full"],
  "missing-keys": [missingKeys, "full"],
  "more-rows": [moreRows, "full"],
  "more-batches": [moreBatches, "full"],
  "larger-replace": [largerReplace, "full"],
  "row-group": [oneRowGroup, "full"],
  follow: [following, "full"],
  "start-up": [startUp, "quick"],
  "batch-sizes": [batchSizes, "full"],
  migration: [migration, "full"],
  "first-release": [firstRelease, "named"],
}

const usage = `Usage: npm run bench -- [FLAG…] [GROUP…]
  --quick         the main groups for one round, without Ceph or pgloader
  --rounds N      default 5. With 0, it only installs the programs and makes the inputs
  --scale FACTOR  multiplies the counts of rows and files
  --report        runs nothing, and prints the results that are kept
Groups: ${Object.keys(groups).join(" ")}`

const { values, positionals } = parseArgs({
  options: {
    quick: { type: "boolean", default: false },
    rounds: { type: "string" },
    scale: { type: "string", default: "1" },
    report: { type: "boolean" },
    help: { type: "boolean" },
  },
  allowPositionals: true,
})
const isQuick = values.quick
const [rounds, scale] = [Number(values.rounds ?? (isQuick ? 1 : 5)), Number(values.scale)]
if (
  values.help ||
  !(Number.isInteger(rounds) && rounds >= 0 && scale > 0) ||
  positionals.some((name) => !Object.hasOwn(groups, name))
) {
  console.error(usage)
  process.exit(values.help ? 0 : 2)
}

// Quick and scaled runs are kept apart, so that they never reach the manual.
const variant = `${isQuick ? "-quick" : ""}${scale === 1 ? "" : `-scale-${scale}`}`
const resultsFile = join(benchFolder, `results${variant}.json`)
const chartFile = variant ? join(benchFolder, `speed${variant}.svg`) : join(root, "docs/speed.svg")
const kept: Record<string, Result & { readonly machine: string; readonly rounds: number }> = existsSync(resultsFile)
  ? JSON.parse(readFileSync(resultsFile, "utf8"))
  : {}

/** A group that fails loses its earlier result, and the others go on. */
const runGroups = async (names: ReadonlyArray<string>): Promise<void> => {
  mkdirSync(benchFolder, { recursive: true })
  const bench = await startBench({ rounds, scale, isQuick })
  try {
    const [server] = await queryOnce(bench.url, "SHOW server_version")
    const hardware = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`
    const machine = `${hardware}; Node ${process.versions.node}; PostgreSQL ${server!.server_version}`
    for (const name of names) {
      console.error(name)
      const startedAt = performance.now()
      try {
        const result = await groups[name]![0](bench)
        if (rounds > 0) kept[name] = { ...result, machine, rounds }
      } catch (error) {
        console.error(`${name} FAILED:`, error)
        process.exitCode = 1
        delete kept[name]
        await bench.stopBucket()
      }
      writeFileSync(resultsFile, JSON.stringify(kept, null, 2))
      console.error(`  ${Math.round((performance.now() - startedAt) / 1000)} s in all`)
    }
  } finally {
    await bench.stop()
  }
}

const report = (): void => {
  const names = Object.keys(groups).filter((name) => kept[name])
  const results = names.map((name) => kept[name]!)
  const conditions = Map.groupBy(names, (name) => `${kept[name]!.machine}; rounds: ${kept[name]!.rounds}`)
  for (const [condition, some] of conditions) console.log(`${condition} (${some.join(", ")})\n`)
  for (const table of results.flatMap(({ tables }) => tables)) console.log(`${table}\n`)
  console.log(targetsTable(results.flatMap(({ targets }) => targets)))
  const bars = results.flatMap(({ bars = [] }) => bars)
  const missing = usual.filter((name) => !kept[name])
  if (missing.length > 0) console.error(`No results yet for: ${missing.join(" ")}`)
  if (bars.length > 0) {
    writeFileSync(chartFile, drawChart(bars, results[0]!.machine))
    console.error(`Drew ${chartFile}`)
  }
}

const forms = isQuick ? ["quick"] : ["quick", "full"]
const usual = Object.keys(groups).filter((name) => forms.includes(groups[name]![1]))
if (!values.report) await runGroups(positionals.length > 0 ? positionals : usual)
if (rounds > 0) report()
