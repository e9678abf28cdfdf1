import { expect, test } from "vitest"
import { check, compare, functionsSql, scenario, tables } from "../changes/scenario.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { routesTo } from "../support/routes.ts"

const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
await db.query(functionsSql)

const scopes = {
  all: { option: true, oracle: {} },
  some: {
    option: { where: "group_id < 2" },
    oracle: { where: "group_id < 2", holds: ({ group_id }) => group_id === 0 || group_id === 1 },
  },
}

const expectCounts = ({ inserted, changed, unchanged, deleted, waiting, growth }, upserts?) => {
  expect({ growth: inserted - deleted, waiting }).toEqual({ growth, waiting: 0 })
  if (upserts !== undefined) expect(inserted + changed + unchanged).toBe(upserts)
}

const checkAtomic = (name, route, runs, mostRows, seed) =>
  check(
    scenario(tables[name], mostRows),
    async (each) => expectCounts(await compare(db, name, { ...routes[route], atomic: true }, each)),
    runs,
    seed,
  )

const checkReplace = (name, route, { option, oracle }, runs, mostRows, seed) =>
  check(
    scenario(tables[name], mostRows, { deletes: false }),
    async (each) => {
      // Much of a snapshot is as it was.
      const rows = [...each.before.filter((_, at) => at % 2), ...each.rows]
      const summary = await compare(
        db,
        name,
        { ...routes[route], replace: option, maxDeletes: "100%" },
        { ...each, rows },
        oracle,
      )
      expectCounts(summary, summary.loaded)
    },
    runs,
    seed,
  )

const unstaged = "unstaged copy on pg"
const names = Object.keys(tables)

test.each(names.map((name, seed) => [name, seed]))(
  "an atomic load of changes leaves a %s table as the oracle's",
  (name, seed) => checkAtomic(name, unstaged, 2, 40, seed + 200),
  600_000,
)

test.each(names.filter((name) => !tables[name].refusesDeletes).map((name, seed) => [name, seed]))(
  "a replace leaves a %s table as the oracle's, whole or in part",
  async (name, seed) => {
    await checkReplace(name, unstaged, scopes.all, 2, 24, seed + 300)
    await checkReplace(name, unstaged, scopes.some, 2, 24, seed + 400)
  },
  600_000,
)

test.each(["unstaged copy on postgres.js", "file_fdw on pg"].map((route, seed) => [route, seed]))(
  "so it does by %s, with files too large to go as parameters",
  async (route, seed) => {
    await checkAtomic("plain", route, 1, 600, seed + 500)
    await checkReplace("plain", route, scopes.all, 1, 600, seed + 600)
  },
  600_000,
)
