import { expect, test } from "vitest"
import { commandForFile } from "./command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const csvOf = (texts) => `id;v\n${texts.map((text, id) => `${id};"${text.replaceAll('"', '""')}"\n`).join("")}`

/** What each text became in a column of this type, or why it was rejected. */
const load = async (type, texts, flags = "", name = "in.csv") => {
  const table = await newTable(`id int primary key, v ${type}`)
  const content = name === "in.csv" ? csvOf(texts) : texts.map((text, id) => `{"id":${id},"v":${text}}\n`).join("")
  const ran = await pgbarge(`load ${file(name, content)} -t ${table} --id ${table} --max-errors unlimited ${flags}`)
  const rows = await db.query(`SELECT id, v::text FROM ${table}`)
  const rejects =
    ran.code === 0 ? await db.query(`SELECT * FROM relyt_sys.pgbarge_reject WHERE process_id = '${table}'`) : []
  const values = texts.map(() => undefined)
  for (const { id, v } of rows) values[id] = v
  for (const { row_position, reason } of rejects) values[row_position - 1] = { reason }
  return { code: ran.code, stderr: ran.stderr, values }
}
const no = (reason = "") => ({ reason: expect.stringContaining(reason) })

const at = "2026-04-03 10:30:00+00"
test.each([
  [
    "timestamptz",
    "",
    {
      "2026-04-03T10:30Z": at,
      "2026-04-03 - 10:30": at,
      "20260403T123000+0200": at,
      "20260403 103000": at,
      "Fri, 03 Apr 2026 12:30:00 +0200": at,
      "Fri Apr  3 10:30:00 2026": at,
      "Fri Apr 03 03:30:00 PDT 2026": at,
      "Fri Apr 03 12:30:00 +0200 2026": at,
      "Fri Apr 03 2026 12:30:00 GMT+0200 (Central European Summer Time)": at,
      "2026-04-03 12:30:00 +0200 CEST": at,
      "2026-04-03T12:30+02:00[Europe/Paris]": at,
      "2026-04-03 12:30:00 Europe/Berlin": at,
      "03/Apr/2026:12:30:00 +0200": at,
      "03APR2026:10:30:00": at,
      "2026-04-03-10.30.00.000000": at,
      "April 3, 2026, 12:30 (UTC+02:00)": at,
      "2026-04-03 9:30 pm-11:30": no(),
      "03-APR-26 10.30.00.000000 AM": at,
      "10:30 AM, April 3rd, 2026": at,
      "2026-04-02 24:00:00": "2026-04-03 00:00:00+00",
      "2026-093": "2026-04-03 00:00:00+00",
      "-infinity": "-infinity",
      "2026-04-03 -10:30": no("--exact"),
      "2026-04-03 10:30 - 11:30": no(),
      "2026-04-03 10:30.5": no(),
      "2026-04-03 10.30": no(),
      "2026-04-03 10:30 IST": no("--time-zone Asia/Kolkata"),
      "2026-04-03 10:30 XYZ3": no(),
      "1/2/3": no(),
      now: no(),
      tomorrow: no(),
      "46115": no("--epoch"),
      "260403": no(),
      "1712121212": no("--epoch s for 2024-04-03 05:13:32 UTC"),
      "0000-00-00 00:00:00": no('--null "0000-00-00 00:00:00"'),
      "n/a": no('--null "n/a"'),
    },
  ],
  ["timestamptz", "--time-zone Asia/Shanghai", { "Fri Apr 03 18:30:00 CST 2026": at }],
  [
    "timestamptz",
    "--epoch s",
    { "1775212200": at, "1.7752122e9": at, "1775212200000": no("--epoch ms"), "20260403": no("--exact") },
  ],
  ["date", "--null 0000-00-00", { "20260403": "2026-04-03", "0000-00-00": null, "2026-04-03+02:00": "2026-04-03" }],
  [
    "time",
    "",
    {
      "1030": "10:30:00",
      "10 pm": "22:00:00",
      "1899-12-30 10:30": "10:30:00",
      "30:00.0": no(),
      "09:00-11:00": no(),
      "0.4375": no(),
    },
  ],
  ["date", "--epoch s", { "1775174400": "2026-04-03", "20260403": "2026-04-03" }],
  ["timetz", "", { "10:30 GMT+2": "10:30:00+02", "10:30:00-08": "10:30:00-08" }],
  [
    "interval",
    "",
    {
      "1:30": "01:30:00",
      "1.5 hours": "01:30:00",
      "1h 30m": "01:30:00",
      "1 year, 2 months": "1 year 2 mons",
      "+1-2 -3 +4:05:06": "1 year 2 mons -3 days +04:05:06",
      "0": "00:00:00",
      "90": no("--epoch"),
      "1,5 hours": no(),
      "1 000 seconds": no(),
      "1y 2m": no(),
      "3M": no(),
      "-3 4:05:06": no(),
      "-1 hour 30 minutes": no(),
      "1-2 days": no(),
      "2 hours-3 days": no(),
    },
  ],
  ["interval", "--epoch ms", { "90000": "00:01:30" }],
  ["money", "--decimal ,", { "99,90 $": "$99.90", "(5,50)": "-$5.50", "1,50-": "-$1.50", "1.5": no("--decimal") }],
  [
    "money",
    "",
    { "$1,234": "$1,234.00", "1,2,3": no(), "(-5)": no(), "50¢": no(), "5 €": no("isn't in $"), "-": no("--null") },
  ],
  [
    "numeric",
    "",
    { "EUR 1.234,50": "1234.50", "(45,00)": "-45.00", "45,00-": "-45.00", NaN: "NaN", "5 BOX": no(), "45,-": no() },
  ],
  ["int", "", { "£1,200": "1200", NaN: no('--null "NaN"'), "#N/A": no("--null") }],
  ["boolean", "", { ja: "true", NULL: no("--null") }],
  [
    "bytea",
    "",
    { "0x4869": "\\x4869", "\\x4869": "\\x4869", "": "\\x", "0x486": no("--bytes"), "b'Hi'": no("--bytes") },
  ],
  [
    "bytea",
    "--bytes base64",
    { "SGk=": "\\x4869", "0xAB": "\\xd31001", "0x48656C6C6F": "\\x48656c6c6f", "S!k=": no("--bytes") },
  ],
  [
    "text[]",
    "",
    { '["a","b,\\"c",null,1.10]': '{a,"b,\\"c",NULL,1.10}', "[]": "{}", "[0:0]={x}": "[0:0]={x}", "['a']": no() },
  ],
  ["jsonb[]", "", { '["a",[1]]': '{"\\"a\\"",[1]}' }],
  [
    "date[]",
    "",
    { "{03/04/2026}": "{2026-04-03}", "{31/12/2026}": "{2026-12-31}", "{today}": no(), "{1712121212}": no() },
  ],
  ["daterange", "--date-order dmy", { "[03/04/2026,05/06/2026)": "[2026-04-03,2026-06-05)", empty: "empty" }],
  ["datemultirange", "--date-order dmy", { "{(,03/04/2026), [05/06/2026,)}": "{(,2026-04-03),[2026-06-05,)}" }],
  ["timestamptz", "--exact", { "2026-04-03 08:30 GMT+2": at }],
  ["date[]", "--exact --date-order dmy", { "{03/04/2026}": "{2026-04-03}", '["2026-04-03"]': no() }],
  ["bytea", "--exact", { "0x": "\\x3078" }],
])("%s %s", async (type, flags, expected) => {
  // Keys that are whole numbers come first in an object, and a column's first value is special.
  const texts = Object.keys(expected).sort((a, b) => Number(!!expected[a]?.reason) - Number(!!expected[b]?.reason))
  const { values, stderr } = await load(type, texts, `--delimiter ; ${flags}`)
  expect(Object.fromEntries(texts.map((text, id) => [text, values[id]])), stderr).toEqual(expected)
})

