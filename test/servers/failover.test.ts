import * as S3 from "@pgbarge/s3"
import { describe, expect, onTestFinished, test } from "vitest"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import { eventually, failureOf, loadingInto, range, rows } from "../faults/loading.ts"
import { createBucket } from "../support/bucket.ts"

const bucket = await createBucket()
const at = ({ url }) => loadingInto({ url, query: (sql) => queryOnce(url, sql) })

/** A primary, and a standby that has each commit before the primary reports it. */
const startPair = async () => {
  const primary = await startPostgres()
  onTestFinished(primary.stop)
  const standby = await startPostgres({ standbyOf: primary })
  onTestFinished(standby.stop)
  const waitFor = async (names) => {
    await queryOnce(primary.url, `ALTER SYSTEM SET synchronous_standby_names = '${names}'`)
    await queryOnce(primary.url, "SELECT pg_reload_conf()")
    const state = () => queryOnce(primary.url, "SELECT sync_state FROM pg_stat_replication")
    await eventually(async () => expect(await state()).toEqual([{ sync_state: names ? "sync" : "async" }]))
  }
  await waitFor("*")
  return {
    primary,
    standby,
    table: await at(primary).newTable(),
    urlOf: (servers, query = "") =>
      `postgres://postgres:${primary.password}@${servers.map(({ port }) => `127.0.0.1:${port}`)}/postgres?${query}`,
    promote: () => queryOnce(standby.url, "SELECT pg_promote()"),
    /** From here on, the primary's commits are its alone. */
    split: async () => {
      await waitFor("")
      await queryOnce(standby.url, "ALTER SYSTEM SET primary_conninfo = ''")
      await standby.restart()
    },
  }
}

describe.each(["pg", "postgres"])("%s", (driver) => {
  test.each([
    ["it writes to the standby too early", "", /read-only transaction/, "none"],
    [
      "it waits for a host that takes writes",
      "target_session_attrs=read-write",
      /a read-only standby/,
      S3.layer(bucket.settings),
    ],
  ])("a load outlives a promotion: %s", async (_, query, fault, storage) => {
    const { primary, standby, table, urlOf, promote } = await startPair()
    const faults = []
    const database = urlOf(query ? [standby, primary] : [primary, standby], query)
    const onProgress = ({ retrying }) => faults.push(retrying)
    const loader = await at(primary).open(table, { database, driver, storage, onProgress })
    await loader.insert(rows(1, 100))
    await loader.flush()
    await at(primary).lock(table)
    const inserting = loader.insert(rows(101, 300))
    const waiting = () => queryOnce(primary.url, "SELECT FROM pg_locks WHERE NOT granted")
    await eventually(async () => expect(await waiting()).not.toEqual([]))
    await primary.crash()
    await eventually(() => expect(faults.join()).toMatch(fault))
    await promote()
    await inserting
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 300, loaded: 300 })
    expect(await at(standby).idsIn(table)).toEqual(range(1, 300))
  })

  test("a standby is refused at the start, with the remedy", async () => {
    const { standby, table } = await startPair()
    expect((await failureOf(at(standby).open(table, { driver }))).message).toMatch(/25006.*Connect to the primary/)
  })
})

test.each([
  ["more rows follow", 50],
  ["the input has ended", 40],
])("a failover that loses commits stops the load when %s, and the next run mends it", async (_, last) => {
  const { primary, standby, table, urlOf, promote, split } = await startPair()
  const database = urlOf([primary, standby], "target_session_attrs=read-write")
  const loader = await at(primary).open(table, { database })
  await loader.insert(rows(1, 20))
  await loader.flush()
  await split()
  await loader.insert(rows(21, 40))
  await loader.flush()
  await primary.crash()
  await promote()
  await loader.insert(rows(41, last))
  expect((await failureOf(loader.shutdown())).message).toContain("a failover that lost commits")

  const again = await at(standby).open(table, { database })
  expect(again.offset).toBe(20)
  await again.insert(rows(21, last))
  expect(await again.shutdown()).toMatchObject({ status: "COMPLETED", loaded: last })
  expect(await at(standby).idsIn(table)).toEqual(range(1, last))
})

test("a failover that loses the publishing of an atomic load doesn't let it complete", async () => {
  const { primary, standby, table, urlOf, promote, split } = await startPair()
  const options = {
    database: urlOf([primary, standby], "target_session_attrs=read-write"),
    atomic: true,
    maxErrorRecords: 1,
  }
  // Rejects are reported between the publishing and the load's end.
  const onReject = async () => {
    await primary.crash()
    await promote()
  }
  const loader = await at(primary).open(table, { ...options, onReject })
  await loader.insert([...rows(1, 19), { id: "x" }])
  await loader.flush()
  await split()
  expect((await failureOf(loader.shutdown())).message).toContain("a failover that lost commits")
  expect(await (await at(standby).open(table, options)).shutdown()).toMatchObject({ loaded: 19 })
  expect(await at(standby).idsIn(table)).toEqual(range(1, 19))
})
