import { randomBytes } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { awsEnv } from "../../../tools/servers/s3-server.ts"
import { startProxy } from "../../support/proxy.ts"
import { faults, faultsByRoute, oncePublished, whilePublishing } from "./faults.ts"
import { createSql, tables } from "./input.ts"
import { batchSize, startLoader } from "./loader-process.ts"
import { seeded } from "./random.ts"
import { isOldOrNew, judge } from "./verdict.ts"

export const mostProcesses = 60

/** Read past the proxy. Before the first process has made the tables, the load stands at nothing. */
export const standingOf = async (db, id: string) => {
  const sql = `SELECT owner, status, files_imported AS files, rows_read::int AS read
    FROM relyt_sys.pgbarge_load WHERE process_id = '${id}'`
  const rows = await db.query(sql).catch((error) => (error.code === "42P01" ? [] : Promise.reject(error)))
  return rows[0] ?? { owner: 0, files: 0, read: 0 }
}

const sprungWhileAlive = (child) => async (setTrap) => {
  const controller = new AbortController()
  const hit = await Promise.race([setTrap(controller.signal).then(() => true), child.ended.then(() => false)])
  controller.abort()
  return hit
}

/** Deals every kind once before any comes again. */
export function* deal(random, kinds: string[]) {
  for (;;) yield* random.shuffled(kinds)
}

/** Runs one load to its end under faults, starting its process again after each kill, and judges the result. */
export const runLoad = async (site, scenario, seed: number) => {
  const { db, postgres } = site
  const file = site.files[scenario.table]
  const expected = site.expected[scenario.table]
  const random = seeded(seed, JSON.stringify(scenario))
  const kinds = deal(random, scenario.faults ?? faultsByRoute[scenario.route])
  const isAtomic = tables[scenario.table].before !== undefined
  const finale = isAtomic
    ? [...random.shuffled(Object.keys(whilePublishing)), random.shuffled(Object.keys(oncePublished))[0]]
    : []
  const concurrency = random.between(1, 4)
  const id = `load_${randomBytes(4).toString("hex")}`
  await db.query(createSql(id, tables[scenario.table]))
  await using stack = new AsyncDisposableStack()
  const s3 = stack.use(await startProxy(site.s3.address.endpoint))
  const env = awsEnv({ ...site.s3.address, endpoint: s3.url })
  const struck: string[] = []
  const failure = (problem: string) => ({ struck, lost: 0, doubled: 0, problems: [problem] })

  for (let processes = 0; processes < mostProcesses; processes++) {
    const atStart = await standingOf(db, id)
    const sql = stack.use(await startProxy(postgres.url, { delayMs: scenario.delayMs }))
    const child = startLoader(scenario, { id, file, concurrency, database: sql.url, env })
    stack.defer(child.kill)
    const target = { sql, s3, postgres, child, random, sprung: sprungWhileAlive(child) }
    const struckBefore = struck.length
    let [kind, dueAt] = ["", atStart.files + random.below(3)]
    while (child.isAlive) {
      await sleep(random.between(2, 20))
      const now = await standingOf(db, id)
      if (isAtomic && !(await isOldOrNew(db, id, expected))) return failure("A reader saw part of an atomic load.")
      // Publishing is over too soon to be hit by chance, so its traps are set ahead.
      if (finale.length > 0 && now.read >= expected.read - 6 * batchSize) {
        kind = finale.shift()!
        if (await faults[kind](target)) struck.push(kind)
        if (kind.startsWith("loader")) break
        continue
      }
      const isRunning = now.owner > atStart.owner && now.status === "RUNNING" && now.read < expected.read
      if (!isRunning || now.files < dueAt || !child.isAlive || struck.length === scenario.mostFaults) continue
      kind = kinds.next().value!
      if (await faults[kind](target)) struck.push(kind)
      // Now and then the next fault comes while the loader is still getting over this one.
      dueAt = (await standingOf(db, id)).files + random.below(4)
    }
    const { code, signal, stdout, stderr } = await child.ended
    if (code === 0) return { struck, ...(await judge(db, id, JSON.parse(stdout), expected)) }
    if (signal === "SIGKILL" && kind.startsWith("loader")) continue
    // A server that is away while a load is being opened is told at once. After that, the process must outlive it.
    const now = await standingOf(db, id)
    const wasOpening = struck.length > struckBefore && now.files === atStart.files && now.status === "RUNNING"
    if (!(wasOpening && /Can't connect|connection to .* was lost/.test(stderr)))
      return failure(`The process ended with ${code ?? signal}: ${stderr.slice(-1500)}`)
  }
  return failure(`${mostProcesses} processes didn't finish the load.`)
}
