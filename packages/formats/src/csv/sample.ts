import { head, type Tape } from "../input/tape.ts"
import type { ReadOptions } from "../options.ts"
import { findHeader, fitness } from "./find-header.ts"
import { isBlank, type Line } from "./likeness.ts"
import { lineEnd, type Syntax, scan, textAt } from "./scan.ts"

export interface SampleRecord extends Line {
  readonly raw: Buffer
  /** Where the next record starts, in bytes and in lines. */
  readonly end: number
  readonly nextLine: number
}

interface Start {
  readonly sample: Buffer
  /** It is the whole file. */
  readonly isWhole: boolean
}

/** The start of a file, under the delimiter that explains it best. */
export interface Reading {
  readonly syntax: Omit<Syntax, "width">
  /** Excel's `sep=` line. */
  readonly declaration: SampleRecord | undefined
  readonly titles: ReadonlyArray<SampleRecord>
  /** The likeliest header, then the rows that aren't blank. */
  readonly records: ReadonlyArray<SampleRecord>
  readonly sample: Buffer
}

const sampleBytes = 1024 * 1024

/** Exactly the first lines, so that what is detected doesn't depend on the chunks. */
export const firstLines = async (text: Tape<Buffer>, count: number): Promise<Start> => {
  const reach = (bytes: Buffer): number => {
    let at = 0
    for (let line = 0; line < count && at <= bytes.length; line++) {
      at = lineEnd(bytes, at)
      // The byte after a CR tells whether the line break goes on.
      at += bytes[at] === 13 && (bytes[at + 1] ?? 10) === 10 ? 2 : 1
    }
    return at
  }
  const bytes = await head(text, sampleBytes + 1, (start) => reach(start) <= start.length)
  const end = Math.min(reach(bytes), sampleBytes)
  return { sample: bytes.subarray(0, end), isWhole: end > bytes.length }
}

const parseSample = (sample: Buffer, syntax: Omit<Syntax, "width">, isWhole: boolean): SampleRecord[] => {
  const records: SampleRecord[] = []
  let width = 16
  for (let at = 0, line = 1; at < sample.length; ) {
    const block = scan(sample.subarray(at), { ...syntax, width }, line, isWhole)
    if (block.count === 0) break
    const widest = Math.max(...block.fieldCounts.subarray(0, block.count))
    if (widest > width) {
      width = widest
      continue
    }
    for (let index = 0; index < block.count; index++) {
      const isFinal = index + 1 === block.count
      const length = Math.max(0, block.fieldCounts[index]!)
      records.push({
        cells: Array.from({ length }, (_, field) => textAt(block, index * width + field)),
        line: block.lines[index]!,
        raw: block.bytes.subarray(block.bounds[index * 2], block.bounds[index * 2 + 1]),
        end: at + (isFinal ? block.bytes.length : block.bounds[index * 2 + 2]!),
        nextLine: isFinal ? block.nextLine : block.lines[index + 1]!,
      })
    }
    at += block.bytes.length
    line = block.nextLine
  }
  return records
}

/** All of a syntax that doesn't depend on the delimiter. */
const baseSyntax = (sample: Buffer, options: ReadOptions): Omit<Syntax, "width" | "delimiter"> => {
  const copyText = options.copyText ?? false
  const { quote = copyText ? "none" : '"', escape: escapeMark = copyText ? "\\" : quote } = options
  // MySQL leaves a lone CR in a value as it is.
  const firstBreak = copyText && sample.includes(10) ? sample.indexOf(10) : lineEnd(sample, 0)
  return {
    quote: quote === "none" ? -1 : quote.charCodeAt(0),
    escape: escapeMark === quote ? -1 : escapeMark.charCodeAt(0),
    copyText,
    spaced: false,
    crLines: sample[firstBreak] === 13 && sample[firstBreak + 1] !== 10,
    crlfLines: false,
  }
}

const isEven = ({ records }: Reading): boolean =>
  records.every(({ cells }) => cells.length === records[0]!.cells.length)

export const readSample = (
  { sample, isWhole }: Start,
  options: ReadOptions,
  isColumn: (name: string) => boolean,
  prefersTabs: boolean,
): Reading => {
  const isLiteral = options.exact || options.copyText
  const declared = isLiteral ? null : /^"?sep=([^\r\n])"?[,;\t]*(?:[\r\n]|$)/i.exec(sample.toString("utf8", 0, 2000))
  const given = options.delimiter ?? declared?.[1] ?? (options.copyText ? "\t" : undefined)
  const headerLine = options.headerLine ?? (isLiteral || options.fields ? 1 : undefined)
  const hasContent = ({ cells, raw }: SampleRecord): boolean =>
    cells.length === 0 || !cells.every(isBlank) || (options.copyText === true && raw.length > 0)
  const from = (syntax: Reading["syntax"]): Reading => {
    const all = parseSample(sample, syntax, isWhole)
    const declaration = declared ? all.shift() : undefined
    const records = all.filter((record) => record.line >= (headerLine ?? 0) && hasContent(record))
    const titles = records.splice(0, headerLine === undefined ? findHeader(records, isColumn) : 0)
    return { syntax, declaration, titles, records, sample }
  }
  const read = (delimiter: string): Reading => {
    const reading = from({ ...baseSyntax(sample, options), delimiter: delimiter.charCodeAt(0) })
    if (options.copyText && sample.includes("\r\n")) {
      // MySQL leaves a value's CR as it is where lines end in LF, and its LF where they end in CRLF.
      const crlf = from({ ...reading.syntax, crlfLines: true })
      const allEndSo = reading.records.every(({ end }) => sample[end - 1] !== 10 || sample[end - 2] === 13)
      return allEndSo || (!isEven(reading) && isEven(crlf) && crlf.records.length > 1) ? crlf : reading
    }
    const [first, ...others] = reading.records[0]?.cells ?? []
    const spaced =
      !isLiteral &&
      others[0]?.[0] === " " &&
      others.every((cell) => !cell || cell[0] === " ") &&
      !first?.startsWith(" ")
    return spaced ? from({ ...reading.syntax, spaced }) : reading
  }
  const candidates = given ? [given] : prefersTabs ? ["\t", ",", ";", "|"] : [",", ";", "\t", "|"]
  // Those that the sample lacks all read it alike, so the first stands for them.
  const lacked = candidates.find((delimiter) => !sample.includes(delimiter))
  const distinct = candidates.filter((delimiter) => delimiter === lacked || sample.includes(delimiter))
  const ranked = distinct.map(read).map((reading) => {
    const hasFields = reading.records[0]?.cells.length === options.fields?.length
    return { reading, fit: [Number(hasFields && options.fields !== undefined), ...fitness(reading.records, isColumn)] }
  })
  ranked.sort((a, b) => a.fit.map((figure, at) => (b.fit[at] ?? 0) - figure).find((gap) => gap !== 0) ?? 0)
  return ranked[0]!.reading
}
