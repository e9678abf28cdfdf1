import { join } from "node:path"
import { expect, test } from "vitest"
import { commandForFile } from "../command/command.ts"

const { db, pgbarge } = await commandForFile()

test("the 3,000,000 flights of vega-datasets load from Parquet with --create", { timeout: 180_000 }, async () => {
  const file = join(import.meta.dirname, "../../tools/node_modules/vega-datasets/data/flights-3m.parquet")
  expect(await pgbarge(["load", file, "-t", "flights", "--create"])).toMatchObject({ code: 0 })
  const [sums] = await db.query(`
    SELECT count(*), sum(delay) AS delay, sum(distance) AS distance, sum(microseconds) AS date,
      sum(microseconds::numeric * delay) AS date_by_delay, sum(route::numeric * distance) AS route_by_distance
    FROM flights, LATERAL (SELECT (extract(epoch FROM date) * 1000000)::bigint AS microseconds,
      ('x' || encode((origin || destination)::bytea, 'hex'))::bit(48)::bigint AS route) numbers`)
  // The same sums over what pyarrow 25.0.1 reads in the file.
  expect(sums).toEqual({
    count: "3000000",
    delay: "20003603",
    distance: "2194861208",
    date: "2958522682120320000000",
    date_by_delay: "19723512366338220000000",
    route_by_distance: "181453386274064632566512",
  })
})
