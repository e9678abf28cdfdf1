import { JsonText } from "@pgbarge/core"
import * as fc from "fast-check"
import { expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"

const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
await db.query(`
  CREATE TYPE mood AS ENUM ('sad', 'ok', 'a"b');
  CREATE DOMAIN short AS varchar(4) CHECK (VALUE <> 'no');
  CREATE DOMAIN positive AS int CHECK (VALUE > 0);
  CREATE TYPE pair AS (n int, t varchar(2))`)

// Each arbitrary gives [what the loader gets, what the oracle's driver gets].
const same = (arbitrary) => arbitrary.map((value) => [value, value])
const texts = (...values) => same(fc.constantFrom(...values))
const anyText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 40 }).filter((text) => !text.includes("\0")),
  fc.constantFrom("", "\\N", "\\.", '"', "a,b\r\n", "NULL"),
)
const digits = (least, most) =>
  fc.string({ unit: fc.constantFrom(..."00123456789"), minLength: least, maxLength: most })
const decimal = fc
  .tuple(fc.constantFrom("", "-"), digits(1, 22), fc.option(digits(1, 22)))
  .map(([sign, whole, part]) => `${sign}${whole}${part ? `.${part}` : ""}`)
const integers = (bits) => {
  const bound = 2n ** BigInt(bits - 1)
  const value = fc.oneof(
    fc.bigInt({ min: -bound, max: bound - 1n }),
    fc.constantFrom(-bound, bound - 1n, 0n, 2n ** 53n % bound),
  )
  return fc.oneof(same(value), same(value.map(String)), same(value.map((each) => Number(each % 2n ** 53n))))
}
const floats = (arbitrary) =>
  fc.oneof(
    arbitrary.map((value) => [value, Object.is(value, -0) ? "-0" : value]),
    same(decimal),
    texts("1e-3", "-Infinity", ".5"),
  )
const instant = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true })
const dates = fc.oneof(
  instant.map((value) => [value, value.toISOString()]),
  fc.constantFrom(
    [new Date("-000043-03-15T00:00:00Z"), "0044-03-15 BC"],
    [new Date("+012000-01-02T00:00:00Z"), "12000-01-02"],
  ),
)
const stamps = fc.oneof(
  dates,
  same(
    fc
      .tuple(
        instant,
        fc.constantFrom("T", " "),
        fc.option(digits(1, 6)),
        fc.constantFrom("", "Z", "+00", "-08", "+05:30", "-0345"),
      )
      .map(
        ([value, t, part, zone]) =>
          `${value.toISOString().slice(0, 19).replace("T", t)}${part ? `.${part}` : ""}${zone}`,
      ),
  ),
  texts("infinity", "2024-02-29", "1999-12-31 24:00:00"),
)
const json = fc
  .jsonValue({ maxDepth: 3 })
  .filter((value) => typeof value === "object" && value !== null && !JSON.stringify(value).includes("\\u0000"))
  .map((value) => JSON.parse(JSON.stringify(value)))
  .map((value) => [value, JSON.stringify(value)])
const listOf = (arbitrary) =>
  fc
    .array(fc.option(arbitrary, { nil: [null, null] }), { maxLength: 4 })
    .map((items) => [items.map(([a]) => a), items.map(([, b]) => b)])

const good = {
  int2: integers(16),
  int4: integers(32),
  int8: integers(64),
  numeric: fc.oneof(
    same(decimal),
    same(fc.double()),
    same(fc.bigInt()),
    decimal.map((text) => [new JsonText(text), text]),
  ),
  "numeric(30, 3)": same(decimal),
  float4: floats(fc.oneof(fc.float(), fc.double({ min: 1e-30, max: 1e30 }))),
  float8: floats(fc.double()),
  boolean: fc.oneof(same(fc.boolean()), texts("t", "F", "yes", "N", "on", "off", "0", " true ")),
  text: fc.oneof(same(anyText), same(fc.integer()), same(fc.boolean())),
  "varchar(60)": same(anyText),
  "char(50)": same(anyText),
  bytea: fc.oneof(
    fc.uint8Array({ maxLength: 100 }).map((bytes) => [bytes, Buffer.from(bytes)]),
    texts("\\x00ff", "abc"),
  ),
  uuid: fc.oneof(
    same(fc.uuid()),
    same(fc.uuid().map((id) => id.toUpperCase())),
    same(fc.uuid().map((id) => `{${id}}`)),
  ),
  json,
  jsonb: fc.oneof(json, texts('{"a": 1.50}', '"text"', "null")),
  date: fc.oneof(dates, same(instant.map((value) => value.toISOString().slice(0, 10)))),
  timestamp: stamps,
  timestamptz: stamps,
  time: texts("00:00", "23:59:59.999999", "24:00:00"),
  timetz: texts("10:00+05:30"),
  interval: texts("1 year 2 mons -3 days 04:05:06.789", "P1DT2H", "-1 2:03:04"),
  "int[]": fc.oneof(
    listOf(integers(32)),
    same(fc.array(fc.tuple(fc.integer(), fc.option(fc.integer())), { minLength: 1, maxLength: 3 })),
    texts("{1,NULL}"),
  ),
  "float4[]": fc.oneof(
    listOf(floats(fc.float())),
    fc.float32Array({ maxLength: 5, min: 1, noNaN: true }).map((items) => [items, [...items]]),
  ),
  "text[]": fc.oneof(
    listOf(same(anyText)),
    same(fc.array(fc.tuple(anyText, fc.option(anyText)), { minLength: 1, maxLength: 2 })),
  ),
  "bytea[]": listOf(
    fc.uint8Array({ maxLength: 4 }).map((bytes) => [bytes, `\\x${Buffer.from(bytes).toString("hex")}`]),
  ),
  "jsonb[]": listOf(json),
  "timestamptz[]": listOf(stamps),
  mood: texts("sad", "ok", 'a"b'),
  "mood[]": listOf(texts("sad", 'a"b')),
  short: texts("", "abcd", "ab      "),
  "short[]": listOf(texts("", "abcd")),
  positive: same(fc.integer({ min: 1 })),
  int4range: texts("[1,5]", "empty", "(,3)"),
  tstzrange: texts('["2026-01-01 10:00+02",)'),
  inet: same(fc.oneof(fc.ipV4(), fc.ipV6())),
  "bit(3)": texts("101"),
  point: texts("(1.5,-2)"),
  "box[]": fc.constant([["(1,1),(0,0)", "(2,2),(1,1)"], "{(1,1),(0,0);(2,2),(1,1)}"]),
  pair: texts("(1,ab)", "(,)"),
  tsvector: texts("a:1 b:2"),
}
const types = Object.keys(good)

