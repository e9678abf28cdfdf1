// npm run bench -- [--rounds N] [--scale FACTOR] [CASE…]
// Prints the tables of docs/performance.md. Each turn's time goes to standard error.
import { cpus, totalmem } from "node:os"
import { parseArgs } from "node:util"
import { queryOnce } from "../servers/postgres.ts"
import { type Bench, startBench } from "./bench.ts"
import { csvFile, existingKeys, newKeys, vectors, wideText } from "./cases/against-peers.ts"
import { badRows, missingKeys } from "./cases/awkward-rows.ts"
import { moreFiles, moreRows, startUp } from "./cases/growth.ts"
import { migration } from "./cases/migration.ts"
import { batchSizes, delayed } from "./cases/network.ts"
import { type Result, type Target, targetsTable } from "./report.ts"

const cases: Record<string, (bench: Bench) => Promise<Result>> = {
  "new-keys": newKeys,
  "existing-keys": existingKeys,
  "csv-file": csvFile,
  "bad-rows": badRows,
  "missing-keys": missingKeys,
  "more-rows": moreRows,
  "more-files": moreFiles,
  "start-up": startUp,
  "wide-text": wideText,
  vectors,
  delayed,
  "batch-sizes": batchSizes,
  migration,
}

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" }, scale: { type: "string", default: "1" } },
  allowPositionals: true,
})
const [rounds, scale] = [Number(values.rounds), Number(values.scale)]
if (!(rounds >= 1 && scale > 0) || positionals.some((name) => !Object.hasOwn(cases, name))) {
  console.error(`Usage: npm run bench -- [--rounds N] [--scale FACTOR] [${Object.keys(cases).join("|")}]…`)
  process.exit(2)
}

const bench = await startBench({ rounds, scale })
try {
  const [server] = await queryOnce(bench.url, "SHOW server_version")
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`
  console.log(`${machine}; Node ${process.versions.node}; PostgreSQL ${server!.server_version}; ${rounds} rounds\n`)
  const targets: Array<Target> = []
  for (const name of positionals.length > 0 ? positionals : Object.keys(cases)) {
    console.error(name)
    const result = await cases[name]!(bench)
    for (const table of result.tables) console.log(`${table}\n`)
    targets.push(...result.targets)
  }
  if (targets.length > 0) console.log(targetsTable(targets))
} finally {
  await bench.stop()
}
