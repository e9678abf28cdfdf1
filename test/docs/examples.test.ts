import { once } from "node:events"
import { createServer } from "node:http"
import { json } from "node:stream/consumers"
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { expect, onTestFinished, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForTest } from "../support/database.ts"
import { pages } from "./pages.ts"
import { workplace } from "./workplace.ts"

const bucket = await createBucket(undefined, "my-bucket")

/** Takes OTLP's JSON, and keeps it by path. */
const startCollector = async () => {
  const received = { "/v1/traces": [], "/v1/metrics": [], "/v1/logs": [] }
  const server = createServer(async (request, response) => {
    received[request.url].push(await json(request))
    response.end("{}")
  }).listen(0, "127.0.0.1")
  await once(server, "listening")
  onTestFinished(() => void server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, received }
}

/** The packaging tests run what starts with npm. A follower is stopped, as by systemd, once it has loaded something. */
const asScript = (code) =>
  code.replace(/^npm .*/gm, "").replace(
    /^pgbarge .* --id (\S+) .*--follow$/m,
    (command, id) => `${command} &
      for try in $(seq 60); do sleep 1; pgbarge status ${id} --json | grep -q '"LOADED"' && break; done
      kill $!; wait $!`,
  )

/** Runs a page's blocks in order, on one database. */
const runPage = async ({ blocks }, env = {}) => {
  const [db, collector] = [await databaseForTest(), await startCollector()]
  await db.query("CREATE TABLE events (id bigint PRIMARY KEY, group_id int, name text, created_at timestamptz)")
  const { write, run } = workplace({
    ...bucket.env,
    DATABASE_URL: db.url,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    MINIO_PORT: new URL(bucket.settings.endpoint).port,
    MINIO_ACCESS_KEY: bucket.settings.credentials.accessKeyId,
    MINIO_SECRET_KEY: bucket.settings.credentials.secretAccessKey,
    ...env,
  })
  for (const { language, code } of blocks) {
    expect(["ts", "sql", "sh", "text", "json"]).toContain(language)
    if (language === "sql") await db.query(code)
    if (language === "sh") await run("sh", "-ec", asScript(code))
    if (language === "json") JSON.parse(code)
    if (language === "ts") {
      write("example.ts", code)
      await run("node", "example.ts")
    }
  }
  return { db, received: collector.received }
}

const [monitoring, recipes] = ["monitoring", "recipes"].map((name) =>
  pages.find(({ path }) => path === `docs/${name}.md`),
)

test.each(pages.filter((page) => page !== monitoring && page !== recipes && page.blocks.length > 0))(
  "the examples of $path run",
  { timeout: 180_000 },
  async (page) => void (await runPage(page)),
)

test("the recipes leave the rows that they promise", { timeout: 180_000 }, async () => {
  const client = new S3Client({ ...bucket.settings, forcePathStyle: true })
  onTestFinished(() => client.destroy())
  await client.send(new PutObjectCommand({ Bucket: bucket.name, Key: "drop/1.jsonl", Body: '{"id":8,"plan":"pro"}\n' }))
  const source = await databaseForTest()
  await source.query("CREATE TABLE orders AS SELECT 9::bigint AS id, timestamp '2026-01-05 01:00' AS updated_at")

  const { db } = await runPage(recipes, { SOURCE_URL: source.url, TZ: "Asia/Tokyo" })
  const rows = await db.query(
    "SELECT concat_ws(' ', id, customer, total, updated_at, plan) AS row FROM orders ORDER BY id",
  )
  expect(rows.map(({ row }) => row)).toEqual([
    "1 Zoë 20 2026-01-03 00:00:00",
    "4 Noor 15.00 2026-01-01 12:00:00",
    "5",
    "6",
    "7",
    "8 pro",
    "9 2026-01-05 01:00:00",
  ])
})

test("the examples of docs/monitoring.md run, and export spans and metrics", { timeout: 180_000 }, async () => {
  const { received } = await runPage(monitoring)
  const spans = received["/v1/traces"].flatMap((each) => each.resourceSpans[0].scopeSpans[0].spans)
  const [load, file, imported] = ["load", "file", "import"].map((step) =>
    spans.find(({ name }) => name === `pgbarge.${step}`),
  )
  expect([file.parentSpanId, imported.parentSpanId]).toEqual([load.spanId, file.spanId])

  const { metrics } = received["/v1/metrics"].at(-1).resourceMetrics[0].scopeMetrics[0]
  const pointsOf = (name, attribute) => {
    const { sum, histogram } = metrics.find((metric) => metric.name === name)
    return Object.fromEntries(
      (sum ?? histogram).dataPoints.map((point) => [
        point.attributes.find(({ key }) => key === attribute).value.stringValue,
        Number(point.asDouble ?? point.count),
      ]),
    )
  }
  expect(pointsOf("pgbarge_rows", "outcome")).toEqual({ loaded: 3, skipped: 0, rejected: 0 })
  expect(pointsOf("pgbarge_bytes", "table")).toEqual({ "public.events": 3 * 14 })
  expect(pointsOf("pgbarge_file_state_seconds", "state")).toEqual({ CREATED: 1, FROZEN: 1, IMPORTING: 1 })
})
