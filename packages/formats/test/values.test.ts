import { expect, test } from "vitest"
import { file, pipe, read, recordsOf, valuesOf } from "./reading.ts"

const semicolons = { delimiter: ";" }

test.each([
  ["numeric", ["1.234", "1.234,56", "-0,5", "1 234,5"], semicolons, ["1234", "1234.56", "-0.5", "1234.5"]],
  ["numeric", ["1.234", "2.5"], semicolons, ["1.234", "2.5"]],
  ["numeric", ["1.234"], { ...semicolons, decimal: "," }, ["1234"]],
  ["numeric", ['"1,234"', '"1,234.56"', " 7.50 ", "1'000"], {}, ["1234", "1234.56", "7.50", "1000"]],
  ["numeric", ["1.234", "2.345", "NaN", "1e-7", "$5"], {}, ["1.234", "2.345", "NaN", "1e-7", "5"]],
  ["numeric", ["1,5", "2.5"], semicolons, ["1.5", expect.stringContaining("decimal commas")]],
  ["int8", ['"1,234"', " 12 ", "3.0", "1.5", "1.000", " "], {}, ["1234", "12", "3", "1.5", "1.000", null]],
  ["bool", ["yes", "No", "TRUE", "false", "0", "maybe"], {}, ["t", "f", "t", "false", "f", "maybe"]],
  ["date", ["03/04/2026", "31/12/2026"], {}, ["2026-04-03", "2026-12-31"]],
  ["date", ["03/04/2026", "12/31/26"], {}, ["2026-03-04", "2026-12-31"]],
  ["date", ["03/04/2026"], { dateOrder: "mdy" }, ["2026-03-04"]],
  ["date", ["26-12-31"], { dateOrder: "ymd" }, ["2026-12-31"]],
  ["date", ["03.04.2026", "05/05/2026"], {}, ["2026-04-03", "2026-05-05"]],
  ["date", ["31.12.2026", '"Dec 31, 2026"', "31-Dec-26", "2026/12/31"], {}, Array(4).fill("2026-12-31")],
  ["date", ["31/12/2026", "12/31/2026"], {}, ["2026-12-31", expect.stringContaining("day-first")]],
  ["timestamp", ["31/12/2026 11:59:59.123456 PM", "infinity"], {}, ["2026-12-31 23:59:59.123456", "infinity"]],
  ["text", [" 007 ", "1,5", "yes", "03/04/2026"], semicolons, [" 007 ", "1,5", "yes", "03/04/2026"]],
])("%s %j", async (type, fields, options, values) => {
  expect(await valuesOf(type, fields, options)).toEqual(values)
})

test.each([
  ["date", "03/04/2026", {}, /line 2, column "v".*--date-order dmy for 2026-04-03, or --date-order mdy for 2026-03-04/],
  ["date", "03/04/2026", { exact: true }, /--date-order/],
  ["timestamptz", "Fri 3/4/2026 10:00", {}, /--date-order/],
  ["date", "26-12-31", {}, /--date-order ymd/],
  ["numeric", "1.234", semicolons, /column "v".*--decimal "," for 1234/],
  ["numeric", '"1,234"', {}, /--decimal/],
])("%s %s is left open", async (type, field, options, message) => {
  await expect(valuesOf(type, [field], options)).rejects.toThrow(message)
})

test("a file is searched to its end, and a pipe within a window", async () => {
  const types = { id: "int4", day: "date" }
  const content = (gap) => `id,day\n1,03/04/2026\n${"2,2026-01-01\n".repeat(gap)}3,31/12/2026\n`
  for (const input of [file(content(120_000)), pipe(content(50_000))]) {
    const { records, reader } = await read(input, types)
    expect(records[0].day).toBe("2026-04-03")
    expect(reader.detected).toContain('day-first dates in "day" (--date-order)')
  }
  await expect(read(pipe(content(120_000)), types)).rejects.toThrow("no value near it settles it")
})

test("a column with no proof of its own follows the others, if they agree", async () => {
  const types = { a: "date", b: "date", c: "date" }
  expect(await recordsOf("a,b\n03/04/2026,12/31/2026\n", types)).toEqual([{ a: "2026-03-04", b: "2026-12-31" }])
  await expect(read("a,b,c\n03/04/2026,12/31/2026,31/12/2026\n", types)).rejects.toThrow('column "a"')
  await expect(read('a,b\n1.234,"1,5"\n', { a: "numeric", b: "numeric" })).rejects.toThrow("--decimal")
})

test("the server doesn't get to guess at a date in JSON either", async () => {
  const content = '{"day":"03/04/2026"}\n{"day":"31/12/2026"}\n'
  expect(await recordsOf(pipe(content), { day: "date" })).toEqual([{ day: "2026-04-03" }, { day: "2026-12-31" }])
})