test.each([
  ["timestamptz", "1712121212", /line 2, column "v".*--epoch s for 2024-04-03 05:13:32 UTC/],
  ["timestamptz", "2026-04-03 10:30 CST", /--time-zone America\/Chicago or --time-zone Asia\/Shanghai/],
  ["interval", "90", /--epoch/],
  ["daterange", "[03/04/2026,)", /--date-order dmy for 2026-04-03/],
  ["money", "1.234 €", /--decimal "," for 1234/],
])("a %s column that starts with %s stops the load", async (type, text, message) => {
  const { code, stderr, values } = await load(type, [text])
  expect(stderr).toMatch(message)
  expect([code === 0, values]).toEqual([false, [undefined]])
})

test.each([
  ["timestamptz", "--epoch ms", { 1775212200000: at, '"2026-04-03 - 10:30"': at, "[2026,4,3]": no(), true: no() }],
  ["timestamptz", "", { '{"$date":{"$numberLong":"1775212200000"}}': at, '{"$date":"2026-04-03T10:30:00Z"}': at }],
  ["money", "--decimal ,", { 1.5: "$1.50", '"1,50"': "$1.50", '{"$numberDecimal":"1.5"}': "$1.50" }],
  ["numeric", "", { '"1.234"': "1.234", '"$5"': "5", '"1.234,5"': no("--decimal") }],
  ["bytea", "", { "[1,2]": no("--bytes"), 12: no(), '{"$binary":{"base64":"SGk=","subType":"00"}}': "\\x4869" }],
  ["text[]", "", { '[{"$oid":"65a0"}]': "{65a0}" }],
  ["jsonb", "", { '{"$oid":"65a0"}': '{"$oid": "65a0"}' }],
  ["text", "--exact", { '{"$oid":"65a0"}': '{"$oid":"65a0"}' }],
  ["daterange", "--date-order dmy", { '["03/04/2026","04/04/2026"]': "[2026-04-03,2026-04-05)" }],
])("JSON into %s %s", async (type, flags, expected) => {
  const texts = Object.keys(expected)
  const { values, stderr } = await load(type, texts, flags, "in.jsonl")
  expect(Object.fromEntries(texts.map((text, id) => [text, values[id]])), stderr).toEqual(expected)
})

