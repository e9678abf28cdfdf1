import { once } from "node:events"
import { createServer } from "node:http"
import { json } from "node:stream/consumers"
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

/** Runs a page's blocks in order, on one database. The packaging tests run what starts with npm. */
const runPage = async ({ blocks }) => {
  const [db, collector] = [await databaseForTest(), await startCollector()]
  await db.query("CREATE TABLE events (id bigint PRIMARY KEY, group_id int, name text, created_at timestamptz)")
  const { write, run } = workplace({
    ...bucket.env,
    DATABASE_URL: db.url,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    MINIO_PORT: new URL(bucket.settings.endpoint).port,
    MINIO_ACCESS_KEY: bucket.settings.credentials.accessKeyId,
    MINIO_SECRET_KEY: bucket.settings.credentials.secretAccessKey,
  })
  for (const { language, code } of blocks) {
    expect(["ts", "sql", "sh", "text", "json"]).toContain(language)
    if (language === "sql") await db.query(code)
    if (language === "sh") await run("sh", "-ec", code.replace(/^npm .*/gm, ""))
    if (language === "json") JSON.parse(code)
    if (language === "ts") {
      write("example.ts", code)
      await run("node", "example.ts")
    }
  }
  return collector.received
}

const monitoring = pages.find(({ path }) => path === "docs/monitoring.md")

test.each(pages.filter((page) => page !== monitoring && page.blocks.length > 0))(
  "the examples of $path run",
  { timeout: 180_000 },
  async (page) => void (await runPage(page)),
)

test("the examples of docs/monitoring.md run, and export spans and metrics", { timeout: 180_000 }, async () => {
  const received = await runPage(monitoring)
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
