import type { Input } from "../input/input.ts"
import type { FormatOptions } from "../options.ts"

export interface InferredColumn {
  readonly name: string
  /** SQL. */
  readonly type: string
}

/** Columns that hold every input. A stream is only sampled: pass the same `Input` to `openReader` afterwards. */
export declare const inferColumns: (inputs: ReadonlyArray<Input>, options?: FormatOptions) => Promise<InferredColumn[]>
