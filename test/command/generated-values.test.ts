import { expect, test } from "vitest"
import { seeded } from "../faults/chaos/random.ts"
import { commandForFile } from "./command.ts"

// Each value is drawn as numbers and then written in some way. The server must end up with those numbers.

const { db, pgbarge, file, newTable } = await commandForFile()
const { ORACLE_SEED = 0, ORACLE_RUNS = 1 } = process.env
const count = 400 * Number(ORACLE_RUNS)

const drawing = (name) => {
  const random = seeded(name, ORACLE_SEED)
  return { ...random, pick: (...items) => items[random.below(items.length)] }
}
const two = (number) => String(number).padStart(2, "0")
const months = "January February March April May June July August September October November December".split(" ")

const drawClock = ({ between, pick }) => {
  const [h, m] = [between(0, 23), between(0, 59)]
  const s = pick(0, between(0, 59))
  const ms = s === 0 ? 0 : pick(0, between(1, 999))
  const fraction = ms === 0 ? "" : `${pick(".", ".", ",")}${String(ms).padStart(3, "0")}${pick("", "000")}`
  const rest = `${two(m)}${s === 0 ? pick("", ":00") : `:${two(s)}`}${fraction}`
  const half = h < 12 ? pick("AM", "am", "a.m.") : pick("PM", "pm", "p.m.")
  const text = pick(`${two(h)}:${rest}`, `${h}:${rest}`, `${h % 12 || 12}:${rest}${pick(" ", "", "\u202f")}${half}`)
  return { text, ms: ((h * 60 + m) * 60 + s) * 1000 + ms }
}

const drawZone = ({ between, pick }) => {
  const [sign, h, m] = [pick("+", "-"), between(0, 12), pick(0, 0, 30, 45)]
  const digits = pick(`${two(h)}:${two(m)}`, two(h) + two(m), m === 0 ? String(h) : `${h}:${m}`)
  const offset = [`${pick("", " ", " GMT", " UTC")}${sign}${digits}`, (sign === "+" ? 1 : -1) * (h * 60 + m)]
  const named = pick([" UTC", 0], [" Z", 0], [" PST", -480], [" EDT", -240], [" CEST", 120], [" Etc/GMT-3", 180])
  const [text, minutes] = pick(offset, offset, named, ["", 0])
  return { text, ms: minutes * 60_000 }
}

const drawDate = ({ between, pick }, order) => {
  const date = new Date(between(0, 36_000) * 86_400_000)
  const [y, m, d] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
  const [month, mark, year] = [
    pick(months[m - 1], months[m - 1].slice(0, 3)),
    pick("/", ".", "-"),
    pick(y, two(y % 100)),
  ]
  const numbers = (order === "dmy" ? [d, m] : [m, d]).map(pick(two, String))
  const text = pick(
    [y, two(m), two(d)].join(pick("-", mark)),
    [...numbers, year].join(mark),
    [...numbers, y].join("/"),
    `${month} ${d}, ${y}`,
    `${d} ${month.toUpperCase()} ${y}`,
    `${two(d)}-${month}-${year}`,
    `${y}-${month}-${two(d)}`,
  )
  return { text: pick("", "", `${date.toUTCString().slice(0, 4)} `) + text, ms: date.getTime() }
}

const drawInstant = (random, order) => {
  const [date, clock, zone] = [drawDate(random, order), drawClock(random), drawZone(random)]
  return [
    `${date.text}${random.pick(" ", " ", ", ", " - ", " at ")}${clock.text}${zone.text.replace(/^-/, /m\.?$/i.test(clock.text) ? " -" : "-")}`,
    date.ms + clock.ms - zone.ms,
  ]
}

