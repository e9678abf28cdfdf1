import { setTimeout as sleep } from "node:timers/promises"
import { createLoader } from "pgbarge"
import { expect, test } from "vitest"
import { bin } from "../command/command.ts"
import { seeded } from "../faults/chaos/random.ts"
import { startChild } from "../faults/child.ts"
import { range } from "../faults/loading.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { startProxy } from "../support/proxy.ts"
import { routesTo } from "../support/routes.ts"
import { helperIndexes, migrateOn, misplacedSql, placesOf } from "./tables.ts"

const seed = Number(process.env.ORACLE_SEED ?? 1)
const [keys, groups, rounds] = [1200, 30, 8]
const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())

/** Upserts of the keys of one parity, so that the oracle needn't know how two loaders interleave. Some change the group. */
const upsertAll = async (parity: number, route: string, isDone: () => boolean) => {
  const random = seeded(seed, parity)
  const loader = await createLoader({ ...routes[route], table: "events", batchSize: 25 })
  const sent = []
  while (!isDone() && sent.length < 20_000) {
    const rows = range(1, 50).map((n) => ({
      id: random.below(keys / 2 + 100) * 2 + parity,
      version: sent.length + n,
      ...(random.below(3) === 0 ? { group_id: random.below(groups) } : {}),
    }))
    sent.push(...rows)
    await loader.insert(rows)
    await sleep(60)
  }
  expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", loaded: sent.length })
  return sent
}

/** Each look must show every row once, in its group's table, and no older than before. Gives how many it took. */
const watch = async (isDone: () => boolean) => {
  let [looks, versions] = [0, []]
  for (; !isDone() && looks < 5000; looks++) {
    const [seen] = await db.query(`SELECT count(*)::int - count(DISTINCT id)::int AS doubled,
      array_agg(version ORDER BY id) FILTER (WHERE id < ${keys}) AS versions, ${misplacedSql("events")} AS misplaced
      FROM events_all`)
    const older = versions.filter((version, id) => seen.versions[id] < version).length
    expect({ ...seen, versions: seen.versions.length, older }).toEqual({
      doubled: 0,
      versions: keys,
      misplaced: 0,
      older: 0,
    })
    versions = seen.versions
    await sleep(15)
  }
  return looks
}

/** Runs the command until it sends `statement` for the nth time, and then kills it. */
const killedMigration = async (args: string[], statement: string, skip: number) => {
  await using proxy = await startProxy(db.url)
  const sprung = proxy.dropRepliesAfter(statement, { skip })
  const child = startChild([bin, "migrate", "--url", proxy.url, "--tables", "events", ...args], {}, 60_000)
  await Promise.race([sprung, child.ended])
  return child.kill()
}

test("two loaders, a reader and killed migrations leave the oracle's rows, each in its group's table", async () => {
  await db.query(`CREATE TABLE events (id int PRIMARY KEY, group_id int, version int);
    INSERT INTO events SELECT n, n % ${groups}, 0 FROM generate_series(0, ${keys - 1}) n;
    CREATE TABLE plain (LIKE events INCLUDING ALL); INSERT INTO plain SELECT * FROM events`)
  await migrateOn(db, { tables: ["events"], setup: true })

  let isDone = false
  const migrateAll = async () => {
    const random = seeded(seed, "migrations")
    const statements = random.shuffled(["COMMIT\0", "WITH moved", "SHARE ROW EXCLUSIVE"])
    const kills = [await killedMigration(["--threshold", "10"], "CREATE INDEX CONCURRENTLY", 0)]
    for (let round = 1; round < rounds; round++) {
      const args = round % 3 === 0 ? ["--restore", ...(await placesOf(db, "events")).listed] : ["--threshold", "10"]
      kills.push(await killedMigration(args, statements[round % 3], random.between(2, 4)))
    }
    expect(await migrateOn(db, { tables: ["events"], threshold: 41 })).toMatchObject({ status: "COMPLETED" })
    return kills.filter(Boolean).length
  }
  const [kills, looks, ...sent] = await Promise.all([
    migrateAll().finally(() => {
      isDone = true
    }),
    watch(() => isDone),
    upsertAll(0, "unstaged copy on pg", () => isDone),
    upsertAll(1, "file_fdw on postgres.js", () => isDone),
  ])

  await loadByOracle(db.url, "plain", sent.flat(), { key: ["id"], onConflict: "update" })
  expect(await contentOf(db, "events_all")).toEqual(await contentOf(db, "plain"))
  expect(await db.query(`SELECT ${misplacedSql("events")} AS n`)).toEqual([{ n: 0 }])
  expect(await helperIndexes(db)).toEqual([])
  const { main, auxiliary } = await placesOf(db, "events")
  expect(Math.min(kills, looks, Object.keys(main).length, Object.keys(auxiliary).length)).toBeGreaterThanOrEqual(5)
}, 120_000)
