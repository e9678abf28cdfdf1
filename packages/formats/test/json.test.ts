import { JsonText, limits } from "@pgbarge/core"
import { expect, test } from "vitest"
import { file, pipe, read, recordsOf } from "./reading.ts"

const types = { id: "int8", note: "text", doc: "jsonb" }
const rows = [{ id: 1, note: 'é "]},\\' }, { id: 2, note: null }, { doc: { a: [1, {}] } }]
const lines = rows.map((row) => JSON.stringify(row))

test.each(
  Object.entries({
    lines: lines.join("\n"),
    "CRLF, a mark and blank lines": `\uFEFF${lines.join("\r\n\r\n")}\r\n`,
    CR: lines.join("\r"),
    "UTF-16": Buffer.from(`\uFEFF${lines.join("\n")}`, "utf16le"),
    array: JSON.stringify(rows),
    "indented array": JSON.stringify(rows, null, 2),
    "indented objects": rows.map((row) => JSON.stringify(row, null, 2)).join("\n"),
  }),
)("%s", async (_, content) => {
  for (const size of [1, 3, 65536]) expect(await recordsOf(pipe(content, size), types)).toStrictEqual(rows)
})

test("numbers keep their digits, at any depth", async () => {
  const content =
    '{"id":9007199254740993,"doc":{"a":[0.10000000000000000001,1.10,1e400,-0,2.5],"b":"1.10"}}\n{"id":3.0}'
  const a = [...["0.10000000000000000001", "1.10", "1e400", "-0"].map((text) => new JsonText(text)), 2.5]
  expect(await recordsOf(pipe(content), types)).toStrictEqual([
    { id: 9007199254740993n, doc: { a, b: "1.10" } },
    { id: 3 },
  ])
})

test("a string for a JSON column is a JSON string", async () => {
  const records = await recordsOf(pipe('{"doc":"12"}\n{"doc":null}'), types)
  expect(records).toStrictEqual([{ doc: new JsonText('"12"') }, { doc: null }])
})

test("__proto__ is plain data", async () => {
  const [row] = await recordsOf(pipe('{"__proto__":{"__proto__":1.0}}'))
  expect(JSON.stringify(row)).toBe('{"__proto__":{"__proto__":{"text":"1.0"}}}')
})

test("a bad line is unreadable, and the rest are read", async () => {
  const deep = `{"doc":${"[".repeat(limits.nesting + 1)}${"]".repeat(limits.nesting + 1)}}`
  const long = `{"note":"${"x".repeat(limits.rowBytes)}"}`
  const content = ['{"id":1,', '{"id":01.0}', "[1]", deep, long, '{"id":1,"ID":2}', '{"id":7}'].join("\n")
  const reasons = ["valid JSON", "valid JSON", "a JSON object", "nested deeper", "64 MiB", "two keys"]
  expect(await recordsOf(file(content, "in.jsonl"), types)).toMatchObject([
    ...reasons.map((reason, index) => ({ line: index + 1, reason: expect.stringContaining(reason) })),
    { id: 7 },
  ])
})

test("an array's bad element has its line; a truncated array fails", async () => {
  const records = await recordsOf(pipe('[\n{"id":x},\n5,\n{"id":2}]'), types)
  expect(records).toMatchObject([{ line: 2, raw: '{"id":x}' }, { line: 3, raw: "5" }, { id: 2 }])
  await expect(read(pipe('[{"id":1},\n{"id"'), types)).rejects.toThrow("ends inside the record that starts on line 2")
  await expect(read(pipe('[{"id":1},'), types)).rejects.toThrow("ends inside its array")
  expect(await recordsOf(pipe("[]"), types)).toEqual([])
})

test("keys are matched like headers", async () => {
  const content = '{"ID":1,"notes":"a"}'
  await expect(read(pipe(content), types)).rejects.toThrow(/line 1 .* Did you mean "note"/)
  expect(await recordsOf(pipe(content), types, { ignoreUnknown: true })).toEqual([{ id: 1 }])
  expect(await recordsOf(pipe(content), types, { map: { notes: "note" } })).toEqual([{ id: 1, note: "a" }])
})
