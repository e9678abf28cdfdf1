import {
  type CheckpointStoreService,
  type Ledger,
  type LoadError,
  SqlError,
  StorageError,
  type StorageService,
} from "@pgbarge/core"
import { didYouMean } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"

type Methods<Service, Fields extends keyof Service = never> = Exclude<keyof Service, Fields> & string

/** `database.query` counts the statements of transactions too. */
export type PortMethod =
  | `database.${"query" | "transaction" | "copyIn"}`
  | `storage.${Methods<StorageService, "bucket" | "prefix" | "takeKeys">}`
  | `checkpoint.${Methods<CheckpointStoreService> | Methods<Ledger, "load" | "unfinished">}`

export const portMethods = {
  database: ["query", "transaction", "copyIn"],
  storage: ["check", "put", "get", "list", "delete", "listUploads", "abortUpload", "presign", "access"],
  checkpoint: [
    "open",
    "read",
    "list",
    "files",
    "rejects",
    "remove",
    "record",
    "markImported",
    "wasImported",
    "discardFrom",
    "endInput",
    "publish",
  ],
} as const

export interface FailureOptions {
  /** Which call fails, counted from now. 1 by default. */
  readonly nth?: number
  /** How many calls in a row fail. 1 by default; may be `Infinity`. */
  readonly times?: number
  /** By default, one that the loader retries. */
  readonly error?: SqlError | StorageError | LoadError
  /** Let the call take effect first, as when only its answer is lost. */
  readonly afterEffect?: boolean
}

const transient = (method: PortMethod): SqlError | StorageError => {
  const message = `A test made ${method} fail`
  return method.startsWith("storage.")
    ? new StorageError({ reason: "Unavailable", message })
    : new SqlError({ code: "08006", message })
}

const known = Object.entries(portMethods).flatMap(([port, methods]) => methods.map((method) => `${port}.${method}`))

const checkKnown = (method: string): void => {
  if (!known.includes(method)) throw new RangeError(`No port has the method "${method}".${didYouMean(method, known)}`)
}

/** Counts calls, and fails the planned ones. */
export class Faults {
  readonly #calls = new Map<PortMethod, number>()
  readonly #plans: Array<FailureOptions & { method: PortMethod; first: number; last: number }> = []

  calls(method: PortMethod): number {
    checkKnown(method)
    return this.#calls.get(method) ?? 0
  }

  plan(method: PortMethod, options: FailureOptions = {}): () => void {
    const { nth = 1, times = 1 } = options
    if (!(Number.isInteger(nth) && nth >= 1 && times >= 1)) throw new RangeError("nth and times count from 1.")
    const first = this.calls(method) + nth
    const plan = { ...options, method, first, last: first + times - 1 }
    this.#plans.push(plan)
    return () => {
      plan.last = 0
    }
  }

  guard<A, E, R>(method: PortMethod, call: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.suspend(() => {
      const number = this.calls(method) + 1
      this.#calls.set(method, number)
      const plan = this.#plans.find((plan) => plan.method === method && plan.first <= number && number <= plan.last)
      if (!plan) return call
      const failure = Effect.fail((plan.error ?? transient(method)) as E)
      return plan.afterEffect ? Effect.andThen(call, failure) : failure
    })
  }
}
