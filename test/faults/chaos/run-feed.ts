import { randomBytes } from "node:crypto"
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { gzipSync } from "node:zlib"
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { awsEnv } from "../../../tools/servers/s3-server.ts"
import { startProxy } from "../../support/proxy.ts"
import { faults, faultsByRoute } from "./faults.ts"
import { createSql, tables } from "./input.ts"
import { batchSize, startLoader } from "./loader-process.ts"
import { seeded } from "./random.ts"
import { deal, mostProcesses, standingOf } from "./run-load.ts"
import { judge } from "./verdict.ts"

/** The input in files of a few rows, which share a batch, and of several batches, which a kill leaves half loaded. */
const cutIntoFiles = (path: string, random) => {
  const lines = readFileSync(path, "utf8").split(/(?<=\n)/)
  const files: Array<{ name: string; body: Buffer; end: number }> = []
  for (let start = 0; start < lines.length; ) {
    const end = Math.min(start + random.between(1, random.below(4) === 0 ? 3 * batchSize : 30), lines.length)
    const [name, body] = [`${String(start).padStart(6, "0")}.jsonl`, Buffer.from(lines.slice(start, end).join(""))]
    files.push(random.below(3) === 0 ? { name: `${name}.gz`, body: gzipSync(body), end } : { name, body, end })
    start = end
  }
  return files
}

/** A staged load is fed from a prefix, and any other from a folder. Files are put there past the proxy. */
const openDrop = (site, scenario, id: string) => {
  if (scenario.route === "unstaged copy") {
    const source = mkdtempSync(join(tmpdir(), "pgbarge-feed-"))
    const put = ({ name, body }) => {
      writeFileSync(join(source, "next.tmp"), body)
      renameSync(join(source, "next.tmp"), join(source, name))
    }
    return { source, put, [Symbol.dispose]: () => rmSync(source, { recursive: true }) }
  }
  const client = new S3Client({ ...structuredClone(site.s3.address), forcePathStyle: true })
  const put = ({ name, body }) =>
    client.send(new PutObjectCommand({ Bucket: "chaos", Key: `drop/${id}/${name}`, Body: body }))
  return { source: `s3://chaos/drop/${id}/`, put, [Symbol.dispose]: () => client.destroy() }
}

/** Follows a feed under faults while its files arrive, starting it again after each kill, and judges the result. */
export const runFeed = async (site, scenario, seed: number) => {
  const { db, postgres } = site
  const expected = site.expected[scenario.table]
  const random = seeded(seed, JSON.stringify(scenario))
  const kinds = deal(random, scenario.faults ?? faultsByRoute[scenario.route])
  const coming = cutIntoFiles(site.files[scenario.table], random)
  const fileCount = coming.length
  const concurrency = random.between(1, 4)
  const id = `feed_${randomBytes(4).toString("hex")}`
  await db.query(createSql(id, tables[scenario.table]))
  await using stack = new AsyncDisposableStack()
  const drop = stack.use(openDrop(site, scenario, id))
  const s3 = stack.use(await startProxy(site.s3.address.endpoint))
  const env = awsEnv({ ...site.s3.address, endpoint: s3.url })
  const struck: string[] = []
  const failure = (problem: string) => ({ struck, lost: 0, doubled: 0, problems: [problem] })
  const start = (database: string, more: string[]) => {
    const flags = ["--new-files", "--settle", "0", "--retry-delay", "1", ...more]
    const child = startLoader(
      { ...scenario, resumeBy: "--id" },
      { id, file: drop.source, concurrency, database, env, flags },
    )
    stack.defer(child.kill)
    return child
  }

  // Files arrive a few batches ahead of the load, so that it always has more to find. The oracle needs them in order.
  let arrived = 0
  const deliver = async (read: number) => {
    while (coming.length > 0 && arrived < read + 3 * batchSize) {
      const file = coming.shift()!
      await drop.put(file)
      arrived = file.end
    }
  }
  const isDone = ({ read, status }) => read >= expected.read && status === "COMPLETED"

  for (let processes = 0; processes < mostProcesses; processes++) {
    const atStart = await standingOf(db, id)
    const sql = stack.use(await startProxy(postgres.url, { delayMs: scenario.delayMs }))
    const child = start(sql.url, ["--follow", "--interval", "0.02"])
    // A follower never ends by itself, so a trap is given up once the files at hand are loaded.
    const sprung = async (setTrap) => {
      const controller = new AbortController()
      const trap = setTrap(controller.signal).then(() => true)
      let hit: boolean | undefined
      while (!hit && child.isAlive && (await standingOf(db, id)).read < arrived)
        hit = await Promise.race([trap, sleep(20)])
      controller.abort()
      return hit ?? false
    }
    let [kind, dueAt] = ["", atStart.files + 1]
    while (child.isAlive) {
      await sleep(random.between(2, 20))
      const now = await standingOf(db, id)
      await deliver(now.read)
      if (now.owner === atStart.owner && !isDone(now)) continue
      if (isDone(now)) break
      if (now.files < dueAt || now.read >= expected.read || !child.isAlive) continue
      kind = kinds.next().value!
      if (await faults[kind]({ sql, s3, postgres, child, random, sprung })) struck.push(kind)
      dueAt = (await standingOf(db, id)).files + random.below(3)
    }
    // One that was started after the last commit may not be ready for a signal yet.
    const hasBegun = (await standingOf(db, id)).owner > atStart.owner
    if (child.isAlive) await (hasBegun ? child.stop() : child.kill())
    const { code, signal, stderr } = await child.ended
    if (signal === "SIGKILL" && (kind.startsWith("loader") || !hasBegun)) {
      if (!isDone(await standingOf(db, id))) continue
    } else if (code !== 0) return failure(`The follower ended with ${code ?? signal}: ${stderr.slice(-1500)}`)

    const summary = JSON.parse((await start(postgres.url, []).ended).stdout)
    const verdict = await judge(db, id, summary, expected)
    const [{ files }] = await db.query(`SELECT count(*)::int AS files FROM relyt_sys.pgbarge_feed_file
      WHERE process_id = '${id}' AND is_whole AND NOT is_waiting`)
    if (files !== fileCount) verdict.problems.push(`${files} files are recorded, not ${fileCount}`)
    return { struck, ...verdict }
  }
  return failure(`${mostProcesses} processes didn't finish the feed.`)
}