const drawInterval = ({ between, pick }) => {
  const [sign, d, h, m, s] = [pick("", "-"), between(0, 400), between(0, 23), between(0, 59), between(0, 59)]
  const clock = `${two(h)}:${two(m)}:${two(s)}`
  const seconds = (sign ? -1 : 1) * (((d * 24 + h) * 60 + m) * 60 + s)
  const rest = ((seconds % 86_400) + 86_400) % 86_400
  const text = pick(
    `${sign}${d} days ${sign}${clock}`,
    `${sign}P${d}DT${h}H${m}M${s}S`,
    `${sign}${d * 24 + h}h${m}m${s}s`,
    `${sign}${d * 24 + h}:${two(m)}:${two(s)}`,
    `@ ${d} days ${h} hours ${m} mins ${s} secs${sign && " ago"}`,
    `${(seconds - rest) / 86_400} days, ${new Date(rest * 1000).toISOString().slice(11, 19)}`,
  )
  return [text, seconds]
}

const drawAmount = ({ between, pick }, mark) => {
  const [cents, isNegative] = [between(1, 10 ** between(1, 9)), pick(true, false)]
  const group = pick("", " ", "'", mark === "." ? "," : ".")
  const digits = `${String(Math.floor(cents / 100)).replace(/\B(?=(\d{3})+$)/g, group)}${mark}${two(cents % 100)}`
  const amount = pick(digits, `$${digits}`, `$ ${digits}`, `${digits} $`, `${digits}\u00a0$`)
  const negative = pick(`-${amount}`, `(${amount})`, `${amount}-`, `$(${digits})`, `$-${digits}`, `−${amount}`)
  return isNegative ? [negative, -cents] : [amount, cents]
}

const drawBytes = ({ between, pick }, encoding) => {
  const bytes = Buffer.from(Array.from({ length: between(1, 20) }, () => between(0, 255)))
  const hex = bytes.toString("hex")
  const own = encoding === "hex" ? pick(hex, `0x${hex.toUpperCase()}`) : bytes.toString(pick("base64", "base64url"))
  return [pick(own, own, `\\x${hex}`), hex]
}

const drawEpoch = ({ between }, perMs) => {
  const ms = between(-2e9, 2e9) * 1000 + between(0, 999)
  return [perMs < 1 ? (ms / 1000).toFixed(3) : String(ms * perMs), ms]
}

const ms = (value) => `round(extract(epoch FROM ${value}) * 1000)::bigint`
const drawDay = (random, order) => Object.values(drawDate(random, order))
const cases = [
  ["timestamptz", "--date-order dmy", (random) => drawInstant(random, "dmy"), ms],
  ["timestamptz", "--date-order mdy", (random) => drawInstant(random, "mdy"), ms],
  ["timestamptz", "--epoch s", (random) => drawEpoch(random, 0.001), ms],
  ["timestamp", "--epoch us", (random) => drawEpoch(random, 1000), ms],
  ["date", "--date-order dmy", (random) => drawDay(random, "dmy"), ms],
  ["time", "", (random) => Object.values(drawClock(random)), ms],
  ["interval", "", drawInterval, (value) => `extract(epoch FROM ${value})::bigint`],
  ["money", "--decimal ,", (random) => drawAmount(random, ","), (value) => `(${value}::numeric * 100)::bigint`],
  ["money", "", (random) => drawAmount(random, "."), (value) => `(${value}::numeric * 100)::bigint`],
  ["bytea", "--bytes hex", (random) => drawBytes(random, "hex"), (value) => `encode(${value}, 'hex')`],
  ["bytea", "--bytes base64", (random) => drawBytes(random, "base64"), (value) => `encode(${value}, 'hex')`],
]

for (const type of new Set(cases.map(([type]) => type))) {
  await db.query(`CREATE DOMAIN own_${type} AS ${type}; CREATE TYPE ${type}_span AS RANGE (subtype = ${type});
    CREATE TYPE ${type}_row AS (n int, v ${type})`)
}

const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`
const csvField = (text) => `"${text.replaceAll('"', '""')}"`

