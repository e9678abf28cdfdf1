import type { StoredType, Vector } from "../rows/source-batch.ts"
import { type ByteWriter, viewOf } from "./byte-writer.ts"
import { writeUnits } from "./codecs/numeric.ts"
import { appendText } from "./codecs/text.ts"
import { writeDays, writeTicks, zonedTimestamptz } from "./codecs/time.ts"
import type { Field } from "./fields.ts"

const Way = {
  none: 0,
  text: 1,
  swap4: 2,
  swap8: 3,
  bytes: 4,
  integer: 5,
  decimal: 6,
  date: 7,
  timestamp: 8,
  boolean: 9,
  parse: 10,
} as const

/** By stored type, then by the column's codec. */
const ways: Record<StoredType["name"], Readonly<Record<string, number>>> = {
  text: { text: Way.text },
  bytes: { bytea: Way.bytes },
  boolean: { bool: Way.boolean },
  int32: { int4: Way.swap4, int2: Way.integer, int8: Way.integer, float8: Way.integer, numeric: Way.decimal },
  int64: { int8: Way.swap8, int2: Way.integer, int4: Way.integer, float8: Way.integer, numeric: Way.decimal },
  float32: { float4: Way.swap4 },
  float64: { float8: Way.swap8 },
  decimal: { numeric: Way.decimal },
  date: { date: Way.date },
  timestamp: { timestamp: Way.timestamp, timestamptz: Way.timestamp },
  timestamptz: { timestamp: Way.timestamp, timestamptz: Way.timestamp },
}

const wayOf = ({ name }: StoredType, { binary, codecName }: Field): number => {
  if (binary === undefined || (name === "timestamp" && binary === zonedTimestamptz)) return Way.none
  return ways[name][codecName!] ?? (name === "text" ? Way.parse : Way.none)
}

/** Rounded past 2^53. */
const integerAt = (view: DataView, from: number, to: number): number =>
  to - from === 4 ? view.getInt32(from, true) : view.getInt32(from + 4, true) * 2 ** 32 + view.getUint32(from, true)

/** Writes one column's binary form straight from the bytes of a vector. */
export class VectorCopier {
  readonly #field: Field
  #vector: Vector | undefined
  #way: number = Way.none
  #scale = 0
  #bytes: Uint8Array = new Uint8Array()
  #view = viewOf(this.#bytes)
  #spans: Int32Array = new Int32Array()

  constructor(field: Field) {
    this.#field = field
  }

  /** False, with nothing written, for a NULL or a value that must be sent as `Vector.value` gives it. */
  copy(out: ByteWriter, vector: Vector, record: number): boolean {
    if (vector !== this.#vector) this.#turnTo(vector)
    if (this.#way === Way.none) return false
    const from = this.#spans[record * 2]!
    const to = this.#spans[record * 2 + 1]!
    if (from < 0) return false
    const view = this.#view
    switch (this.#way) {
      case Way.text:
        out.int32(to - from)
        appendText(out, this.#bytes, view, from, to)
        return true
      case Way.boolean:
        out.bytes[out.field(1)] = view.getUint8(from)
        return true
      case Way.parse:
        return this.#field.binary!.parse(out, this.#bytes, from, to)
      case Way.swap4:
        out.view.setInt32(out.field(4), view.getInt32(from, true))
        return true
      case Way.swap8: {
        const at = out.field(8)
        out.view.setInt32(at, view.getInt32(from + 4, true))
        out.view.setInt32(at + 4, view.getInt32(from, true))
        return true
      }
      case Way.bytes:
        out.int32(to - from)
        out.append(this.#bytes, from, to)
        return true
      case Way.date:
        return writeDays(out, view.getInt32(from, true))
      case Way.timestamp:
        return writeTicks(out, view.getInt32(from + 4, true), view.getUint32(from, true), this.#scale)
      default: {
        const value = integerAt(view, from, to)
        if (!Number.isSafeInteger(value)) return false
        return this.#way === Way.decimal ? writeUnits(out, value, this.#scale) : this.#field.binary!.write(out, value)
      }
    }
  }

  #turnTo(vector: Vector): void {
    const { stored } = vector
    this.#vector = vector
    this.#way = stored ? wayOf(stored.type, this.#field) : Way.none
    if (!stored) return
    this.#scale = "scale" in stored.type ? stored.type.scale : 0
    this.#bytes = stored.bytes
    this.#view = viewOf(stored.bytes)
    this.#spans = stored.spans
  }
}
