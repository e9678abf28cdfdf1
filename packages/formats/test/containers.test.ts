import { gzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { parquetOf } from "./parquet-file.ts"
import { file, pipe, recordsOf } from "./reading.ts"
import { zipOf } from "./zip-file.ts"

const text = `id,name\n${"1,abc\n".repeat(9)}`
const rows = Array(9).fill({ id: "1", name: "abc" })
// What `zstd` makes of that text, and of "2,z\n". Each ends with a checksum.
const zstd = Buffer.from("KLUv/QRYnQAAaGlkLG5hbWUKMSxhYmMBACYqX3c68xo=", "base64")
const more = Buffer.from("KLUv/QRYIQAAMix6CoTuCE8=", "base64")
const skippable = Buffer.from("502a4d18020000000000", "hex")

test.each([
  ["zstd", zstd],
  ["zip", zipOf({ "a.csv": text, "__MACOSX/._a.csv": "x" })],
  ["a stored zip", zipOf({ "a.csv": text }, 0)],
  ["zstd in zip in gzip", gzipSync(zipOf({ "a.csv.zst": zstd }))],
])("%s is read from a file or a pipe, and fails wherever it is cut", async (_, bytes) => {
  expect(await recordsOf(file(bytes, "in"))).toEqual(rows)
  expect(await recordsOf(pipe(bytes, 1))).toEqual(rows)
  for (let end = 4; end < bytes.length; end++) {
    await expect(recordsOf(file(bytes.subarray(0, end), "in"))).rejects.toThrow("truncated")
  }
})

test("every frame of a zstd file is read, and a later one that is cut fails it", async () => {
  const frames = Buffer.concat([skippable, zstd, skippable, more])
  expect(await recordsOf(frames)).toEqual([...rows, { id: "2", name: "z" }])
  for (let cut = 1; cut < more.length; cut++)
    await expect(recordsOf(frames.subarray(0, -cut))).rejects.toThrow("truncated")
})

test.each([zstd, zipOf({ "a.csv": text }, 0)])("a changed byte fails the checksum: %#", async (whole) => {
  const bytes = Buffer.from(whole)
  bytes.write("x", bytes.indexOf("abc"))
  await expect(recordsOf(bytes)).rejects.toThrow("damaged")
})

test("the name inside a wrapping tells the format, and Parquet may be inside one", async () => {
  expect(
    await recordsOf(file(zipOf({ "a.csv": '{"a"}\n1\n' }), "in.json.zip"), undefined, { quote: "none", headerLine: 1 }),
  ).toEqual([{ '{"a"}': "1" }])
  expect(await recordsOf(file(zipOf({ "a.parquet": parquetOf([{ a: "x" }]) }), "in.zip"))).toEqual([{ a: "x" }])
})

const withIndexField = (offset, value) => {
  const bytes = zipOf({ "a.csv": text })
  bytes.writeUInt16LE(value, bytes.indexOf("PK\x01\x02") + offset)
  return bytes
}

test.each([
  ["bzip2", "BZh51AY&SY...."],
  ["xz", "\xfd7zXZ\0"],
  ["lz4", "\x04\x22\x4d\x18d@"],
  ["7z", "7z\xbc\xaf'\x1c"],
  ["tar", gzipSync(`${"a.csv".padEnd(257, "\0")}ustar\x0000`.padEnd(1024, "\0"))],
  [".xls", "\xd0\xcf\x11\xe0\xa1\xb1"],
  [".ods", zipOf({ "META-INF/manifest.xml": "", "content.xml": "" })],
  ["password", withIndexField(8, 1)],
  ["Deflate64", withIndexField(10, 9)],
  ["larger than the index says", withIndexField(24, 5)],
  ["--member", zipOf({ "a.csv": text, "b.csv": text })],
  ["128 MiB", "\x28\xb5\x2f\xfd\0\xa8\x01\0\0"],
  ["3 times", gzipSync(gzipSync(gzipSync(gzipSync(text))))],
])("a refusal says %s", async (words, bytes) => {
  await expect(recordsOf(typeof bytes === "string" ? Buffer.from(bytes, "latin1") : bytes)).rejects.toThrow(words)
})
