// node test/faults/chaos.ts [--seed N] [--faults N] [--lanes N]
// Runs loads under faults until every scenario has run and that many faults have struck. Needs a build.
import { parseArgs } from "node:util"
import { faults, faultsByRoute } from "./chaos/faults.ts"
import { makeInput, tables } from "./chaos/input.ts"
import { batchSize } from "./chaos/loader-process.ts"
import { seeded } from "./chaos/random.ts"
import { runFeed } from "./chaos/run-feed.ts"
import { runLoad } from "./chaos/run-load.ts"
import { openSite } from "./chaos/site.ts"

const option = (value: number) => ({ type: "string", default: String(value) }) as const
const { values } = parseArgs({ options: { seed: option(1), faults: option(300), lanes: option(4) } })
const [seed, wanted, lanes] = [values.seed, values.faults, values.lanes].map(Number)
if (![seed, wanted, lanes].every(Number.isInteger) || lanes < 1) {
  console.error("--seed, --faults and --lanes take whole numbers, and --lanes at least 1.")
  process.exit(2)
}

const scenarios = seeded(seed).shuffled(
  Object.keys(faultsByRoute).flatMap((route) =>
    ["pg", "postgres"].flatMap((driver) =>
      ["--id", "offset", "cursor", "--follow"].flatMap((resumeBy) =>
        Object.keys(tables)
          // An atomic load's rows always come from the client.
          .filter((table) => route !== "file_fdw" || !tables[table].before)
          .filter((table) => resumeBy !== "--follow" || !tables[table].options?.replace)
          .map((table) => ({ route, driver, resumeBy, table })),
      ),
    ),
  ),
)
const rows = makeInput(seed, 20 * batchSize)
const startedAt = Date.now()
const struck: string[] = []
const total = { loads: 0, lost: 0, doubled: 0, failed: 0 }

const runLane = async () => {
  const site = await openSite(rows)
  try {
    while (total.loads < scenarios.length || (struck.length < wanted && total.failed === 0)) {
      const number = total.loads++
      const scenario = scenarios[number % scenarios.length]
      const result = await (scenario.resumeBy === "--follow" ? runFeed : runLoad)(site, scenario, seed * 1000 + number)
      const { lost, doubled, problems } = result
      struck.push(...result.struck)
      total.lost += lost
      total.doubled += doubled
      const name = Object.values(scenario).join(", ")
      console.error(`${name}: ${result.struck.length} faults, ${lost} lost, ${doubled} doubled`)
      if (lost + doubled + problems.length === 0) continue
      total.failed++
      console.error(["FAILED after:", ...result.struck, ...problems].join("\n  "))
    }
  } finally {
    await site.close()
  }
}
await Promise.all(Array.from({ length: lanes }, runLane))

for (const kind of Object.keys(faults)) {
  console.log(`${String(struck.filter((each) => each === kind).length).padStart(5)}  ${kind}`)
}
const seconds = Math.round((Date.now() - startedAt) / 1000)
console.log(
  `Seed ${seed}: ${struck.length} faults in ${total.loads} loads of ${rows.length} rows, in ${seconds} s:`,
  `${total.lost} lost, ${total.doubled} doubled, ${total.failed} loads failed.`,
)
process.exitCode = total.failed > 0 ? 1 : 0
