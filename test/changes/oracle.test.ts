import { test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { routesTo } from "../support/routes.ts"
import { check, compare, functionsSql, scenario, tables } from "./scenario.ts"

const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
await db.query(functionsSql)

const checkRoute = (name, route, runs, mostRows, seed) =>
  check(scenario(tables[name], mostRows), (each) => compare(db, name, routes[route], each), runs, seed)

test.each(Object.keys(tables).map((name, seed) => [name, seed]))(
  "deletes and versions leave a %s table as the oracle's",
  (name, seed) => checkRoute(name, "unstaged copy on pg", 4, 40, seed),
  600_000,
)

test.each(Object.keys(routes).map((route, seed) => [route, seed]))(
  "%s applies deletes and versions as the oracle does",
  (route, seed) =>
    checkRoute(seed % 2 ? "routed" : "plain", route, 1, route.startsWith("relyt") ? 12 : 400, seed + 100),
  600_000,
)
