import { JsonText } from "@pgbarge/core"
import { expect, test } from "vitest"
import { openReader } from "../src/index.ts"
import { columnsOf, file, pipe } from "./reading.ts"

const types = {
  id: "int8",
  amount: "numeric",
  ok: "bool",
  at: "timestamptz",
  day: "date",
  key: "uuid",
  price: "money",
  blob: "bytea",
  tags: "_text",
  note: "text",
  doc: "jsonb",
  written: "json",
}

/** What the loader sends for a value of an object batch. */
const textOf = (value) => {
  if (value instanceof JsonText) return value.text
  if (typeof value !== "object") return String(value)
  if (value === null) return null
  const inner = (item) => (typeof item === "string" ? JSON.stringify(item) : (textOf(item) ?? "null"))
  if (Array.isArray(value)) return `[${value.map(inner)}]`
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${inner(item)}`)}}`
}

/** jsonb keeps no white space, escape or repeated key. Numbers are compared as they are written. */
const asJsonb = (text) =>
  JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) => (token[0] === '"' ? token : `"#${token}"`)))

const readAll = async (input, options) => {
  const reader = await openReader(input, { columns: columnsOf(types), dateOrder: "dmy", decimal: ".", ...options })
  const records = []
  let asSpans = 0
  for await (const batch of reader.batches()) {
    for (let record = 0; record < batch.lines.length; record++) {
      const fault = batch.unreadable?.get(record)
      const row = {}
      if (batch.kind === "text") {
        asSpans++
        for (const [field, name] of batch.fields.entries()) {
          const [start, end] = batch.spans.subarray((record * batch.fields.length + field) * 2)
          if (start !== -2) row[name] = start < 0 ? null : Buffer.from(batch.bytes.subarray(start, end)).toString()
        }
      } else if (!fault) for (const [name, value] of Object.entries(batch.rows[record])) row[name] = textOf(value)
      // In a row of a file of rejects, a string is the text itself.
      if (/^[[{]/.test(row.doc ?? "")) row.doc = [asJsonb(row.doc)]
      records.push({ line: batch.lines[record], fault, row })
    }
  }
  return { records, blankRows: reader.blankRows, asSpans }
}

let seed = 11
const below = (limit) => {
  seed = (seed * 48271) % 2147483647
  return seed % limit
}
const pick = (choices) => choices[below(choices.length)]
const some = (most, make) => Array.from({ length: below(most + 1) }, make)
const space = () => (below(6) === 0 ? pick([" ", "\t", "  "]) : "")

const parts = [
  "a",
  "word ",
  "é",
  "😀",
  "!#",
  "\\n",
  '\\"',
  "\\\\",
  "\\/",
  "\\u00e9",
  "\\u20AC",
  "\\ud83d\\ude00",
  "\\u0041",
  "},",
]
const string = () => `"${some(6, () => pick(parts)).join("")}"`
const number = () => pick(["0", "7", "-12", "9007199254740993", "1.10", "-0.5", "1e3", "2.5E-7", "-0", "12.0"])
// Once Node 24's JSON.parse has met a key that ends in a backslash, it can take other escaped keys for it.
const nestedKey = () => string().replaceAll("\\\\", "")
const nested = (depth = 0) => {
  const item = () =>
    space() + (depth < 2 && below(3) === 0 ? nested(depth + 1) : pick([string, number, () => "null"])())
  return below(2) ? `[${some(3, item)}]` : `{${some(3, () => `${nestedKey()}${space()}:${item()}`)}}`
}
const usual = {
  id: () => String(below(1e9) - 1000),
  amount: number,
  ok: () => pick(["true", "false"]),
  at: () => pick(['"2026-03-04T05:06:07.5Z"', '"2026-03-04 05:06:07+01"']),
  day: () => '"2026-03-04"',
  key: () => '"0b9e6c1e-5d1c-4c57-9d0c-1f2a3b4c5d6e"',
  note: string,
  "N\\u006fte": () => "null",
  doc: () => pick([nested, number, () => '"plain"'])(),
  unknown: () => pick([nested, string])(),
}
const oddValues = [
  ...[
    '""',
    '" 5 "',
    '"1,234.5"',
    '"04/03/2026"',
    '"2026-03-04 10:30"',
    '"0x41"',
    '"$5"',
    '"yes"',
    '"NA"',
    '"{a}"',
    "{}",
  ],
  ...[
    '{"$oid":"ab"}',
    '"\\u0000"',
    '"\\ud83d"',
    '"\\ude00x"',
    '"\\u12"',
    '"\\x"',
    '"a\tb"',
    "01",
    "1.",
    "-",
    ".5",
    "1e",
    "+1",
  ],
  ...["nul", "truex", "false", "[1,]", '{"a"}', "[1 2]", "[1}", "", "'a'"],
]
const member = (key) => {
  const value = below(150) === 0 ? pick([() => pick(oddValues), string, number, nested])() : (usual[key]?.() ?? "null")
  return `${space()}"${key}"${space()}:${space()}${below(12) === 0 ? "null" : value}${space()}`
}
const object = () => {
  const keys = [...Object.keys(types), "unknown"].filter(() => below(5) > 0)
  if (below(10) === 0) keys.reverse()
  if (below(60) === 0) keys.push(pick(["ID", "id", "N\\u006fte", "pgbarge_reason"]))
  return `${space()}{${keys.map(member)}}${space()}`
}
/** A byte is lost, doubled or replaced. */
const damaged = (text) => {
  const bytes = [...Buffer.from(text)]
  bytes.splice(below(bytes.length), below(2), ...some(1, () => pick([34, 44, 58, 92, 125, 48, 32, 0xe9])))
  return Buffer.from(bytes)
}

/** Gives each column a value, so that a strange one is a reject and no stop. */
const firstLine = `{${Object.entries({ id: '"1"', amount: '"1"', ok: '"t"', at: usual.at(), day: usual.day(), key: usual.key(), price: '"1"', blob: '"0x41"', tags: "[]" }).map(([key, value]) => `"${key}":${value}`)}}\n`

const compare = async (input, options) => {
  const [objects, compact] = [await readAll(input(), options), await readAll(input(), { ...options, compact: true })]
  expect(objects.asSpans).toBe(0)
  expect({ ...compact, asSpans: 0 }).toStrictEqual(objects)
  return compact.asSpans / compact.records.length
}

test("spans hold what objects would, for any line and however the chunks fall", async () => {
  for (let round = 0; round < 30; round++) {
    const lines = Array.from({ length: 200 }, () => (below(100) === 0 ? "" : object()))
    const content = Buffer.concat([
      Buffer.from(firstLine),
      ...lines.flatMap((line) => [
        below(30) === 0 ? damaged(line) : Buffer.from(line),
        Buffer.from(pick(["\n", "\r\n"])),
      ]),
    ])
    const options = { ignoreUnknown: true, encoding: "utf-8", nulls: round % 2 ? ["NA", "2026-03-04"] : undefined }
    const share = await compare(() => pipe(content, pick([150, 1000, 8192])), options)
    if (round % 2 === 0) expect(share).toBeGreaterThan(0.05)
  }
})

test("each odd value, in each column", async () => {
  const values = [...oddValues, ...Object.values(usual).flatMap((make) => [make(), make(), make()])]
  const content = Object.keys(types).flatMap((key) => values.map((value) => `{"${key}":${value}}\n`))
  // Small chunks give each record a batch of its own, so that none is left for its neighbours' sake.
  expect(await compare(() => file(firstLine + content.join(""), "in.jsonl", 9), {})).toBeGreaterThan(0.1)
})

test("an indented array comes as spans too", async () => {
  const rows = [{ note: 'a\n"b"' }, { doc: { a: [1, null] }, note: 1.5 }, { note: null }]
  expect(await compare(() => pipe(JSON.stringify(rows, null, 2)), {})).toBe(1)
})

test("a key that is no column fails on opening, with its line", async () => {
  const content = `${'{"id":1}\n'.repeat(50)}{"notes":"a"}\n`
  await expect(openReader(pipe(content), { columns: columnsOf(types), compact: true })).rejects.toThrow("line 51")
})
