import { limits } from "../../rows/limits.ts"
import { arrayText } from "../../sql/quote.ts"
import { smallField } from "../byte-writer.ts"
import { isList } from "../json-form.ts"
import type { Codec } from "./codec.ts"
import { fitsFloat4, float4Text } from "./float.ts"
import { tooLarge } from "./text.ts"

// The header: dimensions, whether any element is NULL, the element's type, then the length and the lower bound.
const headerSize = 20

/** One dimension only; deeper arrays go as text. */
export const arrayCodec = (element: Codec, elementOid: number): Codec => ({
  write: (out, value) => {
    if (!isList(value)) return false
    const count = value.length
    if (count * 4 > limits.rowBytes) throw tooLarge()
    const start = out.length
    out.length += 4
    out.int32(1)
    out.int32(0)
    out.int32(elementOid)
    out.int32(count)
    out.int32(1)
    for (let index = 0; index < count; index++) {
      const item = value[index]
      out.reserve(smallField)
      if (item === null || item === undefined) {
        out.view.setInt32(start + 8, 1)
        out.int32(-1)
      } else if ((typeof item === "object" && isList(item)) || !element.write(out, item)) {
        out.length = start
        return false
      }
    }
    out.closeField(start)
    return true
  },
  parse: () => false,
  format: (bytes, start, end) => {
    const items: Array<string | null> = []
    for (let at = start + headerSize; at < end; ) {
      const size = bytes.readInt32BE(at)
      at += 4
      items.push(size < 0 ? null : element.format(bytes, at, at + size))
      at += Math.max(size, 0)
    }
    return arrayText(items)
  },
})

/** pgvector's `vector`: the dimension, two unused bytes, then floats. */
export const vector: Codec = {
  write: (out, value) => {
    if (!isList(value) || value.length === 0 || value.length > 16_000) return false
    out.reserve(value.length * 4)
    const head = out.length + 4
    for (let index = 0; index < value.length; index++) {
      const item = value[index]
      if (typeof item !== "number" || !fitsFloat4(item)) return false
      out.view.setFloat32(head + 4 + index * 4, item)
    }
    out.view.setInt32(head, value.length << 16)
    out.field(4 + value.length * 4)
    return true
  },
  parse: () => false,
  format: (bytes, start, end) => {
    const items: Array<string> = []
    for (let at = start + 4; at < end; at += 4) items.push(float4Text(bytes.readFloatBE(at)))
    return `[${items.join(",")}]`
  },
}
