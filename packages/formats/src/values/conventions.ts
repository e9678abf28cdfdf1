import { FormatError, shown } from "../format-error.ts"
import { sampleGuard } from "../infer/sampled.ts"
import type { Pass } from "../input/pass.ts"
import type { ReadOptions, TargetColumn } from "../options.ts"
import { readAmount } from "./amounts.ts"
import { describeCleanUps } from "./clean-ups.ts"
import { ColumnReader } from "./column-reader.ts"
import type { Way } from "./readings.ts"

/** Values of the named columns, a batch at a time: of the whole file, or of a window of a stream from `line` on. */
export type LookAhead = (
  columns: ReadonlySet<string>,
  line: number,
) => AsyncIterable<Iterable<readonly [column: string, value: unknown]>>

const readersOf = new WeakMap<Pass, ReadonlyMap<string, ColumnReader>>()

/** A sentence for each kind of change that has been made to the file's values, with its count. */
export const cleanUpsOf = (pass: Pass): string[] =>
  describeCleanUps([...(readersOf.get(pass) ?? [])].map(([name, reader]) => [name, reader.counts]))

/** How each column of one file writes its numbers and dates. */
export class Conventions {
  readonly #readers = new Map<string, ColumnReader>()
  /** The first proof that looking ahead found in each column. */
  readonly #proofs = new Map<string, Way>()
  readonly #searched = new Set<string>()
  readonly #pass: Pass
  readonly #options: ReadOptions
  readonly #lookAhead: LookAhead
  readonly #delimiter: string | undefined

  constructor(pass: Pass, options: ReadOptions, lookAhead: LookAhead, delimiter?: string) {
    this.#pass = pass
    this.#options = options
    this.#lookAhead = lookAhead
    this.#delimiter = delimiter
    readersOf.set(pass, this.#readers)
    for (const column of options.columns ?? []) this.readerOf(column)
  }

  readerOf(column: TargetColumn): ColumnReader {
    let reader = this.#readers.get(column.name)
    if (reader === undefined) {
      const guard = sampleGuard(this.#pass.input, column)
      reader = new ColumnReader(column, this.#options, (note) => this.#pass.note(note), guard)
      this.#readers.set(column.name, reader)
    }
    return reader
  }

  /** Of a column that `readerOf` has been asked for. */
  readerNamed(name: string): ColumnReader {
    return this.#readers.get(name)!
  }

  /** Finds the way of a column whose last value left it open, or stops the load. */
  async settle(reader: ColumnReader, line: number): Promise<void> {
    const { name, once } = this.#pass.input
    const place = `${name} line ${line}, column ${shown(reader.column.name)}`
    const question = reader.question!
    if ("reason" in question) throw new FormatError("Ambiguous", `${place}: ${question.reason}.`)
    const { text, readings: choices } = question
    const way = this.#options.exact ? undefined : await this.#find(reader, text, line)
    if (way !== undefined) return reader.settle(way)
    const flags = choices.map(
      ([way, value]) => `${reader.flag} ${reader.flag === "--decimal" ? `"${way}"` : way} for ${value}`,
    )
    const searched = this.#options.exact
      ? "--exact makes no guess"
      : `no value ${once ? "near it" : "in the file"} settles it`
    const message = `${place}: how to read ${shown(text)} is open, and ${searched}. Give ${flags.join(", or ")}.`
    throw new FormatError("Ambiguous", message)
  }

  async #find(reader: ColumnReader, text: string, line: number): Promise<Way | undefined> {
    const way = await this.#search(reader, line)
    // One stray 1,5 in another column is too little to make 1.234 a thousand times larger.
    const isBorrowed = !this.#proofs.has(reader.column.name)
    if (way === "," && isBorrowed && this.#delimiter !== ";" && text.includes(".")) return undefined
    return way ?? this.#custom(reader, text)
  }

  /** The column's own first proof, else what the file's other columns of its kind agree on. */
  async #search(reader: ColumnReader, line: number): Promise<Way | undefined> {
    const { name } = reader.column
    const kin = [...this.#readers.values()].filter((other) => other.flag === reader.flag)
    const open = new Set(kin.map(({ column }) => column.name).filter((other) => !this.#proofs.has(other)))
    if (open.has(name) && !this.#searched.has(name)) {
      for await (const values of this.#lookAhead(open, line)) {
        for (const [column, value] of values) {
          const way = open.has(column) ? this.#readers.get(column)!.proof(value) : undefined
          if (way === undefined) continue
          this.#proofs.set(column, way)
          open.delete(column)
        }
        if (!open.has(name)) break
      }
      if (open.has(name) && !this.#pass.input.once) for (const column of open) this.#searched.add(column)
    }
    const own = this.#proofs.get(name)
    if (own !== undefined) return own
    // A stream's earlier rows can't be searched again, but what they proved is known.
    const proofOf = (other: ColumnReader): Way | undefined =>
      (this.#pass.input.once ? other.way : undefined) ?? this.#proofs.get(other.column.name)
    const ways = new Set(kin.flatMap((other) => proofOf(other) ?? []))
    return ways.size === 1 ? [...ways][0] : undefined
  }

  /** The readings that need no proof. */
  #custom(reader: ColumnReader, text: string): Way | undefined {
    if (reader.flag !== "--decimal") return /^\s*\d\d?\. ?\d\d?\./.test(text) ? "dmy" : undefined
    const hasPoint = text.includes(".")
    // Beside a currency, three digits after a mark are mostly thousands. Only dollars and pounds tell which mark it is.
    if (readAmount(text)?.currency) {
      return /^[-+(\s]*(US\$|\$|£)/.test(text) && !(hasPoint && this.#delimiter === ";") ? "." : undefined
    }
    // Semicolons are what spreadsheets use where the decimal mark is a comma.
    if (this.#delimiter === ";") return hasPoint && reader.family === "integer" ? "," : undefined
    return hasPoint || reader.family === "integer" ? "." : undefined
  }
}
