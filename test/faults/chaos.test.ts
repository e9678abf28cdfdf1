import { afterAll, expect, test } from "vitest"
import { faultsByRoute } from "./chaos/faults.ts"
import { makeInput } from "./chaos/input.ts"
import { batchSize } from "./chaos/loader-process.ts"
import { runFeed } from "./chaos/run-feed.ts"
import { runLoad } from "./chaos/run-load.ts"
import { openSite } from "./chaos/site.ts"

// A short run of what `npm run chaos` does at length.

const seed = 7
const site = await openSite(makeInput(seed, 15 * batchSize))
afterAll(site.close)

// The delay keeps so short a load from ending before its first fault.
const runSlowly = (scenario) =>
  (scenario.resumeBy === "--follow" ? runFeed : runLoad)(site, { ...scenario, delayMs: 3 }, seed)

// Noticing a silent connection takes seconds of waiting; outages.test.ts does that once.
const quick = (route) => faultsByRoute[route].filter((kind) => !kind.includes("left open"))

test.each([
  { route: "unstaged copy", driver: "postgres", resumeBy: "cursor", table: "unkeyed" },
  { route: "staged copy", driver: "pg", resumeBy: "offset", table: "keyed" },
  { route: "file_fdw", driver: "pg", resumeBy: "--id", table: "unkeyed" },
  { route: "staged copy", driver: "pg", resumeBy: "--id", table: "changes" },
  { route: "unstaged copy", driver: "pg", resumeBy: "--id", table: "replaced" },
  { route: "unstaged copy", driver: "pg", resumeBy: "--follow", table: "unkeyed" },
])(
  "$route on $driver into the $table table, going on by $resumeBy, loses and doubles nothing",
  async (scenario) => {
    const { struck, ...verdict } = await runSlowly({ ...scenario, faults: quick(scenario.route) })
    expect(verdict, struck.join("\n")).toEqual({ lost: 0, doubled: 0, problems: [] })
    expect(struck.length).toBeGreaterThan(0)
  },
  300_000,
)

test.each([
  { skew: 1, found: "lost", other: "doubled" },
  { skew: -1, found: "doubled", other: "lost" },
])("the harness finds rows $found by a producer that is off by $skew", async ({ skew, found, other }) => {
  const scenario = { route: "unstaged copy", driver: "pg", resumeBy: "offset", table: "unkeyed", skew }
  const verdict = await runSlowly({ ...scenario, faults: ["loader: kill -9 before COMMIT's reply"], mostFaults: 1 })
  expect(verdict).toMatchObject({ [found]: 1, [other]: 0 })
  expect(verdict.problems).toContainEqual(expect.stringMatching(/^summary/))
})
