import { absent } from "../../encode/fields.ts"
import type { Pass } from "../../plan/pass.ts"
import { identifier } from "../../sql/quote.ts"
import type { Column } from "../../table/columns.ts"
import { nameIn, type Routing, type Side, sideOf } from "../../table/routing.ts"
import type { UniqueIndex } from "../../table/table.ts"
import type { Target } from "../../table/target.ts"
import type { Destination } from "../insert-sql.ts"
import { equalSql } from "../stored-rows.ts"

/** Columns that must be unique, in the names of the table that the user named. */
export type Key = Pick<UniqueIndex, "columns" | "nullsAreEqual">

/** SQL about the rows `s` of a pass, and the rows `f` of either table. Names are those of the table that the user named. */
export class PassSql {
  readonly routing: Routing
  readonly named: Side
  readonly #target: Target
  readonly #pass: Pass

  constructor(target: Target, pass: Pass) {
    this.routing = target.routing!
    this.named = sideOf(this.routing, target.table)
    this.#target = target
    this.#pass = pass
  }

  has(name: string): boolean {
    return (this.#pass.layout.forms[this.#indexOf(name)] ?? absent) !== absent
  }

  isPadded(name: string): boolean {
    return this.#pass.layout.padded.has(this.#indexOf(name))
  }

  /** The main table's default, unless it is different each time. */
  steadyDefault(name: string): string | undefined {
    const column = this.#inMain(name)
    return this.routing.volatileDefaults.includes(column.name) ? undefined : column.default
  }

  /** The value as an insert would store it; NULL where that can't be foreseen. */
  stored(name: string): string {
    const { type, declaredType } = this.#inMain(name)
    if (this.has(name)) return `CAST(s.${identifier(name)} AS ${declaredType})`
    // A domain may refuse NULL.
    return `CAST(${this.steadyDefault(name) ?? "NULL"} AS ${type.isDomain ? type.sql : declaredType})`
  }

  column(side: Side, name: string, alias = "f"): string {
    return `${alias}.${identifier(nameIn(side, this.named, name))}`
  }

  /** Whether the row `alias` has that key of `s`, or the one that `wanted` gives. */
  matches(side: Side, key: Key, wanted = (name: string): string => this.stored(name), alias = "f"): string {
    return key.columns
      .map((name) => equalSql(this.column(side, name, alias), wanted(name), key.nullsAreEqual))
      .join(" AND ")
  }

  #indexOf(name: string): number {
    return this.#target.columns.findIndex((column) => column.name === name)
  }

  #inMain(name: string): Column {
    const { main } = this.routing
    return main.table.columns.find((column) => column.name === nameIn(main, this.named, name))!
  }
}

/** A missing key means the main table's default on either side, so that both draw ids from one sequence. */
export const destinationOf = ({ table }: Target, routing: Routing, side: Side): Destination => {
  const { main } = routing
  const defaults = main.table.columns.flatMap((column) => {
    const name = nameIn(side, main, column.name)
    const own = side.table.columns.find((each) => each.name === name)!
    return column.isGenerated || column.default === own.default ? [] : [[name, column.default ?? "NULL"] as const]
  })
  return { table: side.table, nameOf: (name) => nameIn(side, sideOf(routing, table), name), defaults }
}
