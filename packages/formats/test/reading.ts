import { openReader, streamInput } from "../src/index.ts"

export const columnsOf = (types) => Object.entries(types).map(([name, type]) => ({ name, type }))

export async function* chunked(content, size = 65536) {
  const bytes = Buffer.from(content)
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

export const file = (content, name = "in.csv", size = 65536) => {
  const bytes = Buffer.from(content)
  const range = async (start, end) => bytes.subarray(start, end)
  return { name, size: bytes.length, stream: () => chunked(bytes, size), range }
}

export const pipe = (content, size = 65536) => streamInput("stdin", chunked(content, size))

/** Every record: a row, or `{ line, reason, raw }` for one that can't be read. */
export const read = async (input, types?, options = {}) => {
  const source = input.stream ? input : file(input)
  const reader = await openReader(source, { columns: types && columnsOf(types), ...options })
  const records = []
  const lines = []
  for await (const batch of reader.batches()) {
    for (let record = 0; record < batch.lines.length; record++) {
      const line = batch.lines[record]
      const fault = batch.unreadable?.get(record)
      const textOf = (field) => {
        const at = (record * batch.fields.length + field) * 2
        const [start, end] = batch.spans.subarray(at, at + 2)
        return start < 0 ? null : Buffer.from(batch.bytes.subarray(start, end)).toString()
      }
      lines.push(line)
      if (fault) records.push({ line, ...fault })
      else if (batch.kind === "objects") records.push(batch.rows[record])
      else records.push(Object.fromEntries(batch.fields.map((name, field) => [name, textOf(field)])))
    }
  }
  return { records, lines, reader }
}

export const recordsOf = async (input, types?, options = {}) => (await read(input, types, options)).records

/** The values of a column `v` of this type, beside an id. */
export const valuesOf = async (type, fields, { delimiter = ",", ...options } = {}) => {
  const text = `id${delimiter}v\n${fields.map((field, id) => `${id}${delimiter}${field}\n`).join("")}`
  return (await recordsOf(text, { id: "int4", v: type }, options)).map((record) => record.reason ?? record.v)
}