test("each clean-up is told once, with its count", async () => {
  const table = await newTable("id int, at timestamp, day date, sum numeric, b bytea")
  const content = `id,at,day,sum,b
1,2026-04-03T23:30:00-08:00,2026-04-03 10:30:00,$5,aGVsbG8=
2,2026-04-03 23:30 +02,2026-04-03T00:00:00Z,($6),\\x00
3,2026-04-03T23:30:00Z,2026-04-03,7,
`
  const { stderr } = await pgbarge(`load ${file("told.csv", content)} -t ${table}`)
  expect(stderr.split("\n").filter((line) => /\d values? in/.test(line))).toEqual([
    'told.csv: dropped the currency of 2 values in "sum"',
    'told.csv: read brackets or a closing minus as negative for 1 value in "sum"',
    expect.stringContaining('warning: dropped the offset of 2 values in "at"'),
    expect.stringContaining('warning: dropped the time of day of 1 value in "day"'),
    expect.stringMatching(/warning: stored 1 value in "b" .* --bytes base64/),
  ])
})

test("--epoch and --bytes are part of a load", async () => {
  const command = `load ${file("same.csv", "id,name\n1,a\n")} -t ${await newTable()} --id same`
  await pgbarge(`${command} --epoch s --bytes hex`)
  expect((await pgbarge(`${command} --epoch ms`)).stderr).toContain("another --epoch and --bytes")
})

const typesOf = async (table) =>
  (
    await db.query(
      `SELECT attname || ' ' || atttypid::regtype AS type FROM pg_attribute
      WHERE attrelid = to_regclass('${table}') AND attnum > 0 ORDER BY attnum`,
    )
  ).map(({ type }) => type)

test("--create gives MongoDB's values their types", async () => {
  const content = `{"_id":{"$oid":"65a1"},"n":{"$numberLong":"9007199254740993"},"x":{"$numberDouble":"NaN"}}
{"_id":{"$oid":"65a2"},"n":5,"at":{"$date":{"$numberLong":"-1"}},"u":{"$binary":{"base64":"AAAAAAAAAAAAAAAAAAAAAQ==","subType":"04"}}}\n`
  await pgbarge(`load ${file("mongo.json", content)} -t mongo --create --key _id`)
  expect(await typesOf("mongo")).toEqual(["_id text", "n bigint", "x numeric", "at timestamp with time zone", "u uuid"])
  expect(await rowsOf("mongo")).toEqual([
    "(65a1,9007199254740993,NaN,,)",
    '(65a2,5,,"1969-12-31 23:59:59.999+00",00000000-0000-0000-0000-000000000001)',
  ])
})

test("--create cuts a long name as the server does, and stops at names that can't be", async () => {
  const long = `${"é".repeat(31)}_ab`
  await pgbarge(`load ${file("long.csv", `id,${long}\n1,5\n`)} -t long --create`)
  expect([await typesOf("long"), await rowsOf("long")]).toEqual([
    ["id bigint", `${long.slice(0, 32)} bigint`],
    ["(1,5)"],
  ])

  const twins = await pgbarge(`load ${file("twins.csv", `${long}1,${long}2\n1,5\n`)} -t none --create`)
  expect(twins.stderr).toMatch(/63 bytes.*--map/)
  const box = `load ${file("box.csv", "id,xmin\n1,5\n")} -t none --create`
  expect((await pgbarge(box)).stderr).toContain("--map xmin=xmin_")
  expect(await typesOf("none")).toEqual([])
  await pgbarge(`${box} --map xmin=xmin_`)
  expect(await rowsOf("none")).toEqual(["(1,5)"])
})

test("a field for a generated column is called that", async () => {
  const table = await newTable("id int, twice int generated always as (id * 2) stored")
  const command = `load ${file("twice.csv", "id,Twice\n5,0\n")} -t ${table}`
  expect((await pgbarge(command)).stderr).toMatch(/"Twice", whose column is generated.*--ignore-unknown/)
  await pgbarge(`${command} --ignore-unknown`)
  expect(await rowsOf(table)).toEqual(["(5,10)"])
})

test("a refused value stands in its column of the file of rejects, to be mended there", async () => {
  const table = await newTable("id int, day date, sum numeric")
  const content = "id;day;sum\n1;31.12.2026;1,5\n2;n/a;2,5\n"
  await pgbarge(`load ${file("first.csv", content)} -t ${table} --max-errors 1 --rejects bad.csv`)
  expect((await pgbarge(`load bad.csv -t ${table}`)).stderr).toContain('--null "n/a"')
  await pgbarge(`load bad.csv -t ${table} --null n/a`)
  expect(await rowsOf(table)).toEqual(["(1,2026-12-31,1.5)", "(2,,2.5)"])
})