const compare = async (route, columns, pairs, options = {}) => {
  const definitions = `(id int PRIMARY KEY, ${columns.map((type) => `"${type}" ${type}`)})`
  await db.query(
    `DROP TABLE IF EXISTS actual, expected; CREATE TABLE actual ${definitions}; CREATE TABLE expected ${definitions}`,
  )
  const side = (n) =>
    pairs.map((pair, id) => ({
      id,
      ...Object.fromEntries(Object.entries(pair).map(([name, values]) => [name, values[n]])),
    }))
  const expected = await loadByOracle(db.url, "expected", side(1))
  const { rejects } = await load(
    db,
    { ...routes[route], ...options, table: "actual", maxErrorRecords: pairs.length },
    side(0),
  )
  expect(rejects.map(({ position }) => position)).toEqual(expected.rejected)
  expect(await contentOf(db, "actual")).toEqual(await contentOf(db, "expected"))
  return { rejects, loaded: expected.loaded }
}

test.each(Object.keys(routes).map((route, seed) => [route, seed]))(
  "random values of every type arrive unchanged by %s",
  async (route, seed) => {
    const row = fc.record(Object.fromEntries(types.map((type) => [type, fc.option(good[type], { nil: [null, null] })])))
    const count = route.startsWith("relyt") ? 12 : 40
    expect((await compare(route, types, await fc.sample(row, { seed, numRuns: count }))).loaded).toBe(count)
  },
)

// One column at a time, most rows go by binary COPY; with every type in a row, nearly each has some value as text.
test.each(types.map((type, seed) => [type, seed]))(
  "the binary form of %s agrees with the server's parsing",
  async (type, seed) => {
    const pairs = (await fc.sample(good[type], { seed, numRuns: 300 })).map((pair) => ({ [type]: pair }))
    expect((await compare("unstaged copy on pg", [type], pairs)).loaded).toBe(300)
  },
)

const bad = {
  int2: [32768, "1.0"],
  int4: [1.5, Number.NaN, Number.POSITIVE_INFINITY, "", "-", 2 ** 31],
  int8: [2n ** 63n, "9223372036854775808", 1e21],
  "numeric(30, 3)": ["1e27", `1${"0".repeat(27)}`, "1.2.3"],
  float4: [1e39, 1e-50],
  float8: ["1e999", "1,5"],
  boolean: ["o", 2, ""],
  "varchar(60)": ["x".repeat(61)],
  uuid: ["00000000-0000-0000-0000-00000000000g"],
  jsonb: ["{", '"\\u0000"'],
  date: ["2023-02-29", "2026-13-01"],
  timestamptz: ["2026-01-01 25:00:00", "2026-01-01T10:00:00+16"],
  "int[]": [[[1], [2, 3]], ["x"]],
  mood: ["glad"],
  short: ["no", "abcde"],
  "short[]": [["abcde"]],
  positive: [0],
  "bit(3)": ["1010"],
  tsvector: ["a:"],
  pair: ["(1,abc)"],
}

test.each(["unstaged copy on pg", "copy on postgres.js", "file_fdw on pg", "aws_s3 on pg", "relyt on pg"])(
  "what a type refuses is rejected, never cut or rounded, and the column is named, by %s",
  async (route) => {
    // Telling a syntax error in a value from one in a statement takes a savepoint.
    const cases = Object.entries(bad)
      .filter(([type]) => type !== "tsvector" || !route.startsWith("relyt"))
      .flatMap(([type, values]) => values.slice(0, route.startsWith("relyt") ? 1 : 9).map((value) => [type, value]))
    const pairs = cases.flatMap(([type, value]) => [{ [type]: [value, value] }, { [type]: [null, null] }])
    const { rejects } = await compare(route, Object.keys(bad), pairs, {
      batchSize: route.startsWith("relyt") ? 2 : 1000,
    })
    expect(rejects.map(({ column }) => column)).toEqual(cases.map(([type]) => type))
  },
)
