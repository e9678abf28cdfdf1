import { mkdtemp, rm, writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { fileInput, openReader } from "../src/index.ts"
import { columnsOf } from "./reading.ts"

// One note is longer than two chunks.
const notes = Array.from({ length: 3000 }, (_, id) => `${id} `.repeat(id === 1500 ? 250_000 : 400))

test.each([
  ["a.csv", `note,id\n${notes.map((note, id) => `${note},${id}\n`).join("")}`],
  ["a.jsonl", notes.map((note, id) => `${JSON.stringify({ note, id })}\n`).join("")],
])("compact batches of %s share a few chunks, and no value is overwritten", async (name, content) => {
  const folder = await mkdtemp(join(tmpdir(), "formats-"))
  onTestFinished(() => rm(folder, { recursive: true }))
  await writeFile(join(folder, name), content)
  const columns = columnsOf({ id: "text", note: "text" })
  const reader = await openReader(await fileInput(join(folder, name)), { columns, compact: true })
  const chunks = new Set()
  const found = []
  for await (const { bytes, spans, lines } of reader.batches()) {
    // The read that is under way gets time to land.
    await new Promise((resolve) => setTimeout(resolve, 2))
    if (lines.length > 1) chunks.add(bytes.buffer)
    for (let record = 0; record < lines.length; record++)
      found.push(bytes.toString("utf8", spans[record * 4], spans[record * 4 + 1]))
  }
  expect(found.length).toBe(notes.length)
  expect(found.findIndex((note, id) => note !== notes[id])).toBe(-1)
  expect(chunks.size).toBeLessThan(8)
})