test.each(cases)("%s %s: alone and inside other types, from CSV and JSON", async (type, flags, draw, measure) => {
  const random = drawing(type + flags)
  const drawn = Array.from({ length: count }, () => draw(random))
  const rows = drawn.map(([v], id) => ({
    id,
    v,
    list: [null, v],
    literal: `{{NULL},{ ${quoted(v)} }}`,
    span: `[${quoted(v)},)`,
    pair: `(1,${quoted(v)})`,
  }))
  const table = await newTable(
    `id int, v own_${type}, list ${type}[], literal own_${type}[], span ${type}_span, pair ${type}_row`,
  )
  const cell = (value) => csvField(typeof value === "string" ? value : JSON.stringify(value))
  const csv = [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.map(cell).join(",")).join("\n")
  const inputs = [file("in.csv", csv), file("in.jsonl", rows.map((row) => JSON.stringify(row)).join("\n"))]
  const { code, stderr } = await pgbarge(`load ${inputs.join(" ")} -t ${table} ${flags}`)
  expect(code, stderr).toBe(0)
  const places = ["v", "list[2]", "literal[2][1]", "lower(span)", "(pair).v"].map((place) => `${measure(place)}::text`)
  const stored = await db.query(`SELECT id, ARRAY[${places}] AS found FROM ${table}`)
  expect(stored).toHaveLength(count * 2)
  const wrong = stored.filter(({ id, found }) => found.some((value) => value !== String(drawn[id][1])))
  expect(wrong.slice(0, 5).map(({ id, found }) => [...drawn[id], found])).toEqual([])
})

test("whatever the server writes, in any style, loads back the same", async () => {
  const table = await newTable(
    `id int, d date, ts timestamp, tz timestamptz, t time, tt timetz, i interval, m money, b bytea,
    ds date[], r tstzrange, rs daterange[]`,
  )
  await db.query(`CREATE TABLE originals (LIKE ${table}); SELECT setseed(0.${Number(ORACLE_SEED)});
    INSERT INTO originals SELECT id, at, at, at, at, at, make_interval(0, a, 0, b, 0, 0, c * 987.65), c * 12.34,
      decode(md5(id::text), 'hex'), ('[0:1]={NULL,"' || at::date || '"}')::date[], tstzrange(at, 'infinity'),
      ARRAY[daterange(at::date, NULL), 'empty']
    FROM (SELECT id, to_timestamp((random() - 0.5) * CASE id % 2 WHEN 0 THEN 6e9 ELSE 3e11 END) AS at,
      (random() * 60 - 30)::int * (id % 2) AS a, (random() * 8 - 4)::int AS b, (random() * 400 - 200)::int AS c
      FROM generate_series(1, 150) id) drawn`)
  const styles = [
    ["ISO, MDY", "postgres", "hex", "Europe/Amsterdam", ""],
    ["SQL, DMY", "iso_8601", "escape", "UTC", "--date-order dmy"],
    ["Postgres, MDY", "postgres_verbose", "hex", "UTC", "--date-order mdy"],
    ["German", "postgres", "hex", "UTC", ""],
  ]
  for (const [dates, intervals, bytes, zone, flags] of styles) {
    const rows = await db.query(`SET LOCAL DateStyle = '${dates}'; SET LOCAL IntervalStyle = ${intervals};
      SET LOCAL bytea_output = '${bytes}'; SET LOCAL TimeZone = '${zone}';
      SELECT id, d::text, ts::text, tz::text, t::text, tt::text, i::text, m::text, b::text, ds::text, r::text, rs::text
      FROM originals`)
    const input = file("dump.jsonl", rows.map((row) => JSON.stringify(row)).join("\n"))
    const { code, stderr } = await pgbarge(`load ${input} -t ${table} ${flags}`)
    expect(code, stderr).toBe(0)
    expect(await db.query(`SELECT o::text FROM originals o EXCEPT SELECT l::text FROM ${table} l LIMIT 3`)).toEqual([])
    await db.query(`TRUNCATE ${table}`)
  }
})
