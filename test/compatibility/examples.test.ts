import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { root } from "../../tools/workspace.ts"
import { workplace } from "../docs/workplace.ts"
import { expectPeopleLoaded } from "../packaging/newcomer.ts"
import { startHttpProxy } from "../storage/http-proxy.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForTest } from "../support/database.ts"
import { inRelease1 } from "./release-1.ts"

// What the first release's users were shown, run and compiled against today's built packages.
const { pages } = await import(inRelease1("test/docs/pages.ts"))
const programs = ["promise.ts", "effect.ts", "own-adapters.ts"]
const programText = (name) => readFileSync(inRelease1(`test/packaging/programs/${name}`), "utf8")
const bucket = await createBucket(undefined, "my-bucket")

test.each(pages.filter(({ blocks }) => blocks.length > 0))("the examples of its $path run", async ({ blocks }) => {
  const db = await databaseForTest()
  await db.query("CREATE TABLE events (id bigint PRIMARY KEY, group_id int, name text, created_at timestamptz)")
  const collector = await startHttpProxy("http://127.0.0.1", ({ xml }) => xml(200, "{}"))
  const { write, run } = workplace({
    ...bucket.env,
    DATABASE_URL: db.url,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.endpoint,
    MINIO_PORT: new URL(bucket.settings.endpoint).port,
    MINIO_ACCESS_KEY: bucket.settings.credentials.accessKeyId,
    MINIO_SECRET_KEY: bucket.settings.credentials.secretAccessKey,
  })
  for (const { language, code } of blocks) {
    if (language === "sql") await db.query(code)
    if (language === "sh") await run("sh", "-ec", code.replace(/^npm .*/gm, ""))
    if (language === "ts") {
      write("example.ts", code)
      await run("node", "example.ts")
    }
  }
})

test.each(programs)("its program %s loads its rows", (name) =>
  expectPeopleLoaded((env) => {
    const { write, run } = workplace(env)
    write(name, programText(name))
    return run("node", name)
  }),
)

test("its examples and programs compile, and so do its in-memory stores, as a user's own adapters", async () => {
  const { write, run } = workplace()
  for (const [index, { code }] of pages
    .flatMap(({ blocks }) => blocks.filter(({ language }) => language === "ts"))
    .entries())
    write(`example-${index}.ts`, code)
  for (const name of programs) write(name, programText(name))
  for (const path of ["storage.ts", "checkpoint/store.ts", "checkpoint/ledger.ts", "checkpoint/stored-load.ts"]) {
    const text = readFileSync(inRelease1(`packages/memory/src/${path}`), "utf8")
    write(path.replace("checkpoint/", ""), text.replaceAll("@pgbarge/core/internal", "./internal.ts"))
  }
  write("internal.ts", "export declare const messageOf: (cause: unknown) => string")
  const compilerOptions = { noUnusedLocals: false, typeRoots: [join(root, "node_modules/@types")] }
  const configuration = { extends: join(root, "tsconfig.base.json"), compilerOptions, include: ["*.ts"] }
  write("tsconfig.json", JSON.stringify(configuration))
  expect(await run("node", join(root, "node_modules/typescript/bin/tsc"))).toBe("")
})
