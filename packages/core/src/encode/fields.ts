import { LoadError } from "../errors.ts"
import type { Column } from "../table/columns.ts"
import { noSuchColumn } from "../table/table.ts"
import type { Target } from "../table/target.ts"
import { codecName, codecNamed } from "./codecs/choose-codec.ts"
import type { Codec } from "./codecs/codec.ts"
import { textCodec } from "./codecs/text.ts"
import { type DateSettings, withWallClock } from "./wall-clock.ts"

/** How a row holds a column. */
export const absent = 0
export const binary = 1
export const text = 2

/** A form for each of the target's columns. */
export type Shape = Uint8Array

/** A column with its encoders, which are chosen once a load. */
export interface Field {
  readonly column: Column
  readonly codecName: string | undefined
  readonly binary: Codec | undefined
  readonly text: Codec
  /** The form of a NULL, and of most values. */
  readonly usualForm: typeof binary | typeof text
}

export interface FieldSettings extends DateSettings {
  readonly timeZone: string
}

export const fieldsOf = (columns: ReadonlyArray<Column>, settings: FieldSettings): Array<Field> =>
  columns.map((column) => {
    const name = codecName(column.type)
    const adapt = withWallClock(column, settings)
    const elementOid = column.type.element?.oid ?? 0
    return {
      column,
      codecName: name,
      binary: name ? adapt(codecNamed(name, { elementOid, timeZone: settings.timeZone })) : undefined,
      text: adapt(textCodec(column.type)),
      usualForm: name ? binary : text,
    }
  })

export const presentColumns = (shape: Shape): Array<number> =>
  [...shape.keys()].filter((index) => shape[index] !== absent)

/** Gives a property's column, or -1 for one to ignore. Throws for one that is no column. */
export type ColumnFinder = (property: string) => number

export const columnFinder = (
  { table, columnIndexes: indexes }: Target,
  options: { readonly columns?: Readonly<Record<string, string | undefined>>; readonly ignoreUnknown?: boolean },
): ColumnFinder => {
  const properties = new Map(indexes)
  for (const [property, name] of Object.entries(options.columns ?? {})) {
    if (name === undefined) continue
    const index = indexes.get(name)
    if (index === undefined) {
      const message = `The columns option maps "${property}" to "${name}", but ${noSuchColumn(table, name)}`
      throw new LoadError({ reason: "InvalidTarget", message })
    }
    properties.set(property, index)
  }
  return (property) => {
    const index = properties.get(property)
    if (index !== undefined || options.ignoreUnknown) return index ?? -1
    const remedy = "Map the property to a column (columns, --map), or drop it (ignoreUnknown, --ignore-unknown)."
    throw new LoadError({ reason: "Input", message: `${noSuchColumn(table, property)} ${remedy}` })
  }
}
