import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"

/** One check. Give each to your test runner: `for (const { name, run } of contract) test(name, run)`. */
export interface ContractCase {
  readonly name: string
  run(): Promise<void>
}

export type Checks<R> = Readonly<Record<string, Effect.Effect<void, unknown, R>>>

/** Each check gets the layer built anew. */
export const casesOf = <R>(layer: Layer.Layer<R, unknown>, checks: Checks<R>): ReadonlyArray<ContractCase> =>
  Object.entries(checks).map(([name, check]) => ({ name, run: () => Effect.runPromise(Effect.provide(check, layer)) }))

export const uniqueName = (): string => `contract_${crypto.randomUUID().replaceAll("-", "")}`
