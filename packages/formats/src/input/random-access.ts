import { FormatError } from "../format-error.ts"
import type { Input } from "./input.ts"

/** Bytes that can be read in any order. */
export type RandomAccess = Pick<Input, "name"> & { readonly size: number } & Required<Pick<Input, "range">>

const largestHeld = 256 * 1024 * 1024

/** Undefined for an input that can only be read from its start. */
export const inPlace = (input: Input): RandomAccess | undefined => {
  const { name, size, range } = input
  return range && size !== undefined ? { name, size, range: range.bind(input) } : undefined
}

/** `what` is the kind of file, for the message. */
export const inMemory = async (name: string, what: string, bytes: AsyncIterable<Uint8Array>): Promise<RandomAccess> => {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of bytes) {
    chunks.push(chunk)
    size += chunk.length
    if (size <= largestHeld) continue
    const why = `${what} that is piped, packed again or served without ranges is held in memory, up to ${largestHeld / 2 ** 20} MiB`
    throw new FormatError("Unreadable", `${name} is too large: ${why}. Load it from a plain file.`)
  }
  const held = Buffer.concat(chunks)
  return { name, size, range: async (start, end) => held.subarray(start, end) }
}
