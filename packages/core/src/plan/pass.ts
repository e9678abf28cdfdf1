import type { FrozenFile } from "../file/frozen-file.ts"
import type { Target } from "../table/target.ts"
import type { Layout } from "./layouts.ts"

/** Rows that one statement can take. Any part of a pass is a pass too. */
export interface Pass {
  /** Ascending. */
  readonly rows: Uint32Array
  readonly layout: Layout
  /** Whether the rows must be taken in order. */
  readonly isOrdered: boolean
  /** Whether a key in it is known to be taken by the time that its row comes. */
  readonly repeatsKeys: boolean
  /** Superseded rows: they must be found good, but needn't change a row that is there. */
  readonly onlyChecks: boolean
  /** Whether it must wait until earlier files have committed. */
  readonly isLate?: boolean
}

/** Passes that, run in order, do what one INSERT a row would. */
export interface Plan {
  readonly passes: ReadonlyArray<Pass>
  /** Rows that others were set aside for. If one is rejected, the file needs a new plan without it. */
  readonly reliesOn?: ReadonlySet<number>
  /** Whether it does so only if no row fails. If one does, the file needs a plan that is sure. */
  readonly isGuess?: boolean
  /** Rows that were put after later ones, which they refer to. */
  readonly postponed?: ReadonlySet<number>
}

export interface Planning {
  readonly file: FrozenFile
  readonly target: Target
  readonly rows: Uint32Array
  /** The nearest earlier row with the same key, among `rows`. */
  readonly previous: Int32Array | undefined
  /** Whether a statement must not meet a key twice. */
  readonly needsDistinctKeys: boolean
}
