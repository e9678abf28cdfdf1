import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { expect, onTestFinished, test } from "vitest"
import { parquetOf } from "../../packages/formats/test/parquet-file.ts"
import { workbookOf } from "../../packages/formats/test/workbook-file.ts"
import { zipOf } from "../../packages/formats/test/zip-file.ts"
import { commandForFile, csv, loadedRows } from "./command.ts"

const { db, pgbarge, newTable, rowsOf } = await commandForFile()

const listen = async (handle) => {
  const server = createServer(handle)
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  return `127.0.0.1:${(server.address() as AddressInfo).port}`
}

/** Serves `site.body` at any path. `site.cutAt(n)` is the byte of the file at which the nth answer breaks off. */
const serve = async (body: string | Uint8Array, hasRanges: boolean) => {
  const site = { body, host: "", requests: [] as Array<Record<string, unknown>>, cutAt: (_: number) => Infinity }
  site.host = await listen((request, response) => {
    const cut = site.cutAt(site.requests.push({ url: request.url, ...request.headers }))
    const bytes = Buffer.from(site.body)
    const [, from = 0, to] = (hasRanges && /(\d+)-(\d*)/.exec(request.headers.range ?? "")) || []
    const [start, end] = [Number(from), to ? Number(to) + 1 : bytes.length]
    const etag = `"${createHash("md5").update(bytes).digest("hex")}"`
    const part = { etag, "content-range": `bytes ${start}-${end - 1}/${bytes.length}` }
    response.writeHead(hasRanges ? 206 : 200, hasRanges ? { ...part, "content-length": end - start } : {})
    if (cut >= end) response.end(bytes.subarray(start, end))
    else response.write(bytes.subarray(start, Math.max(start, cut)), () => response.destroy())
  })
  return site
}

const bodies = {
  csv: csv(2),
  parquet: parquetOf([1, 2].map((id) => ({ id, name: `n${id}` }))),
  zip: zipOf({ "a.csv": csv(1), "b.csv": "id,name\n2,n2\n" }),
  xlsx: workbookOf({
    Data: [
      ["id", "name"],
      [1, "n1"],
      [2, "n2"],
    ],
  }),
}

for (const hasRanges of [true, false]) {
  const server = hasRanges ? "with ranges" : "without ranges"

  test.each(Object.keys(bodies))(`%s loads from a server ${server}, with --create`, async (kind) => {
    const { host } = await serve(bodies[kind], hasRanges)
    const table = `${kind}_${hasRanges}`
    expect(await pgbarge(`load http://${host}/export?as=${kind} -t ${table} --create`)).toMatchObject({ code: 0 })
    expect(await rowsOf(table)).toEqual(loadedRows(2))
  })

  test(`a download that is cut goes on, ${server}`, async () => {
    const site = await serve(csv(300), hasRanges)
    site.cutAt = (nth) => (nth < 4 ? 500 * nth : Infinity)
    const table = await newTable("id int, name text")
    expect((await pgbarge(`load http://${site.host}/a.csv -t ${table}`)).stderr).toContain("Retrying")
    expect(await rowsOf(table)).toEqual(loadedRows(300))
  })

  test(`a file that changes under a cut fails the load, ${server}`, async () => {
    const site = await serve(csv(300), hasRanges)
    site.cutAt = (nth) => {
      if (nth > 2) site.body = csv(300).replace("n1", "N1")
      return 500
    }
    const ran = await pgbarge(`load http://${site.host}/a.csv -t ${await newTable()}`)
    expect(ran).toMatchObject({ code: 1, stderr: expect.stringContaining("changed while it was being read") })
  })

  test(`a load goes on under its id with a new signature, and keeps no secret, ${server}`, async () => {
    const site = await serve(csv(50, [30]), hasRanges)
    const table = await newTable("id int, name text")
    const load = (signature) =>
      `load http://ann:hush%40@${site.host}/a.csv?sig=${signature} -t ${table} --id ${table} --batch-size 10 --rejects bad.csv`
    const failed = await pgbarge(load("hush1"))
    expect(failed).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`pgbarge load http://${site.host}/a.csv -t`),
    })
    expect(site.requests[0]).toMatchObject({ url: "/a.csv?sig=hush1", authorization: `Basic ${btoa("ann:hush@")}` })
    const done = await pgbarge(`${load("hush2")} --max-errors 1`)
    expect(await rowsOf(table)).toEqual(loadedRows(50, [30]))
    const kept = ["pgbarge_load", "pgbarge_reject", "relyt_loader_checkpoint"].map(
      (name) => `SELECT t::text FROM relyt_sys.${name} t`,
    )
    const mistyped = await pgbarge(`status a http://ann:hush@${site.host}/?hush --http://x/?hush`)
    const seen = [failed, done, mistyped].flatMap(({ stdout, stderr }) => [stdout, stderr])
    expect(JSON.stringify([seen, await db.query(kept.join(" UNION ")), readFileSync("bad.csv", "utf8")])).not.toContain(
      "hush",
    )
    site.body = csv(50)
    expect((await pgbarge(load("hush3"))).stderr).toContain("other input")
  })
}

test("a download that always ends short fails, and its last part of a row isn't loaded", async () => {
  const host = await listen((_, response) => {
    response.writeHead(200, { "content-length": 100 }).write("id,name\n1,n1\n2,n", () => response.destroy())
  })
  const table = await newTable()
  const ran = await pgbarge(`load http://${host}/a.csv -t ${table}`)
  expect(ran).toMatchObject({ code: 1, stderr: expect.stringContaining("cut short") })
  expect(await rowsOf(table)).not.toContain("(2,n)")
})

test("redirects are followed, and credentials stay with their own server", async () => {
  const site = await serve(csv(2), true)
  const seen: unknown[] = []
  const host = await listen((request, response) => {
    seen.push(request.headers.authorization)
    const location = {
      "/first": "second",
      "/second": `http://${site.host}/data`,
      "/loop": "/loop",
      "/file": "file:///x",
    }[request.url]
    response.writeHead(location ? 302 : 404, location ? { location } : {}).end()
  })
  const table = await newTable()
  await pgbarge(`load http://a:b@${host}/first -t ${table}`)
  expect(await rowsOf(table)).toEqual(loadedRows(2))
  expect(new Set(seen)).toEqual(new Set([`Basic ${btoa("a:b")}`]))
  expect(site.requests.filter(({ authorization }) => authorization)).toEqual([])
  for (const [path, words] of [
    ["loop", "more than 10 times"],
    ["file", "isn't followed"],
    ["gone", "404 Not Found"],
  ]) {
    expect(await pgbarge(`load http://${host}/${path} -t ${table}`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(words!),
    })
  }
})
