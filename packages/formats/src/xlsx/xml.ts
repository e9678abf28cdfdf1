import { messageOf } from "@pgbarge/core/internal"
import { SaxesParser } from "saxes"
import { FormatError } from "../format-error.ts"
import { chunksOf } from "../input/pass.ts"
import type { Member } from "../input/zip.ts"

export type Attributes = Readonly<Record<string, string | undefined>>

/** Tags come without their prefixes. */
export interface Visitor {
  open(tag: string, attributes: Attributes): void
  text?(text: string): void
  close?(tag: string): void
}

/** The most XML in one row, or in one shared string. The parser holds a text until its end. */
const largestItem = 16 * 1024 * 1024
const deepest = 64

export const damaged = (name: string, why: string, cause?: unknown): FormatError =>
  new FormatError("Unreadable", `${name} is a damaged workbook (${why}). Open it and save it again.`, { cause })

const local = (tag: string): string => tag.slice(tag.indexOf(":") + 1)

/** Visits a part of the workbook `name`. After each chunk it yields the count of bytes read. No DTD is followed. */
export async function* visit(name: string, part: Member, visitor: Visitor): AsyncGenerator<number> {
  const parser = new SaxesParser({ position: false })
  let [read, readAtItem, depth] = [0, 0, 0]
  parser.on("opentag", (tag) => {
    if (++depth > deepest) throw new Error(`it nests deeper than ${deepest} levels`)
    visitor.open(local(tag.name), tag.attributes as Attributes)
  })
  parser.on("closetag", (tag) => {
    // A row is at the third level, and a shared string at the second.
    if (--depth <= 1 || (depth === 2 && !/(^|:)[rt]$/.test(tag.name))) readAtItem = read
    visitor.close?.(local(tag.name))
  })
  parser.on("text", (text) => visitor.text?.(text))
  parser.on("cdata", (text) => visitor.text?.(text))
  const parsing = (step: () => void): void => {
    try {
      step()
    } catch (cause) {
      throw cause instanceof FormatError
        ? cause
        : damaged(name, `${part.path}: ${messageOf(cause).slice(0, 200)}`, cause)
    }
  }
  let decoder: InstanceType<typeof TextDecoder> | undefined
  for await (const chunk of chunksOf(part)) {
    decoder ??= new TextDecoder(chunk[0] === 0xff ? "utf-16le" : chunk[0] === 0xfe ? "utf-16be" : "utf-8", {
      fatal: true,
    })
    read += chunk.length
    parsing(() => parser.write(decoder!.decode(chunk, { stream: true })))
    if (read - readAtItem > largestItem) {
      const what = `has a row or a text of more than ${largestItem / 2 ** 20} MiB`
      throw new FormatError("Unreadable", `${name} ${what}. Save the sheet as CSV, and load that.`)
    }
    yield read
  }
  parsing(() => parser.close())
  yield read
}

/** Gathers a text from its runs, less the phonetic ones. */
export class RichText {
  #text = ""
  #isInText = false
  #isPhonetic = false

  open(tag: string): void {
    if (tag === "rPh") this.#isPhonetic = true
    this.#isInText = tag === "t" && !this.#isPhonetic
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text
  }

  close(tag: string): void {
    if (tag === "rPh") this.#isPhonetic = false
    this.#isInText = false
  }

  take(): string {
    const text = this.#text
    this.#text = ""
    return unescaped(text)
  }
}

/** A character that XML can't hold is written as _x000D_. */
export const unescaped = (text: string): string =>
  text.includes("_x")
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    : text
