import type { SourceBatch } from "@pgbarge/core"
import type { Matcher } from "../columns/matcher.ts"
import { FormatError, shown } from "../format-error.ts"
import type { ReadOptions } from "../options.ts"
import { unsettled } from "../values/column-reader.ts"
import { Conventions } from "../values/conventions.ts"
import { Refusal } from "../values/refusal.ts"
import { listed } from "./listed.ts"
import { Pass } from "./pass.ts"

type Constants = Record<string, string | null>

/** A folder's value stands alone: how the file writes its own numbers and dates proves nothing about it. */
async function* nothingAhead(): AsyncGenerator<never> {}

/** The columns that the input's `key=value` folders fill, each with its value in PostgreSQL's form. */
const constantsOf = async (
  pass: Pass,
  options: ReadOptions,
  matcher: Matcher,
  own: ReadonlySet<string>,
): Promise<Constants> => {
  const constants: Array<[string, string | null]> = []
  for (const [key, text] of Object.entries(pass.input.partition ?? {})) {
    const column = matcher.find(key)
    if (column === undefined || own.has(column.name)) continue
    const place = `${pass.input.name} is in the folder ${shown(`${key}=${text}`)}`
    if (text === null || options.nulls?.includes(text)) {
      constants.push([column.name, null])
      continue
    }
    if (text === "NULL" && !options.exact) {
      const remedy = "Give --null NULL if it stands for NULL, as in DuckDB's exports, or --exact to keep the text"
      throw new FormatError("Ambiguous", `${place}. ${remedy}.`)
    }
    const conventions = new Conventions(new Pass(pass.input), options, nothingAhead)
    const reader = conventions.readerOf(column)
    let value = reader.read(text)
    while (value === unsettled) {
      await conventions.settle(reader, 0).catch((cause: Error) => {
        throw new FormatError(
          "Ambiguous",
          `${place}. ${/Give .*/.exec(cause.message)?.[0] ?? cause.message.replace(/^.* line 0, column/, "In the column")}`,
          {
            cause,
          },
        )
      })
      value = reader.read(text)
    }
    if (value instanceof Refusal) throw new FormatError("Unreadable", `${place}, and ${value.reason}.`)
    constants.push([column.name, value])
  }
  return Object.fromEntries(constants)
}

/** `fields` are the names that the file declares. A value of the file's own wins over its folder's. */
export async function* withFolderValues(
  pass: Pass,
  batches: AsyncIterable<SourceBatch>,
  fields: ReadonlyArray<string | undefined>,
  options: ReadOptions,
  matcher: Matcher,
): AsyncGenerator<SourceBatch> {
  const own = new Set(fields.flatMap((name) => (name === undefined ? [] : (matcher.find(name)?.name ?? []))))
  const taken = Object.keys(pass.input.partition ?? {}).find((key) => own.has(matcher.find(key)?.name ?? ""))
  // Hive leaves such a column out of the file, so the fields after it would each land one column early.
  if (taken !== undefined && options.headerLine === 0 && !options.fields && own.size < (options.columns?.length ?? 0)) {
    const what = `has no header, and its folder gives ${shown(taken)}, so its fields' columns are open`
    throw new FormatError("Ambiguous", `${pass.input.name} ${what}. Name them with --fields.`)
  }
  const constants = await constantsOf(pass, options, matcher, own)
  if (Object.keys(constants).length === 0) return yield* batches
  const note = `${listed(Object.keys(constants))} from the key=value folders`
  options.onNewRule?.(note)
  pass.note(note)
  for await (const batch of batches) {
    const { unreadable } = batch
    // A rejected row's key may lie partly in its folders.
    const faults =
      unreadable &&
      new Map(
        [...unreadable].map(([record, fault]) => [
          record,
          fault.readable ? { ...fault, readable: { ...constants, ...fault.readable } } : fault,
        ]),
      )
    yield { ...batch, constants, ...(faults && { unreadable: faults }) }
  }
}
