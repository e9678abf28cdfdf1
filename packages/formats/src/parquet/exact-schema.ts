import type { Vector } from "@pgbarge/core"
import type { FileMetaData } from "hyparquet"
import type { Field } from "./fields.ts"
import { rowGroupsOf } from "./footer.ts"
import { bufferOf } from "./pages/decompress.ts"
import { type ParquetFile, vectorsOf } from "./row-group.ts"

const nanoseconds = /\(9\)$/

const usesNanoseconds = ({ stored, value }: Vector, count: number): boolean => {
  if (stored && "scale" in stored.type && stored.type.scale < 9) return false
  const bytes = stored && bufferOf(stored.bytes)
  for (let record = 0; record < count; record++) {
    const start = stored?.spans[record * 2] ?? -1
    // Most are seen to be whole microseconds without being made into text.
    if (start >= 0 && bytes!.readBigInt64LE(start) % 1000n === 0n) continue
    if (/\.\d{7}/.test(String(value(record)))) return true
  }
  return false
}

/** Each field's SQL type. The server would round nanoseconds, so a field that uses them is kept as text. */
export const exactSchema = async (
  footer: FileMetaData,
  fields: ReadonlyArray<Field>,
  file: ParquetFile,
): Promise<Array<{ name: string; type: string }>> => {
  const fine = fields.filter(({ type }) => nanoseconds.test(type))
  const asText = new Set<Field>()
  for (const group of fine.length > 0 ? rowGroupsOf(footer, fine) : []) {
    for await (const [count, vectors] of vectorsOf(group, fine, file)) {
      for (const [index, field] of fine.entries()) {
        if (!asText.has(field) && usesNanoseconds(vectors[index]!, count)) asText.add(field)
      }
    }
    if (asText.size === fine.length) break
  }
  return fields.map((field) => ({
    name: field.name,
    type: asText.has(field) ? "text" : field.type.replace(nanoseconds, ""),
  }))
}
