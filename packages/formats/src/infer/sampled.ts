import { fold } from "../columns/matcher.ts"
import type { Input } from "../input/input.ts"
import type { TargetColumn } from "../options.ts"
import type { Guard } from "../values/column-reader.ts"
import { Refusal } from "../values/refusal.ts"
import type { Classify } from "./classify.ts"
import { widen } from "./column-guess.ts"
import { formOf, hasForm } from "./forms.ts"

interface Sampled {
  /** By folded name. */
  readonly types: ReadonlyMap<string, string>
  readonly classify: Classify
}

/** The streams that went on past the sample from which their columns were guessed. */
export const sampled = new WeakMap<Input, Sampled>()

const typeNames: Readonly<Record<string, string>> = { bigint: "int8", boolean: "bool" }

/** The server would take a late 007 as 7, or drop the time from a date. This refuses what the guess didn't allow for. */
export const sampleGuard = (input: Input, column: TargetColumn): Guard | undefined => {
  const sample = sampled.get(input)
  const type = sample?.types.get(fold(column.name))
  if (!sample || !type || type === "text" || type === "jsonb" || (typeNames[type] ?? type) !== column.type)
    return undefined
  const refusal = new Refusal(
    `the value doesn't fit ${type}, which was guessed from the start of the stream. Load from a file, or create the table first`,
  )
  const form = formOf(type, ".")
  return Object.assign((value: unknown) => (widen(sample.classify(value)?.type, type) === type ? undefined : refusal), {
    allows: (bytes: Uint8Array, view: DataView, start: number, end: number) => hasForm(form, bytes, view, start, end),
  })
}
