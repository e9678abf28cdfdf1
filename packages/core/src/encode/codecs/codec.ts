import type { ByteWriter } from "../byte-writer.ts"

/**
 * A type's binary COPY form. A codec takes only the values for which it is sure to agree with the server's own
 * parsing; for any other it returns false, having written nothing, and the value goes as text.
 */
export interface Codec {
  /** Writes the field, its length first. */
  write(out: ByteWriter, value: unknown): boolean
  /** The same, from the value's text. */
  parse(out: ByteWriter, bytes: Uint8Array, start: number, end: number): boolean
  /** The text of a field's content. */
  format(bytes: Buffer, start: number, end: number): string
}

const scratch = Buffer.alloc(128)

/** Hands a short ASCII string to `parse`. */
export const parseString = (parse: Codec["parse"], out: ByteWriter, value: unknown): boolean => {
  if (typeof value !== "string" || value.length > scratch.length) return false
  for (let index = 0; index < value.length; index++) {
    const code = value.charCodeAt(index)
    if (code > 127) return false
    scratch[index] = code
  }
  return parse(out, scratch, 0, value.length)
}

export const asciiText = (bytes: Uint8Array, start: number, end: number): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString("latin1")

/** Writes a safe integer as eight bytes. */
export const setInt64 = (view: DataView, at: number, value: number): void => {
  const high = Math.floor(value / 2 ** 32)
  view.setInt32(at, high)
  view.setUint32(at + 4, value - high * 2 ** 32)
}
