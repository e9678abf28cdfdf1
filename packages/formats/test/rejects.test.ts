import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { fileInput, openRejectsFile } from "../src/index.ts"
import { recordsOf } from "./reading.ts"

const folder = await mkdtemp(join(tmpdir(), "rejects-"))
afterAll(() => rm(folder, { recursive: true }))

const types = { id: "int4", note: "text", doc: "jsonb" }
const columns = Object.keys(types)
const rows = [
  { id: "-1", note: "=SUM(A1)", doc: '{"a": "é"}' },
  { id: "2", note: "'=kept", doc: null },
  { id: "3", note: "" },
  { note: '@a,"b"\n' },
]
const place = { position: 1, source: "in.csv", line: 2 }

test.each(["csv", "tsv", "jsonl"])("rejects in %s load back unchanged", async (extension) => {
  const path = join(folder, `all.${extension}`)
  const first = await openRejectsFile(path, { columns })
  await Promise.all(rows.map((row) => first.write({ ...place, reason: "=bad", row })))
  await first.close()
  const second = await openRejectsFile(path, { columns, append: true })
  await second.write({ ...place, reason: "ragged", row: {}, raw: '+5,"x' })
  await second.close()
  const records = await recordsOf(await fileInput(path), types)
  expect(records.slice(0, -1)).toStrictEqual(rows)
  expect(records.at(-1)).toMatchObject({ reason: expect.stringContaining("mended"), raw: '+5,"x' })
})

test("no cell starts a formula, and a row that is filled in loads", async () => {
  const path = join(folder, "mended.csv")
  const rejects = await openRejectsFile(path, { columns })
  await rejects.write({ ...place, reason: "=bad", row: {}, raw: "=1" })
  await rejects.close()
  const text = await readFile(path, "utf8")
  expect(text).toContain(`\n,,,"in.csv","2",,"'=bad","'=1",`)
  await writeFile(path, text.replace("\n,,,", "\n5,a,,"))
  expect(await recordsOf(await fileInput(path), types)).toStrictEqual([{ id: "5", note: "a" }])
})

test("a path that can't be written is told on opening", async () => {
  await expect(openRejectsFile(join(folder, "no", "a.csv"), { columns })).rejects.toThrow("--rejects")
})

test.each([{ decimal: "," }, {}])("the points of a file of rejects never become thousands (%j)", async (options) => {
  const content = 'n,pgbarge_reason\n"1,5",mended\n2.50,x\n1.234,x\n'
  expect(await recordsOf(content, { n: "numeric" }, options)).toMatchObject([
    { n: "1.5" },
    { n: "2.50" },
    { reason: expect.stringContaining('--decimal "."') },
  ])
})
